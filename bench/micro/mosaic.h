/* A picture made of small triangles, one for each draw call, in which each can be found again.
 * It has a target of its own, so that any number of them fits a frame of any size. */
#ifndef BENCH_MICRO_MOSAIC_H
#define BENCH_MICRO_MOSAIC_H

#include "bench/gl/target.h"

enum {
    MOSAIC_CELL_SIDE = 4 /* pixels; two triangles make a cell */
};

typedef struct Mosaic {
    int triangles;
    int columns;
    int rows;
    int cell_step; /* from one cell that has an area to the next */
    Target target;
    Target poster; /* the size of the frame */
} Mosaic;

/* `triangles` is even. */
Mosaic mosaic_create(Stage *stage, int triangles);

/* Which triangles have an area. With witnesses, a few cells all over the mosaic do, which show that
 * the calls were made at next to no cost in rasterising. */
typedef enum MosaicCover {
    COVER_WITNESSES,
    COVER_ALL,
} MosaicCover;

/* Binds a new vertex array on one vertex buffer: position at location 0, colour at 1, and three
 * vertices a triangle. The other triangles have all their corners in one place. */
void mosaic_store(Stage *stage, Mosaic *mosaic, MosaicCover cover);

/* The pixels that the stored triangles cover. */
int mosaic_pixels(const Mosaic *mosaic);

/* Binds the target, and clears it to black. */
void mosaic_begin(const Mosaic *mosaic);

/* Stretches the target over the poster, and copies the poster to the screen. A plain copy is the
 * cheapest way to fill a frame, so that little but the calls is timed. */
void mosaic_print(const Mosaic *mosaic);
void mosaic_show(const Stage *stage, const Mosaic *mosaic);

/* That every triangle with an area is there, in its colour times `brightness`, and that the rest
 * are black. It notices a difference of a twentieth. */
typedef float (*Brightness)(const void *state, int triangle);
void expect_mosaic(Stage *stage, const Mosaic *mosaic, Brightness brightness, const void *state);

#endif
