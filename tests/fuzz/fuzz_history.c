/* The input stands in for each kind of file in turn, in a copy of a history in the working folder.
 */
#include "tests/fuzz/fuzz.h"

#include "harness/report/changes/history_findings.h"

#include <stdio.h>

static void check_with(const char *folder, const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};

    folder_prepare(folder, &problems);
    const Names paths = folder_list(&arena, folder, &problems);
    const char *path = paths.count ? paths.items[0] : path_join(&arena, folder, "input.json");
    const Bytes original = paths.count ? file_read(&arena, path, MEBIBYTE, &problems) : (Bytes){0};

    write_input(path, data, size, &problems);
    const History history = history_load(&arena, "history", &problems);
    if (original.data)
        write_input(path, original.data, original.size, &problems);
    else
        remove(path);

    for (int last = 0; last <= 7 && problems.count == 0; last += 7)
        history_findings(&arena, history_check(&arena, &history,
                                               &(CheckSpec){0.02, .window.last = last}, &problems));
    problems_free(&problems);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const folders[] = {"history/runs", "history/suites", "history/accepted",
                                          "history/settings", "history/renames"};

    for (int i = 0; i < COUNT_OF(folders); i++)
        check_with(folders[i], data, size);
    return 0;
}
