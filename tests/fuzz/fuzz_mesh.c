#include "tests/fuzz/fuzz.h"

#include "harness/input/meshes/source.h"

/* Only what comes before Assimp, which runs in a process of its own. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"input.obj", "input.ply", "input.gltf"};
    Arena arena = {0};
    Problems problems = {0};

    for (int i = 0; i < COUNT_OF(names); i++) {
        write_input(names[i], data, size, &problems);
        mesh_source_read(&arena, names[i]);
    }

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
