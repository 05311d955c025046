/* An image or a storage buffer: what a shader may write as well as read. */
#ifndef BENCH_USER_INPUTS_STORE_H
#define BENCH_USER_INPUTS_STORE_H

#include "base/random.h"
#include "bench/gl/texture.h"
#include "bench/user/inputs/reflection.h"

typedef struct Store {
    const char *name;
    bool read;    /* as the source suggests */
    bool written; /* as it suggests, or as a frame has shown */
    bool of_floats;

    /* An image, and a copy of how it starts. */
    Texture texture;
    GLuint initial_texture;
    GLenum format;
    GLenum word_type; /* GL_FLOAT, GL_INT or GL_UNSIGNED_INT */

    /* Or a buffer, and the same. Its longest array is what a picture of it shows. */
    GLuint buffer;
    GLuint initial_buffer;
    size_t size_bytes;
    size_t array_offset_bytes;
    size_t array_stride_bytes;
    size_t array_length;
    const ValueType *array_type; /* of the first thing in an element; may be NULL */
    bool open_ended;             /* it has an array without a length */
} Store;

enum {
    MAX_STORES = 32
};

/* Set the first four before the first use. */
typedef struct Stores {
    Family texture;
    Family elements;
    Family data;
    size_t default_elements; /* of an array without a length */

    Store items[MAX_STORES];
    int count;
} Stores;

typedef struct StoreBinding {
    const Store *store;
    GLuint point;
} StoreBinding;

typedef struct StoreBindings {
    StoreBinding images[MAX_STORES]; /* by unit */
    int image_count;
    StoreBinding buffers[MAX_STORES]; /* by binding point */
    int buffer_count;
} StoreBindings;

/* Puts back how it started. */
void store_reset(const Store *store);

/* Its 32-bit words, now or at the start. An image has four a texel. The arena owns them. */
typedef struct Words {
    const uint32_t *items;
    size_t count;
} Words;

Words store_read(Stage *stage, Arena *arena, const Store *store, bool initial);

/* What a store holds at the start. */
typedef enum Filling {
    FILLING_ZERO,
    FILLING_NOISE,  /* floats from 0 to 1; integers below 16, since they may be indices */
    FILLING_MARKER, /* a value that a shader is unlikely to write, so that writing shows */
} Filling;

/* Follows feed.NAME, and warns of a store that is read and has none. */
Filling store_filling(Stage *stage, const UserProgram *program, const Store *store);

/* One word of a filling. */
uint32_t filling_word(Filling filling, bool is_float, Random *random);

#endif
