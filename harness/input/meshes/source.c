#include "harness/input/meshes/source.h"

#include "harness/io/decode.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_MATERIALS_BYTES = 64 * MEBIBYTE
};

/* 0 unless it is a binary PLY file. */
static size_t binary_header_bytes(Bytes file)
{
    static const char last[] = "end_header";
    static const char format[] = "_endian";
    const char *end = memmem(file.data, file.size, last, strlen(last));

    if (!end || !memmem(file.data, end - file.data, format, strlen(format)) ||
        memmem(file.data, end - file.data, "format ascii", strlen("format ascii")))
        return 0;

    end += strlen(last);
    end += strspn(end, " \t");
    end += text_starts_with(end, "\r\n") ? 2 : *end != '\0';
    return (size_t)(end - file.data);
}

/* Programs that write a field of fixed width fill it up with NULs. */
static const char *decode(Arena *arena, const char *bytes, size_t size_bytes, Problems *problems)
{
    char *copy = memcpy(arena_alloc(arena, size_bytes + 1, 1), bytes, size_bytes);
    const bool narrow = size_bytes >= 4 && strlen(copy) >= 4 && *copy != '\xff' && *copy != '\xfe';

    for (size_t i = size_bytes - 1; narrow && i > 0; i--) {
        if (copy[i - 1] == '\0' && isspace((unsigned char)copy[i]))
            copy[i - 1] = ' ';
    }
    return decode_source(arena, "", copy, size_bytes, problems);
}

static MeshFlaw make_plain(Arena *arena, const char *path, Bytes file, Text *plain)
{
    const bool ply = path_has_ending(path, ".ply");
    const size_t header_bytes = ply ? binary_header_bytes(file) : 0;
    Problems problems = {0};

    if (file.size == 0)
        return (MeshFlaw){"the file is empty"};
    if (text_starts_with(file.data, "glTF")) {
        text_add_bytes(plain, file.data, file.size);
        return (MeshFlaw){0};
    }

    const char *text = decode(arena, file.data, header_bytes ? header_bytes : file.size, &problems);
    if (!text)
        return mesh_flaw_from(arena, &problems);
    if (header_bytes > 0)
        return ply_binary_make_plain(
            arena, text, (Bytes){file.data + header_bytes, file.size - header_bytes}, plain);
    if (ply)
        return ply_make_plain(arena, text, plain);
    return path_has_ending(path, ".obj") ? obj_make_plain(arena, text, plain)
                                         : gltf_make_plain(arena, text, plain);
}

MeshSource mesh_source_read(Arena *arena, const char *path)
{
    MeshSource source = {arena, path};
    Problems ignored = {0};
    Arena scratch = {0};
    Text plain = {0};
    const Bytes file = file_read(&scratch, path, INT32_MAX, &ignored);

    source.flaw =
        file.data ? make_plain(&scratch, path, file, &plain) : (MeshFlaw){"cannot read the file"};
    if (source.flaw.cause)
        source.flaw.cause = arena_text(arena, source.flaw.cause);
    source.size_bytes = plain.length;
    source.plain = text_finish(&plain, arena);

    problems_free(&ignored);
    arena_free(&scratch);
    return source;
}

/* glTF names files by URI, and programs on Windows put backslashes there too. */
static const char *path_of_uri(Arena *arena, const char *uri)
{
    Text path = {0};

    for (const char *at = uri; *at; at++) {
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            text_add_char(&path, (char)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16));
            at += 2;
        } else {
            text_add_char(&path, (char)(*at == '\\' ? '/' : *at));
        }
    }
    return text_finish(&path, arena);
}

/* Materials decide the order of an OBJ file's triangles, so their names have to be decoded alike.
 */
static FILE *open_materials(Arena *arena, const char *path)
{
    Problems ignored = {0};
    const Bytes file = file_read(arena, path, MAX_MATERIALS_BYTES, &ignored);
    const char *text = file.size > 0 ? decode(arena, file.data, file.size, &ignored) : NULL;

    problems_free(&ignored);
    return text ? fmemopen(arena_text(arena, text), strlen(text), "rb") : NULL;
}

/* Assimp puts the mesh file's folder, which is no URI, before the name. */
static FILE *open_stream(const MeshSource *source, const char *path)
{
    const int folder_length = (int)(path_base(source->path) - source->path);

    if (text_equal(path, source->path))
        return fmemopen(source->plain, source->size_bytes, "rb");
    if (!path_exists(path) && strncmp(path, source->path, folder_length) == 0)
        path = arena_printf(source->arena, "%.*s%s", folder_length, path,
                            path_of_uri(source->arena, path + folder_length));
    if (path_has_ending(path, ".mtl"))
        return open_materials(source->arena, path);
    return path_is_folder(path) ? NULL : fopen(path, "rbe");
}

typedef struct OpenFile {
    struct aiFile calls; /* first, so that a call can find the rest */
    FILE *stream;
} OpenFile;

static FILE *stream_of(struct aiFile *file)
{
    return ((OpenFile *)file)->stream;
}

static size_t read_file(struct aiFile *file, char *items, size_t item_bytes, size_t count)
{
    return fread(items, item_bytes, count, stream_of(file));
}

static size_t tell_file(struct aiFile *file)
{
    return (size_t)ftell(stream_of(file));
}

static enum aiReturn seek_file(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
    const int from = origin == aiOrigin_SET   ? SEEK_SET
                     : origin == aiOrigin_CUR ? SEEK_CUR
                                              : SEEK_END;
    return fseek(stream_of(file), (long)offset, from) == 0 ? aiReturn_SUCCESS : aiReturn_FAILURE;
}

static size_t measure_file(struct aiFile *file)
{
    const size_t place = tell_file(file);

    seek_file(file, 0, aiOrigin_END);
    const size_t size_bytes = tell_file(file);
    seek_file(file, place, aiOrigin_SET);
    return size_bytes;
}

static struct aiFile *open_file(struct aiFileIO *files, const char *path, const char *mode)
{
    const MeshSource *source = (const MeshSource *)(void *)files->UserData;
    FILE *stream = *mode == 'r' ? open_stream(source, path) : NULL;

    if (!stream)
        return NULL;

    OpenFile *file = arena_alloc(source->arena, 1, sizeof *file);
    *file = (OpenFile){{.ReadProc = read_file,
                        .TellProc = tell_file,
                        .FileSizeProc = measure_file,
                        .SeekProc = seek_file},
                       stream};
    return &file->calls;
}

static void close_file(struct aiFileIO *files, struct aiFile *file)
{
    (void)files;
    fclose(stream_of(file));
}

struct aiFileIO mesh_source_files(MeshSource *source)
{
    return (struct aiFileIO){open_file, close_file, (char *)source};
}
