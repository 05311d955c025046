#include "tests/fuzz/fuzz.h"

#include "harness/io/jpeg_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};

    write_input("input.jpg", data, size, &problems);
    if (!jpeg_load(&arena, "input.jpg", &problems) && problems.count == 0)
        abort();

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
