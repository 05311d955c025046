/* Inputs that the user gave no value. */
#ifndef BENCH_USER_INPUTS_UNSET_H
#define BENCH_USER_INPUTS_UNSET_H

#include "bench/stage.h"

/* Warns that something has no value of the user's, and marks the case as lacking values. */
void warn_unset(Stage *stage, const char *warning);

#endif
