/* How many frames make a sample. */
#ifndef HARNESS_ENGINE_MEASURE_SAMPLE_SIZE_H
#define HARNESS_ENGINE_MEASURE_SAMPLE_SIZE_H

#include "harness/engine/measure/group.h"

/* Sizes the samples of the group's ready measurements by their latest readings, unless the sizes
 * that they have will do. Returns whether any has changed.
 *
 * A sample is a whole number of periods. The sides of a case get equally many frames, and in turns
 * so do rivals with like times: a sample's first frame finds the caches cold, and one frame against
 * two reads as 5% on llvmpipe. */
bool samples_resize(Group *group, Sampling sampling);

#endif
