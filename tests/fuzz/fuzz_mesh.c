#include "tests/fuzz/fuzz.h"

#include "harness/input/meshes/mesh_file.h"
#include "harness/input/shaders/data_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"input.obj", "input.ply", "input.gltf"};
    Arena arena = {0};
    Problems problems = {0};

    for (int i = 0; i < COUNT_OF(names); i++) {
        write_input(names[i], data, size, &problems);
        mesh_load(&arena, names[i], &problems);
    }
    write_input("input.csv", data, size, &problems);
    data_file_load(&arena, "input.csv", &problems);

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
