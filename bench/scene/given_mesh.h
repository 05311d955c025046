/* The user's mesh, in place of the one model of a workload. It may be open, wound either way, or
 * have triangles without area. */
#ifndef BENCH_SCENE_GIVEN_MESH_H
#define BENCH_SCENE_GIVEN_MESH_H

#include "bench/param.h"
#include "bench/scene/mesh.h"
#include "bench/stage.h"

/* The table entry of a workload whose state has `const Mesh *mesh` and `int triangles`. */
#define GIVEN_MESH_PARAM(State)                                                                    \
    {                                                                                              \
        PARAM(State, mesh, PARAM_MESH),                                                            \
            .help = "OBJ, glTF or PLY file that replaces the model; `triangles` is then unused"    \
    }

/* A copy within `radius` of the origin, owned by the stage's arena. The stage fails if it has more
 * triangles than the workload's `params` allow, and gets a warning if `triangles` is not their
 * default, since it has no effect. */
Mesh given_mesh(Stage *stage, const Mesh *mesh, float radius, const Param *params, int triangles);

/* Fails the stage if no triangle faces a position (w = 1) or a direction (w = 0). `what` names it.
 */
void given_mesh_require_facing(Stage *stage, const Mesh *mesh, vec4s viewpoint, const char *what);

#endif
