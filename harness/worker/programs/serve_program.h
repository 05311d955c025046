/* A case whose frames another program draws: a trace, or a live program. */
#ifndef HARNESS_WORKER_PROGRAMS_SERVE_PROGRAM_H
#define HARNESS_WORKER_PROGRAMS_SERVE_PROGRAM_H

#include "bench/workload.h"
#include "harness/io/json.h"
#include "harness/worker/protocol.h"

/* Answers a REQUEST_CASE, whose payload is `job`, and the requests that follow it. */
void serve_program(Channel *channel, const Request *request, const cJSON *job,
                   const Workload *workload, Arena *arena);

#endif
