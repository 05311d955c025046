/* Block compression, which keeps each 4x4 texels as two end values and a choice between them. */
#ifndef BENCH_MICRO_BLOCKS_H
#define BENCH_MICRO_BLOCKS_H

#include "base/image.h"

enum {
    BLOCK_SIDE = 4
};

typedef enum BlockLayout {
    BLOCKS_NONE,
    BLOCKS_COLOR,       /* BC1, or DXT1 */
    BLOCKS_ALPHA_COLOR, /* BC3, or DXT5 */
    BLOCKS_RED,         /* BC4, or RGTC1 */
    BLOCKS_RED_GREEN,   /* BC5, or RGTC2 */
} BlockLayout;

typedef struct Blocks {
    uint8_t *bytes;
    int size_bytes;
} Blocks;

/* Compresses an image whose sides are multiples of BLOCK_SIDE, and replaces the channels that it
 * stored with what they decode to. The arena owns the bytes. */
Blocks blocks_encode(Arena *arena, const Image *image, BlockLayout layout);

#endif
