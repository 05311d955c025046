#include "tests/fuzz/fuzz.h"

#include "bench/user/dialects/compile_log.h"
#include "bench/user/inputs/built_in_vertex.h"
#include "harness/input/shaders/shader_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};
    const char *text =
        decode_source(&arena, "input", terminated(&arena, data, size), size, &problems);
    const SourceFile *file = text ? &(SourceFile){"input", text} : NULL;

    /* Only a text that cannot name another folder has its includes followed. */
    if (text && !strpbrk(text, "/\\")) {
        write_input("input.glsl", data, size, &problems);
        file = shader_file_load(&arena, "input.glsl", &problems);
    }
    if (!file && problems.count == 0)
        abort();

    for (ShaderKind kind = SHADER_VERTEX; file && kind <= SHADER_FRAGMENT;
         kind += SHADER_FRAGMENT) {
        const SourceFile compiled =
            dialect_translate(&arena, file, &(Translation){kind, {300, true}});

        built_in_vertex(&arena, &compiled, kind, (Family){0}, "image");
        compile_log_rewrite(&arena, text, &compiled);
    }

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
