#include "bench/gl/texture.h"

#include "bench/gl/require.h"

#include <math.h>
#include <string.h>

/* All that this process has made, oldest first. A name is used again after its texture is deleted.
 */
static struct {
    Arena arena;
    Texture *items;
    int count;
} made;

Texture texture_named(GLuint name)
{
    for (int i = made.count - 1; i >= 0; i--) {
        if (made.items[i].name == name)
            return made.items[i];
    }
    return (Texture){0};
}

static TextureSpec with_defaults(TextureSpec spec)
{
    const bool stencil = spec.format == GL_DEPTH24_STENCIL8;
    const bool depth = spec.format == GL_DEPTH_COMPONENT16 || spec.format == GL_DEPTH_COMPONENT24 ||
                       spec.format == GL_DEPTH_COMPONENT32F;

    if (!spec.target)
        spec.target = GL_TEXTURE_2D;
    if (spec.target == GL_TEXTURE_CUBE_MAP)
        spec.layers = CUBE_FACES;
    if (!spec.layers)
        spec.layers = 1;
    if (!spec.filter)
        spec.filter = GL_NEAREST;
    if (!spec.wrap)
        spec.wrap = GL_CLAMP_TO_EDGE;
    if (!spec.data_format)
        spec.data_format = stencil ? GL_DEPTH_STENCIL : depth ? GL_DEPTH_COMPONENT : GL_RGBA;
    if (!spec.data_type)
        spec.data_type = stencil ? GL_UNSIGNED_INT_24_8 : depth ? GL_FLOAT : GL_UNSIGNED_BYTE;
    return spec;
}

static bool within_limits(Stage *stage, const TextureSpec *spec)
{
    const int side = spec->width > spec->height ? spec->width : spec->height;

    switch (spec->target) {
    case GL_TEXTURE_CUBE_MAP:
        return REQUIRE_LIMIT(stage, GL_MAX_CUBE_MAP_TEXTURE_SIZE, side);
    case GL_TEXTURE_3D:
        return REQUIRE_LIMIT(stage, GL_MAX_3D_TEXTURE_SIZE,
                             side > spec->layers ? side : spec->layers);
    case GL_TEXTURE_2D_ARRAY:
        return REQUIRE_LIMIT(stage, GL_MAX_TEXTURE_SIZE, side) &&
               REQUIRE_LIMIT(stage, GL_MAX_ARRAY_TEXTURE_LAYERS, spec->layers);
    default:
        return REQUIRE_LIMIT(stage, GL_MAX_TEXTURE_SIZE, side);
    }
}

static void upload(const Texture *texture, int level, int layer, int layers, TexelData texels)
{
    const int width = texture->width >> level ? texture->width >> level : 1;
    const int height = texture->height >> level ? texture->height >> level : 1;

    if (texture->target == GL_TEXTURE_2D_ARRAY || texture->target == GL_TEXTURE_3D)
        glTexSubImage3D(texture->target, level, 0, 0, layer, width, height, layers, texels.layout,
                        texels.type, texels.data);
    else
        glTexSubImage2D(texture->target == GL_TEXTURE_CUBE_MAP
                            ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer
                            : texture->target,
                        level, 0, 0, width, height, texels.layout, texels.type, texels.data);
}

void texture_fill(const Texture *texture, int level, int layer, TexelData given)
{
    const size_t count =
        (size_t)fmax(texture->width >> level, 1) * (size_t)fmax(texture->height >> level, 1);
    Arena scratch = {0};
    const TexelData texels = texels_for(&scratch, texture->format, given, count);

    for (int i = 0; i < texture->layers; i++) {
        if (layer == ALL_LAYERS || layer == i)
            upload(texture, level, i, 1, texels);
    }
    arena_free(&scratch);
}

static bool has_levels(const TextureSpec *spec)
{
    return spec->filter != GL_NEAREST && spec->filter != GL_LINEAR;
}

