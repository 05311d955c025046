#ifndef BENCH_REGISTRY_H
#define BENCH_REGISTRY_H

#include "bench/workload.h"

/* Every built-in workload, ended by NULL. */
extern const Workload *const builtin_workloads[];

#endif
