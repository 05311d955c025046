/* The scenes of the layered workloads. Each is one mesh, so that a pass is one draw call in every
 * technique. The meshes are tinted: uv.x of a vertex is the number of its colour. */
#ifndef BENCH_LAYERED_TINTED_H
#define BENCH_LAYERED_TINTED_H

#include "bench/check/reference.h"
#include "bench/layered/culling.h"

/* The still life lies within this distance of the origin. */
#define STILL_LIFE_RADIUS 2.5f

/* The room reaches this far from the origin along x and z, and less far along y. */
#define ROOM_REACH 6.0f

/* Any mesh, changed in place to be of one colour. */
Mesh tinted_plain(Mesh mesh);

/* Each has about that many triangles, and the arena owns it. */

/* A teapot in several colours, within the unit sphere. */
Mesh tinted_teapot(Arena *arena, int triangles);

/* A teapot and some smaller things, on a round table whose top is at y = 0. */
Mesh tinted_still_life(Arena *arena, int triangles);

/* A tiled room, with a ring of knots that leaves the unit sphere free. */
Mesh tinted_room(Arena *arena, int triangles);

/* The six sides and the knots of such a room. */
MeshParts tinted_room_parts(Arena *arena, const Mesh *room);

/* Sets the uniform of tinted.glsl. */
void tinted_load_colors(GLuint program);

/* The colour of a probe of a tinted mesh: before lighting, and as tinted.frag draws it. */
vec3s tinted_albedo(const Probe *probe);
vec3s tinted_sunlit(const Probe *probe);

#endif
