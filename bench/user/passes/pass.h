/* One of a user's programs, with all that it reads. */
#ifndef BENCH_USER_PASSES_PASS_H
#define BENCH_USER_PASSES_PASS_H

#include "bench/user/inputs/inputs.h"
#include "bench/user/inputs/storage.h"

typedef struct Pass {
    bool present;
    UserProgram program;
    Inputs inputs;
    int index; /* from stage_add_pass */
} Pass;

#endif
