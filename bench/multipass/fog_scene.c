#include "bench/multipass/fog_scene.h"

#include "bench/gl/target.h"
#include "bench/scene/lighting.h"

enum {
    BALL_TRIANGLES = 1024,
    PILLARS = 8,
    KNOT_TRIANGLES = 2000,
};

static const CameraSpec view = {
    .eye = {{4.5f, 6.5f, 12}},
    .target = {{0, 0.5f, 0}},
    .fov_degrees = 36,
    .near = 2,
    .far = 31,
};

static void build_solids(Scenery *solids)
{
    const Mesh knot = mesh_knot(solids->arena, KNOT_TRIANGLES);

    scenery_add(solids, &knot, mat4_place(v3(0, 1.7f, 0), v3(0, 1, 0), 0.2f, 1.7f),
                (Finish){.albedo = v3(0.85f, 0.48f, 0.16f)});

    for (int i = 0; i < PILLARS; i++) {
        const float angle = 2 * GLM_PIf * (float)i / PILLARS;
        const float height = 2.5f - 1.1f * sinf(angle);

        scenery_add_pillar(solids, v3(3.7f * cosf(angle), -0.1f, 3.7f * sinf(angle)), 0.6f, height,
                           (Finish){.albedo = v3(0.78f, 0.62f, 0.5f)});
    }

    scenery_add_rectangle(solids, v3(0, 0, 0), v3(7, 0, 0), v3(0, 0, -7),
                          (Finish){v3(0.25f, 0.27f, 0.27f), 0.2f});
    scenery_upload(solids);
}

FogScene fog_scene_create(const Stage *stage, int volume_count)
{
    const float golden_angle = 2.39996f;
    FogScene scene = {
        .camera = scenery_camera(stage, &view),
        .solids = {.arena = stage->arena},
        .ball = mesh_sphere(stage->arena, BALL_TRIANGLES),
        .volume_count = volume_count,
    };

    build_solids(&scene.solids);

    /* A spiral of balls of one size, each partly sunk in the floor. */
    for (int i = 0; i < volume_count; i++) {
        const float radius = 1.25f * sqrtf((float)i);
        const float angle = golden_angle * (float)i;

        scene.volumes[i] = v4(radius * cosf(angle), 0.6f - 0.2f * radius, radius * sinf(angle), 2);
    }
    return scene;
}

/* Thin fog is blue, and thick fog nearly white. */
static vec4s fog_of(float thickness)
{
    const float density = 1 - expf(-0.24f * thickness);
    const vec3s color = glms_vec3_lerp(v3(0.3f, 0.55f, 0.9f), v3(0.9f, 0.95f, 1), density);
    return glms_vec4(color, 0.92f * density);
}

Image fog_ramp(Arena *arena)
{
    const Image ramp = image_create(arena, FOG_RAMP_TEXELS, 1);

    for (int x = 0; x < ramp.width; x++) {
        const vec4s fog = fog_of((float)x / FOG_RAMP_TEXELS_PER_UNIT);

        pixel_paint(&ramp, x, 0, glms_vec3(fog));
        image_pixel(&ramp, x, 0)[3] = (uint8_t)lroundf(255 * fog.w);
    }
    return ramp;
}

/* The radius of the largest sphere that fits in the ball's flat faces. */
static float inner_radius(const Mesh *ball)
{
    float least = 1;

    for (int i = 0; i < 3 * ball->triangle_count; i += 3) {
        const vec3s corner = ball->vertices[ball->indices[i]].position;
        const vec3s normal =
            glms_vec3_cross(glms_vec3_sub(ball->vertices[ball->indices[i + 1]].position, corner),
                            glms_vec3_sub(ball->vertices[ball->indices[i + 2]].position, corner));

        if (glms_vec3_norm(normal) > 0)
            least = fminf(least, glms_vec3_dot(normal, corner) / glms_vec3_norm(normal));
    }
    return least;
}

/* The unit vector from the eye through the centre of a probe's pixel. */
static vec3s ray_of(const Reference *reference, const Probe *probe)
{
    const Camera *camera = &reference->camera;
    const float x = (2 * (float)probe->x + 1) / (float)reference->width - 1;
    const float y = (2 * (float)probe->y + 1) / (float)reference->height - 1;
    const vec3s seen = v3(x / camera->projection.m00, y / camera->projection.m11, -1);

    return glms_vec3_normalize(glms_mat4_mulv3(glms_mat4_transpose(camera->view), seen, 0));
}

/* How far a ray runs within true spheres, of `scale` times the volumes' radii, before `end`. Each
 * one that it meets adds `error`. */
static float length_in_spheres(const FogScene *scene, vec3s ray, float end, float scale,
                               float error)
{
    float sum = 0;

    for (int i = 0; i < scene->volume_count; i++) {
        const vec3s center = glms_vec3_sub(glms_vec3(scene->volumes[i]), scene->camera.eye);
        const float radius = scale * scene->volumes[i].w;
        const float middle = glms_vec3_dot(center, ray);
        const float half_squared = radius * radius - glms_vec3_norm2(center) + middle * middle;

        if (half_squared > 0) {
            const float half = sqrtf(half_squared);
            sum += fminf(middle + half, end) - fminf(middle - half, end) + error;
        }
    }
    return sum;
}

static vec3s color_through(const FogScene *scene, const Probe *probe, float thickness)
{
    const vec4s fog = fog_of(fminf(thickness, (FOG_RAMP_TEXELS - 1.0f) / FOG_RAMP_TEXELS_PER_UNIT));
    vec3s solid = screen_background;

    if (probe->covered)
        solid = sunlit(scenery_albedo(&scene->solids, probe), probe->surface.normal);
    return glms_vec3_lerp(solid, glms_vec3(fog), fog.w);
}

/* A ball lies between two spheres, so its thickness lies between theirs, give or take the
 * rounding of a front and a back distance. */
void fog_scene_check(Stage *stage, const FogScene *scene, const float *thickness,
                     const Image *frame)
{
    const Reference reference = scenery_reference(&scene->solids, stage, &scene->camera);
    const float inner = inner_radius(&scene->ball);
    const float rounding = 1.0f / FOG_STEPS_PER_UNIT;
    Tally thicknesses = {0};
    Tally colors = {0};

    for (int i = 0; i < reference.count; i++) {
        const Probe *probe = &reference.probes[i];
        const vec3s ray = ray_of(&reference, probe);
        const float end =
            probe->covered ? glms_vec3_distance(view.eye, probe->surface.position) : INFINITY;
        const float least = length_in_spheres(scene, ray, end, inner, -rounding);
        const float most = length_in_spheres(scene, ray, end, 1, rounding);
        const float actual = thickness[(size_t)probe->y * stage->width + probe->x];

        if (most > 0 || actual != 0)
            tally_add(&thicknesses, actual >= least && actual <= most);
        tally_color(&colors, frame, probe->x, probe->y, color_through(scene, probe, actual), 0.02f);
    }

    expect_tally(stage, "probed thicknesses", thicknesses, 0.03);
    expect_tally(stage, "probed colours", colors, 0.03);
}
