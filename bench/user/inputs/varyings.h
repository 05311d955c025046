/* Refuses a shader that reads an input which the stage before it does not write. It would run on
 * undefined values, and a compiler may fold those away with all the work that depends on them. */
#ifndef BENCH_USER_INPUTS_VARYINGS_H
#define BENCH_USER_INPUTS_VARYINGS_H

#include "bench/user/passes/user_program.h"

void varyings_verify(Stage *stage, const UserProgram *program);

#endif
