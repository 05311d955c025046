/* What the files behind storage.h share. */
#ifndef BENCH_USER_INPUTS_STORAGE_PARTS_H
#define BENCH_USER_INPUTS_STORAGE_PARTS_H

#include "base/random.h"
#include "bench/user/inputs/storage.h"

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

/* Each fills in a store that has only its name. */
void store_create_image(Stage *stage, const Stores *stores, Store *store,
                        const UserProgram *program, const Uniform *uniform);
void store_create_buffer(Stage *stage, const Stores *stores, Store *store,
                         const UserProgram *program, GLuint block);

/* Each adds what the program does with it to `read` and `written`. */
void store_note_image_use(Arena *arena, Store *store, const UserProgram *program,
                          const Uniform *uniform);
void store_note_buffer_use(Arena *arena, Store *store, const UserProgram *program);

#endif
