/* The parameters of the workload `shader`. docs/shaders.md explains them. */
#ifndef BENCH_USER_SETTINGS_H
#define BENCH_USER_SETTINGS_H

#include "bench/scene/mesh.h"
#include "bench/user/dialects/dialect.h"

typedef enum Draw {
    DRAW_FULLSCREEN,
    DRAW_GRID,
    DRAW_POINTS,
    DRAW_SPHERE,
    DRAW_TORUS,
    DRAW_KNOT,
    DRAW_TEAPOT,
} Draw;

typedef enum PatchShape {
    PATCH_AUTO,
    PATCH_POINT,
    PATCH_EDGE,
    PATCH_TRIANGLE,
    PATCH_QUAD_ROWS,
    PATCH_QUAD_RING,
    PATCH_BICUBIC,
} PatchShape;

typedef enum Primitive {
    PRIMITIVE_AUTO,
    PRIMITIVE_POINTS,
    PRIMITIVE_LINES,
    PRIMITIVE_TRIANGLES,
    PRIMITIVE_TRIANGLE_STRIP,
} Primitive;

typedef enum Blend {
    BLEND_AUTO,
    BLEND_NONE,
    BLEND_ALPHA,
    BLEND_ADD,
} Blend;

typedef enum Cull {
    CULL_NONE,
    CULL_BACK,
    CULL_FRONT,
} Cull;

typedef struct Settings {
    const SourceFile *files[SHADER_KINDS];
    const SourceFile *common;
    const SourceFile *buffers[SHADERTOY_TARGETS];
    const Shadertoy *shadertoy;

    Draw draw;
    const Mesh *mesh;
    int size;
    int vertices;
    Primitive primitive;
    int instances;
    const DeepImage *heightmap;
    PatchShape patch;
    int tess_level;
    int groups[3];

    Blend blend;
    Cull cull;
    bool depth_test;
    int msaa;

    Family define;
    Family uniform;
    Family texture;
    Family feed;
    Family elements;
    Family data;
    Filter filter;
    Wrap wrap;
    int frame;
    bool guess_lighting;
    bool compile_time;
} Settings;

extern const Param shader_params[];

/* The parameter for each stage's file, and for each buffer's. */
const char *settings_file_key(ShaderKind kind);
const char *settings_buffer_key(int buffer);

const char *settings_draw_name(Draw draw);

/* Says why they do not go together, or returns NULL. */
const char *settings_objection(const Settings *settings);

#endif
