/* The surface finishes of Marroquim and Maximo's tutorial, on the GPU and again on the CPU. */
#ifndef BENCH_SHADING_FINISH_H
#define BENCH_SHADING_FINISH_H

#include "bench/check/reference.h"
#include "bench/shading/texels.h"

/* finish.glsl has the same numbers. */
typedef enum FinishKind {
    FINISH_FLAT,
    FINISH_CARTOON,
    FINISH_TEXTURED,
    FINISH_GOURAUD,
    FINISH_PHONG,
    FINISH_SPHERE_MAP,
} FinishKind;

typedef struct Finish {
    FinishKind kind;
    Camera camera;
    Texels picture; /* of a textured or sphere-mapped finish */
} Finish;

/* Builds the program of these shaders and finish.frag, puts it in use and sets all the state that
 * a frame needs. `geometry` may be NULL. */
Finish finish_prepare(Stage *stage, FinishKind kind, const Camera *camera, const char *vertex,
                      const char *geometry);

/* That the frame shows `mesh`, which is in world space, in this finish. */
void finish_check(Stage *stage, const Finish *finish, const Mesh *mesh, const Evidence *evidence);

#define FINISH_PROOF "primitive count; depth and colour against the CPU rasteriser"

#endif
