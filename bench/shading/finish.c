#include "bench/shading/finish.h"

#include "bench/gl/program.h"

enum {
    PICTURE_SIZE = 256,
    UNIT_PICTURE = 0
};

static const vec3s lamp = {{-4.0f, 4.5f, 4.0f}}; /* in eye space */
static const vec3s paint = {{0.24f, 0.55f, 0.88f}};
static const float shininess = 24;

/* A glaze of blue and ochre lozenges on white, which repeats. */
static vec3s glaze(vec2s uv)
{
    const float wave = cosf(4 * GLM_PIf * uv.x) + cosf(4 * GLM_PIf * uv.y);
    const vec3s white = v3(0.92f, 0.90f, 0.84f);
    const vec3s blue =
        glms_vec3_lerp(white, v3(0.13f, 0.33f, 0.68f), glm_smoothstep(0.2f, 0.4f, wave));

    return glms_vec3_lerp(blue, v3(0.90f, 0.56f, 0.18f), glm_smoothstep(0.9f, 1.1f, -wave));
}

/* A desert under a clear sky, with the sun where the lamp is. */
static vec3s surroundings(vec3s direction)
{
    const float height = direction.y + 0.04f * sinf(7 * direction.x) * direction.z;
    const vec3s sky = glms_vec3_lerp(v3(0.90f, 0.92f, 0.95f), v3(0.18f, 0.42f, 0.85f),
                                     glm_smoothstep(-0.2f, 0.8f, height));
    const vec3s sand = glms_vec3_lerp(v3(0.34f, 0.19f, 0.12f), v3(0.86f, 0.62f, 0.36f),
                                      glm_smoothstep(0, 0.9f, -height));
    const float sun = glm_smoothstep(0.9f, 1, glms_vec3_dot(direction, glms_vec3_normalize(lamp)));

    return glms_vec3_lerp(glms_vec3_lerp(sand, sky, glm_smoothstep(-0.06f, 0.06f, height)),
                          v3(1, 0.98f, 0.9f), sun * sun);
}

static vec3s mirror_ball(vec2s uv)
{
    const float x = 2 * uv.x - 1;
    const float y = 2 * uv.y - 1;
    const vec3s normal = glms_vec3_normalize(v3(x, y, sqrtf(fmaxf(1 - x * x - y * y, 0))));

    return surroundings(vec3_along(v3(0, 0, -1), normal, 2 * normal.z));
}

static Texels paint_picture(Arena *arena, vec3s (*color_at)(vec2s uv), GLenum wrap)
{
    const Texels picture = texels_create(arena, PICTURE_SIZE, wrap);

    for (int row = 0; row < PICTURE_SIZE; row++) {
        for (int column = 0; column < PICTURE_SIZE; column++) {
            const vec2s center = v2((float)column + 0.5f, (float)row + 0.5f);
            picture.values[row * PICTURE_SIZE + column] =
                glms_vec4(color_at(glms_vec2_divs(center, PICTURE_SIZE)), 1);
        }
    }
    return picture;
}

Finish finish_prepare(Stage *stage, FinishKind kind, const Camera *camera, const char *vertex,
                      const char *geometry)
{
    const ProgramSpec spec = {vertex, geometry, "shading/finish.frag", {{"FINISH", (int)kind}}};
    const GLuint program = program_build(stage, &spec);
    Finish finish = {.kind = kind, .camera = *camera};

    uniform_mat4(program, "view", camera->view);
    uniform_mat4(program, "projection", camera->projection);
    uniform_vec3(program, "lamp", lamp);
    uniform_vec3(program, "paint", paint);
    uniform_float(program, "shininess", shininess);
    uniform_int(program, "picture", UNIT_PICTURE);

    if (kind == FINISH_TEXTURED)
        finish.picture = paint_picture(stage->arena, glaze, GL_REPEAT);
    if (kind == FINISH_SPHERE_MAP)
        finish.picture = paint_picture(stage->arena, mirror_ball, GL_CLAMP_TO_EDGE);
    if (finish.picture.values)
        texels_bind(stage, UNIT_PICTURE, GL_RGBA8, &finish.picture, 1);

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    return finish;
}

