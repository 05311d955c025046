/* For Workload.wipe: zeroes over what the checked frames have left. */
#ifndef BENCH_GL_WIPE_H
#define BENCH_GL_WIPE_H

#include "bench/gl/target.h"

/* By a copy on the GPU, since a driver may move a buffer that the CPU writes to. */
void buffer_wipe(GLuint buffer);

/* Every colour attachment, none of which holds integers. The target stays bound. */
void target_wipe(const Target *target);

#endif
