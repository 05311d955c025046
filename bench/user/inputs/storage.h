/* Attaches images and storage buffers to programs, which share those of the same name. */
#ifndef BENCH_USER_INPUTS_STORAGE_H
#define BENCH_USER_INPUTS_STORAGE_H

#include "bench/user/inputs/store.h"

bool storage_is_image(GLenum type);

/* Makes whichever of the program's images and buffers are not there yet. The program is in use. */
StoreBindings storage_attach(Stage *stage, Stores *stores, const UserProgram *program,
                             Uniforms uniforms);
void storage_bind(const StoreBindings *bindings);

/* The image of floats that has this name, or for NULL the first that is written; or NULL. */
const Store *storage_image(const Stores *stores, const char *name);

#endif
