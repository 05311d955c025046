#include "bench/scene/given_mesh.h"

#include "base/text.h"
#include "bench/scene/plane.h"

Mesh given_mesh(Stage *stage, const Mesh *mesh, float radius, const Param *params, int triangles)
{
    const Param *entry = params;
    Mesh copy = mesh_join(stage->arena, mesh, 1);

    while (!text_equal(entry->name, "triangles"))
        entry++;

    if (mesh->triangle_count == 0)
        stage_fail(stage, STATUS_ERROR,
                   "mesh has only lines or points, and this workload needs triangles");
    if (mesh->triangle_count > entry->max)
        stage_fail(stage, STATUS_ERROR, "mesh has %d triangles; this workload takes at most %.0f",
                   mesh->triangle_count, entry->max);
    if (triangles != entry->initial)
        stage_warn(stage, "triangles=%d has no effect: mesh is drawn as it is, with %d", triangles,
                   mesh->triangle_count);

    mesh_transform(&copy, glms_scale_make(v3(radius, radius, radius)));
    return copy;
}

void given_mesh_require_facing(Stage *stage, const Mesh *mesh, vec4s viewpoint, const char *what)
{
    for (int i = 0; i < mesh->triangle_count; i++) {
        if (glms_vec4_dot(mesh_triangle_plane(mesh, i), viewpoint) > 0)
            return;
    }
    stage_fail(
        stage, STATUS_ERROR,
        "no triangle of mesh faces the %s; seen from the front, corners go counter-clockwise",
        what);
}
