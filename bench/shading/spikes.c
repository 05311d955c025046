/* Marroquim and Maximo, section V.F: a geometry shader raises a pyramid on every triangle. Its
 * rival draws the same pyramids from a buffer. */
#include "bench/gl/buffer.h"
#include "bench/gl/target.h"
#include "bench/scene/given_mesh.h"
#include "bench/shading/finish.h"

#include <string.h>

typedef enum SpikesTechnique {
    GENERATED,
    STORED,
} SpikesTechnique;

typedef enum SpikesShading {
    PHONG,
    SPHERE_MAP,
} SpikesShading;

typedef struct Spikes {
    int triangles;
    SpikesShading shading;
    SpikesTechnique technique;
    const Mesh *mesh;

    Finish finish;
    Mesh spiked;
    GpuMesh drawn;
} Spikes;

enum {
    SIDES = 3
};

static const Choice shadings[] = {
    [PHONG] = {"phong", "lit at each pixel"},
    [SPHERE_MAP] = {"sphere-map", "a mirror, whose surroundings come from a texture"},
    {0},
};

static const Choice techniques[] = {
    [GENERATED] = {"geometry-shader", "the spikes are made anew in every frame"},
    [STORED] = {"stored", "the spikes are made once, on the CPU"},
    {0},
};

static const Param params[] = {
    {PARAM(Spikes, triangles, PARAM_INT), .initial = 1000, .min = 100, .max = 1000000,
     .help = "about how many the model has, before each becomes three"},
    {PARAM(Spikes, shading, PARAM_CHOICE), .choices = shadings,
     .help = "how the surface gets its colour"},
    {PARAM(Spikes, technique, PARAM_CHOICE), .choices = techniques,
     .help = "where the spikes come from"},
    GIVEN_MESH_PARAM(Spikes),
    {0},
};

static vec3s area_normal(vec3s first, vec3s second, vec3s third)
{
    return glms_vec3_cross(glms_vec3_sub(second, first), glms_vec3_sub(third, first));
}

/* A spike is about as tall as its base is wide, so it has the same shape on a mesh of any size. */
static vec3s spike_tip(const vec3s *base)
{
    const vec3s outward = area_normal(base[0], base[1], base[2]);
    const vec3s center = glms_vec3_divs(glms_vec3_add(glms_vec3_add(base[0], base[1]), base[2]), 3);

    return vec3_along(center, outward, 1 / sqrtf(glms_vec3_norm(outward)));
}

/* Each side has a normal of its own, so no vertex can be shared. */
static Mesh raise_spikes(Arena *arena, const Mesh *mesh)
{
    const int sides = SIDES * mesh->triangle_count;
    const Mesh spiked = mesh_create(arena, 3 * sides, sides);
    Vertex *vertex = spiked.vertices;

    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *index = mesh->indices + 3 * (size_t)i;
        const vec3s base[] = {mesh->vertices[index[0]].position, mesh->vertices[index[1]].position,
                              mesh->vertices[index[2]].position};
        const vec3s tip = spike_tip(base);

        for (int side = 0; side < SIDES; side++) {
            const vec3s from = base[side];
            const vec3s to = base[(side + 1) % SIDES];
            const vec3s normal = glms_vec3_normalize(area_normal(from, to, tip));

            *vertex++ = (Vertex){from, normal};
            *vertex++ = (Vertex){to, normal};
            *vertex++ = (Vertex){tip, normal};
        }
    }

    for (int i = 0; i < spiked.vertex_count; i++)
        spiked.indices[i] = i;
    return spiked;
}

/* A triangle that is no wider than rounding has no direction for its spike. */
static Mesh without_slivers(Mesh mesh)
{
    const float least_width = 1e-5f;
    int kept = 0;

    for (int i = 0; i < mesh.triangle_count; i++) {
        const uint32_t *index = mesh.indices + 3 * (size_t)i;
        const vec3s a = mesh.vertices[index[0]].position;
        const vec3s b = mesh.vertices[index[1]].position;
        const vec3s c = mesh.vertices[index[2]].position;
        const float length = glms_vec3_distance(a, b) + glms_vec3_distance(a, c);

        if (glms_vec3_norm(area_normal(a, b, c)) > least_width * length)
            memmove(mesh.indices + 3 * (size_t)kept++, index, 3 * sizeof *index);
    }
    mesh.triangle_count = kept;
    return mesh;
}

static float reach_of(const Mesh *mesh)
{
    float reach = 0;

    FOR_EACH (const Vertex, vertex, mesh->vertices, mesh->vertex_count)
        reach = fmaxf(reach, glms_vec3_norm(vertex->position));
    return reach;
}

static void setup(void *state, Stage *stage)
{
    Spikes *spikes = state;
    const FinishKind kind = spikes->shading == PHONG ? FINISH_PHONG : FINISH_SPHERE_MAP;
    const Mesh model =
        spikes->mesh
            ? without_slivers(given_mesh(stage, spikes->mesh, 1, params, spikes->triangles))
            : mesh_torus(stage->arena, spikes->triangles);

    if (model.triangle_count == 0)
        stage_fail(stage, STATUS_ERROR, "no triangle of mesh has an area to raise a spike on");
    if (!stage_ok(stage))
        return;

    spikes->spiked = raise_spikes(stage->arena, &model);
    const Camera camera =
        camera_framing(stage, v3(0.2f, 1, 1), spikes->mesh ? reach_of(&spikes->spiked) : 1.15f);
    if (spikes->mesh)
        given_mesh_require_facing(stage, &spikes->spiked, glms_vec4(camera.eye, 1), "camera");
    stage->work = (Work){"triangles", spikes->spiked.triangle_count};

    if (spikes->technique == GENERATED) {
        spikes->finish =
            finish_prepare(stage, kind, &camera, "shading/spikes.vert", "shading/spikes.geom");
        spikes->drawn = mesh_upload(&model);
    } else {
        spikes->finish = finish_prepare(stage, kind, &camera, "shading/finish.vert", NULL);
        spikes->drawn = mesh_upload(&spikes->spiked);
    }
}

static void frame(void *state, const Stage *stage, int number)
{
    const Spikes *spikes = state;
    (void)number;

    screen_begin(stage);

    /* Indices would only slow down a mesh that shares no vertex. */
    if (spikes->technique == STORED)
        glDrawArrays(GL_TRIANGLES, 0, spikes->spiked.vertex_count);
    else
        mesh_draw(&spikes->drawn);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Spikes *spikes = state;
    finish_check(stage, &spikes->finish, &spikes->spiked, evidence);
}

const Workload spikes_workload = {
    .name = "spikes",
    .summary = "A spike on every triangle of a torus, from the geometry shader or stored",
    .proof = FINISH_PROOF,
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Spikes),
    .setup = setup,
    .frame = frame,
    .check = check,
};
