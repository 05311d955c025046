#include "bench/scene/terrain.h"

#include "bench/scene/lighting.h"
#include "bench/scene/noise.h"

/* Noise is dear, so the landscape is made once at this size and interpolated to any other. */
enum {
    MASTER_SIZE = 385,
    SEED = 11
};

static const float sea_level = 0.02f;

/* Ridged noise, each octave weighted by the last, so that peaks are rough and valleys smooth. */
static float generated_height(float x, float z)
{
    const float land = glm_smoothstep(
        -0.55f, 0.5f, noise_smooth(x * 0.9f + 3.3f, z * 0.9f + 1.2f, SEED) - 0.45f * z);
    float ridges = 0;
    float strength = 0.56f;
    float weight = 1;

    x = x * 1.5f + 5.2f;
    z = z * 1.5f + 7.7f;
    for (int octave = 0; octave < 6; octave++) {
        const float ridge = 1 - fabsf(noise_smooth(x, z, SEED + 1 + octave));
        const float next_x = 1.6f * x - 1.2f * z;

        ridges += strength * weight * ridge * ridge;
        weight = glm_clamp(1.3f * weight * ridge * ridge, 0.25f, 1);
        strength *= 0.46f;
        z = 1.2f * x + 1.6f * z;
        x = next_x;
    }
    return fmaxf(sea_level, TERRAIN_PEAK * (ridges * (0.16f + 0.8f * land) - 0.03f));
}

static float user_height(const DeepImage *image, float u, float v)
{
    const float brightness = 0.2126f * deep_image_sample(image, u, v, 0) +
                             0.7152f * deep_image_sample(image, u, v, 1) +
                             0.0722f * deep_image_sample(image, u, v, 2);
    return TERRAIN_PEAK * fminf(brightness, 1);
}

static Terrain empty_terrain(Arena *arena, int size)
{
    return (Terrain){size, arena_alloc(arena, (size_t)size * size, sizeof(float))};
}

Terrain terrain_create(Arena *arena, int size, const DeepImage *heightmap)
{
    const Terrain terrain = empty_terrain(arena, size);
    const float step = 2 / (float)(size - 1);
    const bool interpolated = !heightmap && size > MASTER_SIZE;
    const Terrain master = interpolated ? terrain_create(arena, MASTER_SIZE, NULL) : terrain;
    float *height = terrain.heights;

    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const float x = (float)column * step - 1;
            const float z = (float)row * step - 1;

            /* The top of the user's image is the far side. */
            if (heightmap)
                *height++ =
                    user_height(heightmap, glm_clamp_zo((1 + x) / 2), glm_clamp_zo((1 - z) / 2));
            else
                *height++ = interpolated ? terrain_height(&master, x, z) : generated_height(x, z);
        }
    }
    return terrain;
}

vec3s terrain_point(const Terrain *terrain, int column, int row)
{
    const float step = 2 / (float)(terrain->size - 1);
    return v3((float)column * step - 1, terrain->heights[(size_t)row * terrain->size + column],
              (float)row * step - 1);
}

float terrain_height(const Terrain *terrain, float x, float z)
{
    const float last = (float)(terrain->size - 1);
    const float across = glm_clamp_zo((x + 1) / 2) * last;
    const float along = glm_clamp_zo((z + 1) / 2) * last;
    const int column = (int)glm_min(across, last - 1);
    const int row = (int)glm_min(along, last - 1);

    const float *near = terrain->heights + (size_t)row * terrain->size + column;
    const float *far = near + terrain->size;
    const float share = across - (float)column;
    return glm_lerp(glm_lerp(near[0], near[1], share), glm_lerp(far[0], far[1], share),
                    along - (float)row);
}

static vec3s ground_color(float height, vec3s normal)
{
    static const struct {
        float from;
        float to;
        vec3s color;
    } bands[] = {
        {0.0205f, 0.023f, {{0.76f, 0.70f, 0.50f}}}, /* sand */
        {0.025f, 0.034f, {{0.38f, 0.55f, 0.24f}}},  /* grass */
        {0.05f, 0.12f, {{0.22f, 0.40f, 0.19f}}},    /* forest */
        {0.14f, 0.21f, {{0.52f, 0.46f, 0.40f}}},    /* rock */
        {0.27f, 0.31f, {{0.96f, 0.97f, 1.00f}}},    /* snow */
    };
    vec3s color = v3(0.16f, 0.38f, 0.58f);

    for (int i = 0; i < COUNT_OF(bands) && height > bands[i].from; i++)
        color = glms_vec3_lerp(color, bands[i].color,
                               glm_smoothstep(bands[i].from, bands[i].to, height));

    return sunlit(color, normal);
}

Image terrain_colors(Arena *arena, const Terrain *terrain, int size)
{
    const Image image = image_create(arena, size, size);
    const float step = 2 / (float)size;

    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const float x = ((float)column + 0.5f) * step - 1;
            const float z = ((float)row + 0.5f) * step - 1;
            const float height = terrain_height(terrain, x, z);
            const vec3s normal = v3(height - terrain_height(terrain, x + step, z), step,
                                    height - terrain_height(terrain, x, z + step));

            pixel_paint(&image, column, row, ground_color(height, glms_vec3_normalize(normal)));
        }
    }
    return image;
}

Camera terrain_camera(const Stage *stage)
{
    const CameraSpec spec = {
        .eye = v3(0.75f, 2.35f, 3.15f),
        .target = v3(-0.07f, -0.04f, 0.1f),
        .fov_degrees = 30.5f,
        .near = 2,
        .far = 7,
    };
    return camera_create(stage, &spec);
}