static Vertex in_eye_space(const Finish *finish, Vertex vertex)
{
    vertex.position = glms_mat4_mulv3(finish->camera.view, vertex.position, 1);
    vertex.normal = glms_mat4_mulv3(finish->camera.view, vertex.normal, 0);
    return vertex;
}

static vec3s reflected(vec3s direction, vec3s normal)
{
    return vec3_along(direction, normal, -2 * glms_vec3_dot(direction, normal));
}

/* How much of the paint's colour, and how much white, a point in eye space shows. */
static vec2s light_on(Vertex seen)
{
    const vec3s to_lamp = glms_vec3_normalize(glms_vec3_sub(lamp, seen.position));
    const float diffuse = fmaxf(glms_vec3_dot(seen.normal, to_lamp), 0);
    const float alignment =
        glms_vec3_dot(reflected(to_lamp, seen.normal), glms_vec3_normalize(seen.position));

    return v2(0.25f + 0.75f * diffuse, 0.55f * powf(fmaxf(alignment, 0), shininess));
}

static vec3s painted(vec2s light)
{
    return glms_vec3_adds(glms_vec3_scale(paint, light.x), light.y);
}

/* The rasteriser interpolates a normal and a uv, so those carry what a vertex works out. */
static Vertex vary(const Finish *finish, Vertex vertex)
{
    const Vertex seen = in_eye_space(finish, vertex);

    if (finish->kind == FINISH_GOURAUD)
        vertex.uv = light_on(seen);
    if (finish->kind == FINISH_SPHERE_MAP)
        vertex.normal = reflected(glms_vec3_normalize(seen.position), seen.normal);
    return vertex;
}

static vec3s cartoon(vec3s normal)
{
    const float light = glms_vec3_dot(normal, glms_vec3_normalize(lamp));
    return glms_vec3_scale(paint, light > 0.93f  ? 1.15f
                                  : light > 0.6f ? 0.85f
                                  : light > 0.2f ? 0.58f
                                                 : 0.36f);
}

static vec3s sphere_mapped(const Finish *finish, vec3s reflection)
{
    const vec3s ball_normal = glms_vec3_normalize(glms_vec3_add(reflection, v3(0, 0, 1)));
    const vec2s uv = v2(ball_normal.x * 0.5f + 0.5f, ball_normal.y * 0.5f + 0.5f);

    return glms_vec3(texels_sample(&finish->picture, uv));
}

static vec3s finished(const Finish *finish, Vertex surface)
{
    switch (finish->kind) {
    case FINISH_CARTOON:
        return cartoon(in_eye_space(finish, surface).normal);
    case FINISH_TEXTURED:
        return glms_vec3(texels_sample(&finish->picture, surface.uv));
    case FINISH_GOURAUD:
        return painted(surface.uv);
    case FINISH_PHONG:
        return painted(light_on(in_eye_space(finish, surface)));
    case FINISH_SPHERE_MAP:
        return sphere_mapped(finish, surface.normal);
    default:
        return paint;
    }
}

void finish_check(Stage *stage, const Finish *finish, const Mesh *mesh, const Evidence *evidence)
{
    Reference reference =
        reference_create(stage->arena, &finish->camera, stage->width, stage->height);
    const Mesh varied = mesh_join(stage->arena, mesh, 1);
    Tally colors = {0};

    for (int i = 0; i < varied.vertex_count; i++)
        varied.vertices[i] = vary(finish, varied.vertices[i]);
    reference.cull_back_faces = true;
    reference_mesh(&reference, &varied, glms_mat4_identity());

    FOR_EACH (const Probe, probe, reference.probes, reference.count) {
        if (probe->covered)
            tally_color(&colors, &evidence->color, probe->x, probe->y,
                        finished(finish, probe->surface), 0.02f);
    }

    /* A driver snaps vertices to a fraction of a pixel, which hands a probe to the next triangle
     * more often the more triangles there are across a pixel. */
    const double pixels = (double)colors.tried * reference.stride * reference.stride;
    const double snapped_share = 0.01 * sqrt(mesh->triangle_count / fmax(pixels, 1));

    expect_primitives(stage, evidence, (uint64_t)mesh->triangle_count);
    expect_depth(stage, &reference, evidence->depth);
    expect_tally(stage, "probed colours", colors, 0.02 + snapped_share);
}
