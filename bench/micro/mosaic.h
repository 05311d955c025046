/* A picture made of small triangles, one for each draw call, in which each can be found again.
 * It has a target of its own, so that any number of them fits a frame of any size. */
#ifndef BENCH_MICRO_MOSAIC_H
#define BENCH_MICRO_MOSAIC_H

#include "bench/gl/target.h"

enum {
    MOSAIC_CELL_SIDE = 4, /* pixels; two triangles make a cell */
    MOSAIC_TRIANGLE_PIXELS = MOSAIC_CELL_SIDE * MOSAIC_CELL_SIDE / 2
};

typedef struct Mosaic {
    int triangles;
    int columns;
    int rows;
    Target target;
    Target poster; /* the size of the frame */
} Mosaic;

/* `triangles` is even. */
Mosaic mosaic_create(Stage *stage, int triangles);

/* Binds a new vertex array on one vertex buffer: position at location 0, colour at 1, and three
 * vertices a triangle. Degenerate triangles have all their corners in one place. */
void mosaic_store(Stage *stage, const Mosaic *mosaic, bool degenerate);

/* Stretches the target over the poster, and copies the poster to the screen. A plain copy is the
 * cheapest way to fill a frame, so that little but the calls is timed. */
void mosaic_print(const Mosaic *mosaic);
void mosaic_show(const Stage *stage, const Mosaic *mosaic);

/* That every triangle is there: the even ones in their colour, the odd ones in theirs times
 * `odd_brightness`. It notices a difference of a twentieth. */
void expect_mosaic(Stage *stage, const Mosaic *mosaic, float odd_brightness);

#endif
