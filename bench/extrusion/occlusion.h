/* Exact shadows on the CPU, by a ray from each probe rather than by volumes. */
#ifndef BENCH_EXTRUSION_OCCLUSION_H
#define BENCH_EXTRUSION_OCCLUSION_H

#include "bench/check/reference.h"

/* For each probe, whether the ray in the unit `direction` leaves the caster further away than
 * `bias`. The caster lies within the unit sphere. The arena owns the result. */
bool *occluded_probes(Arena *arena, const Reference *reference, const Mesh *caster, vec3s direction,
                      float bias);

#endif
