#include "tests/fuzz/fuzz.h"

#include "harness/io/png_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};

    /* What `check` passes, a worker has to be able to load. */
    write_input("input.png", data, size, &problems);
    if (png_verify("input.png", &problems) && !png_load(&arena, "input.png", &problems))
        abort();

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
