/* What the shaders of the islands workload do, done again on the CPU. */
#ifndef BENCH_INSTANCING_ISLANDS_CHECK_H
#define BENCH_INSTANCING_ISLANDS_CHECK_H

#include "bench/instancing/archipelago.h"
#include "bench/workload.h"

void islands_check(Stage *stage, const Archipelago *scene, const Evidence *evidence);

#endif
