#include "harness/input/shaders/shadertoy_media.h"

#include "harness/io/image_file.h"

#include <string.h>

enum {
    FACES = 6
};

/* The site names each file by a hash, of which this is the start. */
static const struct {
    const char *start;
    Medium medium;
} stock[] = {
    {"85a6d686", {8, 8, true}},     /* Bayer */
    {"0a405623", {64, 64, true}},   /* Gray Noise Small */
    {"0c7bf5fe", {256, 256, true}}, /* Gray Noise Medium */
    {"ad56fba9", {512, 512, true}}, /* Pebbles */
    {"3083c722", {64, 64}},         /* RGBA Noise Small */
    {"f735bee5", {256, 256}},       /* RGBA Noise Medium */
    {"cbcbb5a6", {256, 32}},        /* Nyancat */
    {"bd646477", {512, 512}},       /* Abstract 2 */
    {"8de3a392", {512, 512}},       /* London */
    {"10eb4fe0", {512, 512}},       /* Rock Tiles */
    {"95b90082", {512, 512}},       /* Rusty Metal */
    {"e6e5631c", {512, 512}},       /* Stars */
    {"52d2a8f5", {1024, 1024}},     /* Abstract 1 */
    {"8979352a", {1024, 1024}},     /* Abstract 3 */
    {"cb49c003", {1024, 1024}},     /* Blue Noise */
    {"08b42b43", {1024, 1024}},     /* Font 1 */
    {"fb918796", {1024, 1024}},     /* Lichen */
    {"cd4c518b", {1024, 1024}},     /* Organic 1 */
    {"92d7758c", {1024, 1024}},     /* Organic 2 */
    {"79520a3d", {1024, 1024}},     /* Organic 3 */
    {"3871e838", {1024, 1024}},     /* Organic 4 */
    {"1f7dca9c", {1024, 1024}},     /* Wood */
    {"94284d43", {256, 256}},       /* Forest, a cube map */
    {"0681c014", {64, 64}},         /* the same, blurred */
    {"488bd403", {256, 256}},       /* St. Peter's Basilica, a cube map */
    {"550a8cce", {64, 64}},         /* the same, blurred */
    {"585f9546", {512, 512}},       /* Uffizi Gallery, a cube map */
    {"793a1056", {64, 64}},         /* the same, blurred */
    {"27012b4e", {32, 32, true}},   /* Grey Noise3D */
    {"aea6b99d", {32, 32}},         /* RGBA Noise3D */
};

Medium media_describe(const char *name)
{
    for (int i = 0; i < COUNT_OF(stock); i++) {
        if (text_starts_with(name, stock[i].start))
            return stock[i].medium;
    }
    return (Medium){0};
}

const DeepImage *media_find_image(const Document *export, const char *name)
{
    Arena *arena = export->arena;
    const char *folder = path_folder(arena, export->path);
    const char *const folders[] = {folder, path_join(arena, folder, "media/a")};

    for (int i = 0; i < COUNT_OF(folders); i++) {
        const char *path = path_join(arena, folders[i], name);
        if (path_exists(path) && !path_is_folder(path))
            return image_load(arena, path, export->problems);
    }
    return NULL;
}

const DeepImage *media_find_cube(const Document *export, const char *name, bool flipped)
{
    Arena *arena = export->arena;
    const char *ending = strrchr(name, '.');
    const DeepImage *faces[FACES] = {0};

    for (int i = 0; i < FACES; i++) {
        const char *own = i > 0 && ending ? arena_printf(arena, "%.*s_%d%s", (int)(ending - name),
                                                         name, i, ending)
                                          : name;

        faces[i] = media_find_image(export, own);
        if (!faces[i])
            return NULL;
        if (faces[i]->width != faces[0]->width || faces[i]->height != faces[0]->width) {
            problem(export->problems, export->path,
                    "%s is %d x %d; the faces of a cube map are squares of one size", own,
                    faces[i]->width, faces[i]->height);
            return NULL;
        }
    }

    const int side = faces[0]->width;
    const size_t row_values = 4 * (size_t)side;
    DeepImage *strip = arena_alloc(arena, 1, sizeof *strip);

    *strip = (DeepImage){side, FACES * side,
                         arena_alloc(arena, row_values * side * FACES, sizeof *strip->rgba)};
    for (int y = 0; y < strip->height; y++)
        memcpy(strip->rgba + row_values * y,
               faces[FACES - 1 - y / side]->rgba +
                   row_values * (flipped ? side - 1 - y % side : y % side),
               row_values * sizeof *strip->rgba);
    return strip;
}
