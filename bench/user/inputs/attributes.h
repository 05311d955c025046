/* Feeds a vertex shader's inputs: by feed.NAME, else by name, else by type and location. */
#ifndef BENCH_USER_INPUTS_ATTRIBUTES_H
#define BENCH_USER_INPUTS_ATTRIBUTES_H

#include "bench/user/passes/model.h"
#include "bench/user/passes/user_program.h"

/* Sets up the vertex array in use, or fails the stage over an input that nothing feeds. The mesh's
 * vertices are in the buffer bound to GL_ARRAY_BUFFER. */
void attributes_apply(Stage *stage, const UserProgram *program, const Model *model, Family data);

/* Whether the vertex shader has an input that `data` does not feed. */
bool attributes_need_model(Arena *arena, const UserProgram *program, Family data);

#endif
