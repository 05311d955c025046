#include "bench/user/inputs/textures.h"

#include "base/random.h"
#include "bench/gl/state.h"
#include "bench/scene/vector.h"

#include <string.h>

enum {
    FACES = 6,
    NOISE_SIDE = 256,
    SPECTRUM_WIDTH = 1024, /* as Bonzomatic gives the sound */
    SOLID_NOISE_SIDE = 32
};

/* The faces +x, -x, +y, -y, +z and -z in an image, by column and by row from the top. */
static const struct {
    int columns;
    int rows;
    int places[FACES][2];
} cube_layouts[] = {
    {4, 3, {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}},
    {6, 1, {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}}},
    {1, 6, {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}},
};

/* A rectangle texture has no levels, and cannot repeat. */
static GLenum gl_filter(const Sampling *sampling)
{
    if (sampling->filter == FILTER_MIPMAP && sampling->target != GL_TEXTURE_RECTANGLE)
        return GL_LINEAR_MIPMAP_LINEAR;
    return sampling->filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR;
}

static GLenum gl_wrap(const Sampling *sampling)
{
    return sampling->wrap == WRAP_REPEAT && sampling->target != GL_TEXTURE_RECTANGLE
               ? GL_REPEAT
               : GL_CLAMP_TO_EDGE;
}

static bool needs_16_bits(const uint16_t *rgba, size_t pixels)
{
    for (size_t i = 0; i < 4 * pixels; i++) {
        if (rgba[i] % 257 != 0)
            return true;
    }
    return false;
}

/* `layers` of `first` lie one after the other. */
static Texture upload(Stage *stage, const DeepImage *first, int layers, const Sampling *sampling)
{
    const size_t pixels = (size_t)first->width * first->height;
    const bool cube = sampling->target == GL_TEXTURE_CUBE_MAP;
    const TextureSpec spec = {
        .target = sampling->target,
        .format = sampling->medium.red_only                     ? GL_R8
                  : sampling->srgb                              ? GL_SRGB8_ALPHA8
                  : needs_16_bits(first->rgba, pixels * layers) ? GL_RGBA16
                                                                : GL_RGBA8,
        .width = first->width,
        .height = sampling->target == GL_TEXTURE_1D ? 1 : first->height,
        .layers = layers,
        .filter = gl_filter(sampling),
        .wrap = gl_wrap(sampling),
        .data = cube ? NULL : first->rgba,
        .data_type = GL_UNSIGNED_SHORT,
    };
    const Texture texture = texture_create(stage, &spec);

    if (!cube || !stage_ok(stage))
        return texture;

    for (int face = 0; face < FACES; face++)
        texture_fill(&texture, 0, face,
                     (TexelData){first->rgba + 4 * pixels * face, GL_RGBA, GL_UNSIGNED_SHORT});
    if (sampling->filter == FILTER_MIPMAP)
        glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    state_filter_across_faces();
    return texture;
}

static DeepImage layers_create(Arena *arena, int width, int height, int layers)
{
    return (DeepImage){width, height,
                       arena_alloc(arena, (size_t)width * height * layers, 4 * sizeof(uint16_t))};
}

/* Copies rows of `from` downwards from (left, top) into the rows of a layer, from its first. */
static void copy_flipped(const DeepImage *to, int layer, const DeepImage *from, int left, int top)
{
    for (int row = 0; row < to->height; row++)
        memcpy(to->rgba + 4 * ((size_t)layer * to->height + row) * to->width,
               from->rgba + 4 * ((size_t)(from->height - 1 - top - row) * from->width + left),
               4 * sizeof(uint16_t) * to->width);
}

/* The middle of the panorama lies towards -z. */
static DeepImage faces_of_panorama(Arena *arena, const DeepImage *image)
{
    const int side = (image->width + 3) / 4;
    const DeepImage faces = layers_create(arena, side, side, FACES);

    for (int i = 0; i < FACES * side * side; i++) {
        const float s = (float)(2 * (i % side) + 1) / (float)side - 1;
        const float t = (float)(2 * (i / side % side) + 1) / (float)side - 1;
        const vec3s directions[FACES] = {v3(1, -t, -s), v3(-1, -t, s), v3(s, 1, t),
                                         v3(s, -1, -t), v3(s, -t, 1),  v3(-s, -t, -1)};
        const vec3s way = directions[i / side / side];
        const float u = glm_clamp_zo(0.5f + atan2f(way.x, -way.z) / (2 * GLM_PIf));
        const float v = glm_clamp_zo(0.5f + atan2f(way.y, hypotf(way.x, way.z)) / GLM_PIf);

        /* Rounded to 8 bits, so that filtering does not make the texture one of 16. */
        for (int channel = 0; channel < 4; channel++)
            faces.rgba[4 * (size_t)i + channel] =
                (uint16_t)(257 * lroundf(255 * deep_image_sample(image, u, v, channel)));
    }
    return faces;
}