/* Only such storage can be bound as an image in ES. GL 3.3 does not have it. */
static void allocate_immutable(const Texture *texture, const TextureSpec *spec)
{
    const int depth = spec->target == GL_TEXTURE_3D ? spec->layers : 1;
    int levels = 1;

    while (has_levels(spec) && (spec->width | spec->height | depth) >> levels)
        levels++;

    if (spec->target == GL_TEXTURE_2D_ARRAY || spec->target == GL_TEXTURE_3D)
        glTexStorage3D(spec->target, levels, spec->format, spec->width, spec->height, spec->layers);
    else
        glTexStorage2D(spec->target, levels, spec->format, spec->width, spec->height);
    if (!spec->data)
        return;

    Arena scratch = {0};
    const TexelData texels = texels_for(&scratch, spec->format,
                                        (TexelData){spec->data, spec->data_format, spec->data_type},
                                        (size_t)spec->width * spec->height * spec->layers);

    upload(texture, 0, 0, spec->layers, texels);
    arena_free(&scratch);
}

static void allocate(const TextureSpec *spec)
{
    if (spec->target == GL_TEXTURE_1D) {
        glTexImage1D(spec->target, 0, (GLint)spec->format, spec->width, 0, spec->data_format,
                     spec->data_type, spec->data);
        return;
    }
    if (spec->target == GL_TEXTURE_2D_ARRAY || spec->target == GL_TEXTURE_3D) {
        glTexImage3D(spec->target, 0, (GLint)spec->format, spec->width, spec->height, spec->layers,
                     0, spec->data_format, spec->data_type, spec->data);
        return;
    }

    const GLenum first =
        spec->target == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : spec->target;
    for (int face = 0; face < spec->layers; face++)
        glTexImage2D(first + face, 0, (GLint)spec->format, spec->width, spec->height, 0,
                     spec->data_format, spec->data_type, spec->data);
}

Texture texture_create(Stage *stage, const TextureSpec *spec)
{
    const TextureSpec full = with_defaults(*spec);
    Texture texture = {0, full.target, full.width, full.height, full.layers, full.format};
    const Format format = format_named(full.format);

    require_feature(stage, format.to_sample);
    require_feature(stage, full.filter == GL_NEAREST ? FEATURE_NONE : format.to_filter);
    if (!within_limits(stage, &full))
        return texture;

    glGenTextures(1, &texture.name);
    *ARENA_PUSH(&made.arena, made.items, made.count) = texture;
    texture_bind(SETUP_UNIT, &texture);
    if (api_is_es())
        allocate_immutable(&texture, &full);
    else
        allocate(&full);

    glTexParameteri(full.target, GL_TEXTURE_MIN_FILTER, (GLint)full.filter);
    glTexParameteri(full.target, GL_TEXTURE_MAG_FILTER,
                    full.filter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(full.target, GL_TEXTURE_WRAP_S, (GLint)full.wrap);
    glTexParameteri(full.target, GL_TEXTURE_WRAP_T, (GLint)full.wrap);
    glTexParameteri(full.target, GL_TEXTURE_WRAP_R, (GLint)full.wrap);

    if (!has_levels(&full))
        glTexParameteri(full.target, GL_TEXTURE_MAX_LEVEL, 0);
    else if (require_feature(stage, format.to_draw))
        glGenerateMipmap(full.target);
    return texture;
}

Texture texture_from_image(Stage *stage, const Image *image, GLenum filter, GLenum wrap)
{
    const TextureSpec spec = {
        .format = GL_RGBA8,
        .width = image->width,
        .height = image->height,
        .filter = filter,
        .wrap = wrap,
        .data = image->rgba,
    };
    return texture_create(stage, &spec);
}

void texture_bind(int unit, const Texture *texture)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(texture->target, texture->name);
}

void texture_order_before_vertex_fetch(void)
{
    static int needed = -1;

    if (needed < 0)
        needed = strstr((const char *)glGetString(GL_RENDERER), "llvmpipe") != NULL;
    if (!needed)
        return;

    GLsync drawn = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glWaitSync(drawn, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(drawn);
}
