/* Assimp is loaded and run in a child process. So a worker never maps the library, and a file that
 * makes it crash or exhaust memory is one more problem to report. */
#include "harness/input/meshes/mesh_file.h"

#include "harness/input/meshes/source.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_CPU_SECONDS = 100,
    MAX_MEMORY_MEBIBYTES = 4096
};

/* What the child sends first. The vertices and the indices follow, unless there is a refusal. */
typedef struct Header {
    int vertex_count;
    int triangle_count;
    int line; /* of the refusal; 0 if it has none */
    char refusal[512];
} Header;

typedef struct Assimp {
    const struct aiScene *(*import_file)(const char *path, unsigned steps, struct aiFileIO *files);
    const char *(*last_error)(void);
} Assimp;

static bool open_assimp(Assimp *assimp)
{
    /* The fields that are read here lie alike in both versions. */
    void *library = dlopen("libassimp.so.5", RTLD_LAZY);
    if (!library)
        library = dlopen("libassimp.so.6", RTLD_LAZY);
    if (!library)
        return false;

    *(void **)&assimp->import_file = dlsym(library, "aiImportFileEx");
    *(void **)&assimp->last_error = dlsym(library, "aiGetErrorString");
    return assimp->import_file && assimp->last_error;
}

static vec3s vector_of(struct aiVector3D vector)
{
    return v3(vector.x, vector.y, vector.z);
}

static Mesh convert_part(Arena *arena, const struct aiMesh *part)
{
    Mesh mesh = mesh_create(arena, (int)part->mNumVertices, (int)part->mNumFaces);

    for (int i = 0; i < mesh.vertex_count; i++) {
        const struct aiVector3D *uv = part->mTextureCoords[0];

        mesh.vertices[i].position = vector_of(part->mVertices[i]);
        mesh.vertices[i].normal = part->mNormals ? vector_of(part->mNormals[i]) : v3(0, 0, 0);
        mesh.vertices[i].uv = uv ? v2(uv[i].x, uv[i].y) : v2(NAN, NAN);
    }

    for (int i = 0; i < 3 * mesh.triangle_count; i++)
        mesh.indices[i] = part->mFaces[i / 3].mIndices[i % 3];
    return mesh;
}

/* Each of these says why there is no mesh, or returns NULL. */
static const char *convert_scene(Arena *arena, const struct aiScene *scene, Mesh *mesh)
{
    Mesh *parts = NULL;
    int count = 0;
    size_t triangles = 0;

    for (unsigned i = 0; i < scene->mNumMeshes; i++) {
        const struct aiMesh *part = scene->mMeshes[i];
        if ((part->mPrimitiveTypes & ~aiPrimitiveType_NGONEncodingFlag) != aiPrimitiveType_TRIANGLE)
            continue;

        triangles += part->mNumFaces;
        if (triangles > MESH_MAX_TRIANGLES)
            return arena_printf(arena, "the mesh has more triangles than the limit of %d",
                                MESH_MAX_TRIANGLES);
        *ARENA_PUSH(arena, parts, count) = convert_part(arena, part);
    }
    if (triangles == 0)
        return "the file holds no triangles; points and lines are not drawn";

    *mesh = mesh_join(arena, parts, count);
    if (!mesh_fit(mesh))
        return "the mesh has no extent, or a position that is not a finite number";
    mesh_complete(arena, mesh);
    return NULL;
}

static const char *import(Arena *arena, MeshSource *source, Mesh *mesh)
{
    const unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                           aiProcess_SortByPType | aiProcess_PreTransformVertices |
                           aiProcess_JoinIdenticalVertices;
    struct aiFileIO files = mesh_source_files(source);
    Assimp assimp;

    if (!open_assimp(&assimp))
        return "reading a mesh needs the library Assimp 5 or 6 (in Debian, libassimp5)";

    const struct aiScene *scene = assimp.import_file(source->path, steps, &files);
    if (!scene)
        return arena_printf(arena, "not a valid mesh file: %s", assimp.last_error());
    return convert_scene(arena, scene, mesh);
}

