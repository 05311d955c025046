#include "bench/registry.h"

#define WORKLOAD(name) extern const Workload name##_workload;
#include "workloads.inc"
#undef WORKLOAD

const Workload *const builtin_workloads[] = {
#define WORKLOAD(name) &name##_workload,
#include "workloads.inc"
    NULL,
};
