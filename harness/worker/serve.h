/* The main function of a worker process. */
#ifndef HARNESS_WORKER_SERVE_H
#define HARNESS_WORKER_SERVE_H

#include "bench/workload.h"

/* Answers the requests of harness/worker/protocol.h until it is told to stop or fails. */
_Noreturn void worker_serve(Registry registry);

#endif
