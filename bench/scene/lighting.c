#include "bench/scene/lighting.h"

const vec3s sun_direction = {{-0.48f, 0.64f, 0.6f}};

vec3s sunlit(vec3s albedo, vec3s normal)
{
    const vec3s sky = glms_vec3_scale(v3(0.26f, 0.29f, 0.35f), 1 + 0.35f * normal.y);
    const float sunlight = glm_max(glms_vec3_dot(normal, sun_direction), 0);

    return glms_vec3_mul(albedo, vec3_along(sky, v3(0.82f, 0.77f, 0.68f), sunlight));
}

vec3s palette_color(int index)
{
    static const vec3s colors[] = {
        {{0.93f, 0.55f, 0.18f}}, {{0.28f, 0.62f, 0.90f}}, {{0.30f, 0.72f, 0.48f}},
        {{0.88f, 0.33f, 0.32f}}, {{0.93f, 0.80f, 0.30f}}, {{0.66f, 0.48f, 0.86f}},
        {{0.85f, 0.85f, 0.82f}},
    };
    return colors[(unsigned)index % COUNT_OF(colors)];
}

void pixel_paint(const Image *image, int x, int y, vec3s color)
{
    uint8_t *pixel = image_pixel(image, x, y);

    for (int channel = 0; channel < 3; channel++)
        pixel[channel] = (uint8_t)(255 * glm_clamp_zo(color.raw[channel]) + 0.5f);
    pixel[3] = 255;
}
