/* Gives a pass everything that it reads besides its vertices. */
#ifndef BENCH_USER_INPUTS_INPUTS_H
#define BENCH_USER_INPUTS_INPUTS_H

#include "bench/user/inputs/supply.h"

/* Gives each of the program's uniforms, samplers, blocks and images a value. It warns of those that
 * get none, and fails the stage where a value does not fit. It leaves the program in use. */
Inputs inputs_create(Stage *stage, const UserProgram *program, const Supply *supply);

/* Puts the program in use, with all that it reads. */
void inputs_bind(const Inputs *inputs);

#endif
