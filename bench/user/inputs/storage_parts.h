/* What the files behind storage.h share. */
#ifndef BENCH_USER_INPUTS_STORAGE_PARTS_H
#define BENCH_USER_INPUTS_STORAGE_PARTS_H

#include "bench/user/inputs/store.h"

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
