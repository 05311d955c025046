#include "tests/fuzz/fuzz.h"

#include "harness/input/shaders/shadertoy_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};
    const char *text = decoded(&arena, data, size, &problems);
    const Shadertoy *shadertoy =
        text ? shadertoy_parse(&arena, "input.json", text, &problems).shadertoy : NULL;

    /* Nothing is refused without a reason, or accepted without an image. */
    if (shadertoy ? !shadertoy->image.source : problems.count == 0)
        abort();

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
