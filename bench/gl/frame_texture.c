#include "bench/gl/frame_texture.h"

Texture frame_texture(Stage *stage, GLenum format, GLenum filter)
{
    const TextureSpec spec = {
        .format = format,
        .width = stage->width,
        .height = stage->height,
        .filter = filter,
    };
    return texture_create(stage, &spec);
}

Image target_image(Arena *arena, const Target *target)
{
    const Image image = image_create(arena, target->width, target->height);

    target_bind(target);
    glReadPixels(0, 0, image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba);
    return image;
}
