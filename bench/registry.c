#include "bench/registry.h"

/* clang-format off */
#define WORKLOADS(ENTRY) \
    /* Patidar et al., Exploiting the Shader Model 4.0 Architecture */ \
    ENTRY(grid) \
    ENTRY(geometry_image) \
    ENTRY(gs_expand) \
    ENTRY(terrain_cull) \
    ENTRY(texture_array) \
    ENTRY(terrain_deform) \
    ENTRY(shadows) \
    ENTRY(motion_blur) \
    ENTRY(cubemap) \
    ENTRY(balls) \
    ENTRY(bezier) \
    ENTRY(silhouette) \
    ENTRY(load_balance) \
    ENTRY(integer_ops) \
    ENTRY(deformable) \
    /* Blythe, The Direct3D 10 System */ \
    ENTRY(api_cost) \
    ENTRY(shader_switch) \
    ENTRY(constant_access) \
    ENTRY(transfer) \
    ENTRY(read_after_write) \
    ENTRY(early_depth) \
    ENTRY(index_cache) \
    ENTRY(formats) \
    ENTRY(shader_scaling) \
    ENTRY(particles) \
    ENTRY(islands) \
    ENTRY(shadow_volume) \
    ENTRY(displacement) \
    /* NVIDIA's Shader Model 3.0 talks */ \
    ENTRY(instancing) \
    ENTRY(draw_hiding) \
    ENTRY(asteroids) \
    ENTRY(vertex_branch) \
    ENTRY(water) \
    ENTRY(volume_fog) \
    ENTRY(deferred) \
    ENTRY(toksvig) \
    /* Marroquim and Maximo, Introduction to GPU Programming with GLSL */ \
    ENTRY(shading) \
    ENTRY(spikes) \
    ENTRY(texture_access) \
    ENTRY(fetch_latency) \
    /* The user's own */ \
    ENTRY(shader) \
    ENTRY(trace) \
    ENTRY(program)
/* clang-format on */

#define DECLARE(name) extern const Workload name##_workload;
#define ADDRESS(name) &name##_workload,

WORKLOADS(DECLARE)

const Workload *const builtin_workloads[] = {WORKLOADS(ADDRESS) NULL};
