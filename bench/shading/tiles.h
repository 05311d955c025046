/* A floor of hammered and polished metal tiles that fills the frame and runs into the distance. */
#ifndef BENCH_SHADING_TILES_H
#define BENCH_SHADING_TILES_H

#include "bench/scene/mesh.h"
#include "bench/shading/texels.h"

enum {
    TILES_LEVELS = 9
};

typedef struct Tiles {
    int width; /* of the frame */
    int height;
    float maps_per_unit; /* the eye is one unit above the floor */
    vec3s eye;
    mat4s view_projection;
    mat4s unprojection;

    /* A normal in world space, and in w the share of copper. Each level is the plain mean of the
     * one before, so its normals are shorter the more they disagree. Half floats hold all the
     * values exactly. */
    Texels levels[TILES_LEVELS];
} Tiles;

Tiles tiles_create(Stage *stage, float maps_per_unit);

/* The floor at a place in the window, in pixels. */
Vertex tiles_at(const Tiles *tiles, float x, float y);

/* Two triangles, each over half of the frame. */
Mesh tiles_mesh(Arena *arena, const Tiles *tiles);

/* The mipmap level that a pixel asks for, and the trilinear sample at such a level. */
float tiles_level(const Tiles *tiles, float x, float y);
vec4s tiles_sample(const Tiles *tiles, vec2s uv, float level);

#endif
