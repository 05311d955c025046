/* Stores a mesh as the primitives that the first stage after the vertex shader takes. */
#ifndef BENCH_USER_PASSES_PRIMITIVES_H
#define BENCH_USER_PASSES_PRIMITIVES_H

#include "bench/user/inputs/store.h"
#include "bench/user/passes/model.h"
#include "bench/user/passes/user_program.h"

/* Fills in the model's `stored` and `primitive_count`, and feeds the program's attributes. It
 * fails the stage if the model cannot be drawn as those primitives. The program has to have its
 * stores already. */
void primitives_upload(Stage *stage, Model *model, const UserProgram *program,
                       const Settings *settings, const Stores *stores);

#endif
