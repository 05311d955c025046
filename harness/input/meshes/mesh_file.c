#include "harness/input/meshes/mesh_file.h"

#include "harness/input/meshes/readers.h"

static bool read_into(MeshBuilder *builder, const char *path, Problems *problems)
{
    static const struct {
        const char *ending;
        bool (*read)(const MeshFile *file);
    } formats[] = {
        {".obj", obj_read}, {".gltf", gltf_read}, {".glb", gltf_read}, {".ply", ply_read}};

    for (int i = 0; i < COUNT_OF(formats); i++) {
        if (!path_has_ending(path, formats[i].ending))
            continue;

        const Bytes bytes =
            file_read(builder->arena, path, (size_t)MESH_MAX_FILE_MEBIBYTES * MEBIBYTE, problems);
        if (bytes.data && bytes.size == 0)
            return problem(problems, path, "the file is empty");
        return bytes.data && formats[i].read(&(MeshFile){path, bytes, builder, problems});
    }
    return problem(problems, path, "a mesh file's name has to end in .obj, .gltf, .glb or .ply");
}

Mesh *mesh_load(Arena *arena, const char *path, Problems *problems)
{
    Mesh *mesh = arena_alloc(arena, 1, sizeof *mesh);
    Arena scratch = {0};
    MeshBuilder builder = {.arena = &scratch};
    const bool is_read = read_into(&builder, path, problems);
    const char *refusal = is_read ? builder_finish(&builder, arena, mesh) : NULL;

    if (refusal)
        problem(problems, path, "%s", refusal);
    arena_free(&scratch);
    return is_read && !refusal ? mesh : NULL;
}
