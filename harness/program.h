/* The whole program but its workloads, so that tests can run it with others. */
#ifndef HARNESS_PROGRAM_H
#define HARNESS_PROGRAM_H

#include "bench/workload.h"

int program_main(int argc, char **argv, Registry registry);

#endif
