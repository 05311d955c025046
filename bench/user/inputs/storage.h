/* Images and storage buffers: what a shader may write as well as read. Programs share those of the
 * same name. */
#ifndef BENCH_USER_INPUTS_STORAGE_H
#define BENCH_USER_INPUTS_STORAGE_H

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

/* Set the first three before the first use. */
typedef struct Stores {
    Family texture;
    Family elements;
    size_t default_elements; /* of an array without a length */

    Store items[MAX_STORES];
    int count;
} Stores;

typedef struct StoreBindings {
    const Store *images[MAX_STORES]; /* by unit */
    int image_count;
    const Store *buffers[MAX_STORES]; /* by binding point */
    int buffer_count;
} StoreBindings;

bool storage_is_image(GLenum type);

/* Makes whichever of the program's images and buffers are not there yet. The program is in use. */
StoreBindings storage_attach(Stage *stage, Stores *stores, const UserProgram *program,
                             Uniforms uniforms);
void storage_bind(const StoreBindings *bindings);

/* The image of floats that has this name, or for NULL the first that is written; or NULL. */
const Store *storage_image(const Stores *stores, const char *name);

/* Puts back how it started. */
void store_reset(const Store *store);

/* Its 32-bit words, now or at the start. An image has four a texel. The arena owns them. */
typedef struct Words {
    const uint32_t *items;
    size_t count;
} Words;

Words store_read(Arena *arena, const Store *store, bool initial);

#endif