static void confine(void)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_CPU_SECONDS, MAX_CPU_SECONDS});
#ifndef SM4BENCH_SANITIZED
    const rlim_t bytes = (rlim_t)MAX_MEMORY_MEBIBYTES * MEBIBYTE;
    setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes});
#endif
}

_Noreturn static void import_and_send(const char *path, int descriptor)
{
    FILE *stream = fdopen(descriptor, "wb");
    Arena arena = {0};
    Mesh mesh = {0};

    confine();
    MeshSource source = mesh_source_read(&arena, path);
    const char *refusal = source.flaw.cause ? source.flaw.cause : import(&arena, &source, &mesh);
    Header header = {mesh.vertex_count, mesh.triangle_count, source.flaw.line};

    snprintf(header.refusal, sizeof header.refusal, "%s", refusal ? refusal : "");
    if (!stream)
        _exit(1);

    fwrite(&header, sizeof header, 1, stream);
    if (!refusal) {
        fwrite(mesh.vertices, sizeof(Vertex), mesh.vertex_count, stream);
        fwrite(mesh.indices, 3 * sizeof(uint32_t), mesh.triangle_count, stream);
    }
    _exit(fclose(stream) != 0);
}

static bool receive_bytes(int descriptor, void *bytes, size_t size_bytes)
{
    for (size_t done = 0; done < size_bytes;) {
        const ssize_t got = read(descriptor, (char *)bytes + done, size_bytes - done);

        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno != EINTR)
            return false;
    }
    return true;
}

static const char *receive(Arena *arena, int descriptor, Mesh *mesh, int *line)
{
    const char *ended = arena_printf(arena,
                                     "Assimp failed on this file: it is damaged, or takes more "
                                     "than %d s or %d MiB to read",
                                     MAX_CPU_SECONDS, MAX_MEMORY_MEBIBYTES);
    Header header;

    if (!receive_bytes(descriptor, &header, sizeof header))
        return ended;
    *line = header.line;
    if (*header.refusal)
        return arena_text(arena, header.refusal);

    *mesh = mesh_create(arena, header.vertex_count, header.triangle_count);
    if (!receive_bytes(descriptor, mesh->vertices, mesh->vertex_count * sizeof(Vertex)) ||
        !receive_bytes(descriptor, mesh->indices, 3 * sizeof(uint32_t) * mesh->triangle_count))
        return ended;
    return NULL;
}

static const char *import_in_child(Arena *arena, const char *path, Mesh *mesh, int *line)
{
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) != 0)
        return arena_printf(arena, "cannot start the reader: %s", strerror(errno));

    const pid_t child = fork();
    if (child == 0)
        import_and_send(path, ends[1]);

    const int error = errno;
    close(ends[1]);
    const char *refusal = child < 0
                              ? arena_printf(arena, "cannot start the reader: %s", strerror(error))
                              : receive(arena, ends[0], mesh, line);
    close(ends[0]);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    return refusal;
}

static const char *check_file(Arena *arena, const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return arena_printf(arena, "cannot read: %s", strerror(errno));
    if (!S_ISREG(status.st_mode))
        return "cannot read: it is not a regular file";
    if (status.st_size > (off_t)MESH_MAX_FILE_MEBIBYTES * MEBIBYTE)
        return arena_printf(arena, "the file is larger than the limit of %d MiB",
                            MESH_MAX_FILE_MEBIBYTES);
    if (!path_has_ending(path, ".obj") && !path_has_ending(path, ".gltf") &&
        !path_has_ending(path, ".glb") && !path_has_ending(path, ".ply"))
        return "a mesh file's name has to end in .obj, .gltf, .glb or .ply";
    return NULL;
}

Mesh *mesh_load(Arena *arena, const char *path, Problems *problems)
{
    Mesh *mesh = arena_alloc(arena, 1, sizeof *mesh);
    const char *refusal = check_file(arena, path);
    int line = 0;

    if (!refusal)
        refusal = import_in_child(arena, path, mesh, &line);
    if (!refusal)
        return mesh;

    problem(problems, line > 0 ? arena_printf(arena, "%s:%d", path, line) : path, "%s", refusal);
    return NULL;
}
