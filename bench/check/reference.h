/* A small rasteriser on the CPU. It works out what a lattice of probe pixels ought to show, so
 * that a check depends on neither the driver nor a stored image. */
#ifndef BENCH_CHECK_REFERENCE_H
#define BENCH_CHECK_REFERENCE_H

#include "bench/check/expect.h"
#include "bench/scene/camera.h"
#include "bench/scene/mesh.h"

/* The nearest surface at the centre of one pixel. */
typedef struct Probe {
    int x;
    int y;
    bool covered;
    float depth;    /* window depth; 1 where nothing covers it */
    int object;     /* Reference.object when the surface was drawn */
    Vertex surface; /* in world space, with a unit normal; reference_mesh alone fills it in */
} Probe;

typedef struct Reference {
    Camera camera;
    int width;
    int height;
    int stride; /* pixels between probes */
    int columns;
    int count;
    Probe *probes;
    int object;           /* the caller's tag for what is drawn next */
    bool cull_back_faces; /* the caller's too, as GL_CULL_FACE */
} Reference;

/* About 20,000 probes over a viewport, owned by the arena. It starts without culling. */
Reference reference_create(Arena *arena, const Camera *camera, int width, int height);

/* A world position in the window: x and y in pixels, depth, and clip w. */
vec4s reference_project(const Reference *reference, vec3s position);

/* Depth alone, from projected positions in front of the camera: fast enough for millions. */
void reference_projected_point(Reference *reference, vec4s point);
void reference_projected_triangle(Reference *reference, vec4s first, vec4s second, vec4s third);

/* A mesh under a rigid motion with uniform scale, clipped at the near plane. */
void reference_mesh(Reference *reference, const Mesh *mesh, mat4s model);

/* Where OpenGL allows two pictures, as in how a tessellator cuts a quad: takes each probe from
 * `other`, which has the same viewport, if that is closer to the depth buffer there. */
void reference_keep_closer(Reference *reference, const Reference *other, const float *depth);

/* That a depth buffer of the reference's size agrees at 98% of the probes that either covers.
 * A probe also agrees with the pixels next to it, since drivers round positions differently, but
 * 90% have to agree at their own pixel. */
void expect_depth(Stage *stage, const Reference *reference, const float *depth);

/* That 97% of the covered probes have the colour that `shade` gives them, within `tolerance`. */
typedef vec3s (*Shade)(const Probe *probe, const void *context);
void expect_shading(Stage *stage, const Reference *reference, const Image *image, Shade shade,
                    const void *context, float tolerance);

#endif
