#include "bench/micro/blocks.h"

#include <stdbool.h>

enum {
    BLOCK_TEXELS = BLOCK_SIDE * BLOCK_SIDE,
    PART_BYTES = 8, /* a block has one part or two */
    RED = 0,
    GREEN = 1,
    ALPHA = 3
};

typedef struct Block {
    uint8_t *texels[BLOCK_TEXELS];
} Block;

typedef struct Range {
    int low;
    int high;
} Range;

static Range channel_range(const Block *block, int channel)
{
    Range range = {255, 0};

    for (int i = 0; i < BLOCK_TEXELS; i++) {
        const int value = block->texels[i][channel];

        range.low = value < range.low ? value : range.low;
        range.high = value > range.high ? value : range.high;
    }
    return range;
}

/* Of `steps` equal steps along `length`, the one nearest to `distance`. */
static int nearest_step(int distance, int length, int steps)
{
    if (distance <= 0 || length == 0)
        return 0;
    return distance >= length ? steps : (distance * steps + length / 2) / length;
}

static uint8_t value_at(Range range, int step, int steps)
{
    return (uint8_t)(range.low + ((range.high - range.low) * step + steps / 2) / steps);
}

/* Code 0 is the first end and code 1 the second; the rest lie between, from the first on. With the
 * higher end first, no code has a special meaning. Equal ends give code 1 alone, which has none. */
static uint64_t step_code(int step, int steps)
{
    return step == steps ? 0 : step == 0 ? 1 : steps + 1 - step;
}

/* Two ends of 8 bits, then 3 bits a texel. */
static uint64_t encode_channel(const Block *block, int channel)
{
    const Range range = channel_range(block, channel);
    uint64_t bits = range.high | range.low << 8;

    for (int i = 0; i < BLOCK_TEXELS; i++) {
        uint8_t *value = &block->texels[i][channel];
        const int step = nearest_step(*value - range.low, range.high - range.low, 7);

        bits |= step_code(step, 7) << (16 + 3 * i);
        *value = value_at(range, step, 7);
    }
    return bits;
}

static int widened(int value, int width_bits)
{
    return value << (8 - width_bits) | value >> (2 * width_bits - 8);
}

/* Two ends of 5, 6 and 5 bits, which are corners of the colours' bounding box, then 2 bits a
 * texel. */
static uint64_t encode_color(const Block *block)
{
    static const int width_bits[] = {5, 6, 5};
    static const int shifts[] = {11, 5, 0};
    Range ranges[3];
    int length = 0;
    uint64_t bits = 0;

    for (int channel = 0; channel < 3; channel++) {
        const Range exact = channel_range(block, channel);
        const int width = width_bits[channel];
        const int low = exact.low >> (8 - width);
        const int high = exact.high >> (8 - width);

        bits |= ((uint64_t)high | (uint64_t)low << 16) << shifts[channel];
        ranges[channel] = (Range){widened(low, width), widened(high, width)};
        length += ranges[channel].high - ranges[channel].low;
    }

    for (int i = 0; i < BLOCK_TEXELS; i++) {
        uint8_t *texel = block->texels[i];
        int distance = 0;

        for (int channel = 0; channel < 3; channel++)
            distance += texel[channel] - ranges[channel].low;

        const int step = nearest_step(distance, length, 3);
        bits |= step_code(step, 3) << (32 + 2 * i);
        for (int channel = 0; channel < 3; channel++)
            texel[channel] = value_at(ranges[channel], step, 3);
    }
    return bits;
}

static void append_part(Blocks *blocks, uint64_t bits)
{
    for (int i = 0; i < PART_BYTES; i++)
        blocks->bytes[blocks->size_bytes++] = (uint8_t)(bits >> 8 * i);
}

static void append_block(Blocks *blocks, const Block *block, BlockLayout layout)
{
    const bool color = layout == BLOCKS_COLOR || layout == BLOCKS_ALPHA_COLOR;

    if (layout == BLOCKS_ALPHA_COLOR)
        append_part(blocks, encode_channel(block, ALPHA));
    append_part(blocks, color ? encode_color(block) : encode_channel(block, RED));
    if (layout == BLOCKS_RED_GREEN)
        append_part(blocks, encode_channel(block, GREEN));
}

Blocks blocks_encode(Arena *arena, const Image *image, BlockLayout layout)
{
    /* No layout takes more than a byte a texel. */
    Blocks blocks = {.bytes = arena_alloc(arena, image->width, image->height)};

    for (int y = 0; y < image->height; y += BLOCK_SIDE) {
        for (int x = 0; x < image->width; x += BLOCK_SIDE) {
            Block block;

            for (int i = 0; i < BLOCK_TEXELS; i++)
                block.texels[i] = image_pixel(image, x + i % BLOCK_SIDE, y + i / BLOCK_SIDE);
            append_block(&blocks, &block, layout);
        }
    }
    return blocks;
}