/* Its pixels are NULL if the image has none of the shapes. */
static DeepImage faces_of(Arena *arena, const DeepImage *image)
{
    if (image->width == 2 * image->height)
        return faces_of_panorama(arena, image);

    for (int i = 0; i < COUNT_OF(cube_layouts); i++) {
        const int side = image->width / cube_layouts[i].columns;
        if (side * cube_layouts[i].columns != image->width ||
            side * cube_layouts[i].rows != image->height)
            continue;

        const DeepImage faces = layers_create(arena, side, side, FACES);
        for (int face = 0; face < FACES; face++)
            copy_flipped(&faces, face, image, side * cube_layouts[i].places[face][0],
                         side * cube_layouts[i].places[face][1]);
        return faces;
    }
    return (DeepImage){0};
}

Texture texture_of_image(Stage *stage, const char *key, const DeepImage *image,
                         const Sampling *sampling)
{
    const bool cube = sampling->target == GL_TEXTURE_CUBE_MAP;
    Arena scratch = {0};
    DeepImage arranged = cube ? faces_of(&scratch, image) : *image;
    Texture texture = {0};

    if (!cube && sampling->upside_down) {
        arranged = layers_create(&scratch, image->width, image->height, 1);
        copy_flipped(&arranged, 0, image, 0, 0);
    }

    if (arranged.rgba)
        texture = upload(stage, &arranged, cube ? FACES : 1, sampling);
    else
        stage_fail(stage, STATUS_ERROR,
                   "%s: the image is %d x %d; a cube map's is a cross (4:3), a strip of six faces "
                   "(6:1 or 1:6) or a panorama (2:1)",
                   key, image->width, image->height);
    arena_free(&scratch);
    return texture;
}

Medium noise_medium(Medium medium, bool solid)
{
    if (medium.width == 0)
        medium.width = medium.height = solid ? SOLID_NOISE_SIDE : NOISE_SIDE;
    return medium;
}

static int layers_of(const Sampling *sampling, int width)
{
    if (sampling->target == GL_TEXTURE_CUBE_MAP)
        return FACES;
    return sampling->target == GL_TEXTURE_3D ? width : 1;
}

Texture texture_of_noise(Stage *stage, const Sampling *sampling)
{
    const bool solid = sampling->target == GL_TEXTURE_CUBE_MAP || sampling->target == GL_TEXTURE_3D;
    const Medium medium = sampling->target == GL_TEXTURE_1D
                              ? (Medium){.width = SPECTRUM_WIDTH, .height = 1}
                              : noise_medium(sampling->medium, solid);
    const int width = medium.width;
    const int height = medium.height;
    const int layers = layers_of(sampling, width);
    Arena scratch = {0};
    const DeepImage noise = layers_create(&scratch, width, height, layers);
    Random random = {1};

    for (int i = 0; i < 4 * width * height * layers; i++)
        noise.rgba[i] = (uint16_t)(257 * random_below(&random, 256));

    /* Shaders make 3D noise from one fetch where green is red moved by (37, 17), as on Shadertoy.
     */
    for (int i = 0; layers == 1 && i < width * height; i++)
        noise.rgba[4 * ((i / width + 17) % height * width + (i + 37) % width) + 1] =
            noise.rgba[4 * i];

    const Texture texture = upload(stage, &noise, layers, sampling);
    arena_free(&scratch);
    return texture;
}

Texture texture_of_zeros(Stage *stage, const Sampling *sampling)
{
    const int width = sampling->medium.width ? sampling->medium.width : 1;
    const int height = sampling->medium.width ? sampling->medium.height : 1;
    const int layers = layers_of(sampling, width);
    Arena scratch = {0};
    const DeepImage black = layers_create(&scratch, width, height, layers);

    for (int i = 0; i < width * height * layers; i++)
        black.rgba[4 * i + 3] = UINT16_MAX;

    const Texture texture = upload(stage, &black, layers, sampling);
    arena_free(&scratch);
    return texture;
}

GLuint sampler_create(const Sampling *sampling)
{
    GLuint sampler = 0;

    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, (GLint)gl_filter(sampling));
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER,
                        sampling->filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, (GLint)gl_wrap(sampling));
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, (GLint)gl_wrap(sampling));
    return sampler;
}
