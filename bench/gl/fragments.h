/* Counts the fragments that pass the depth test, which OpenGL ES has no query for. Each adds one to
 * its pixel's stencil value, and a target without depth and stencil is lent them. The frame may not
 * use the stencil test itself, nor the depth test without a depth buffer, nor layered targets, and
 * it has to bind each with target_bind. */
#ifndef BENCH_GL_FRAGMENTS_H
#define BENCH_GL_FRAGMENTS_H

#include "bench/gl/target.h"
#include "bench/stage.h"

#include <stdint.h>

enum {
    MOST_FRAGMENTS_A_PIXEL = 255
};

/* What a pixel's count does beyond that, within one binding of a target. */
typedef enum Overflow {
    OVERFLOW_STAYS,
    OVERFLOW_WRAPS,
} Overflow;

/* Allocates now what a target without depth will be lent. A workload that never binds its textures
 * again calls this before it draws, since virgl loses a bound texture when storage is allocated. */
void fragments_prepare(const Target *target);

void fragments_begin(Stage *stage, Overflow overflow);
uint64_t fragments_end(void);
bool fragments_are_counted(void);

#endif
