/* A worker process, as the scheduler sees it. */
#ifndef HARNESS_MEASURE_PROCESS_H
#define HARNESS_MEASURE_PROCESS_H

#include "base/names.h"
#include "harness/measure/protocol.h"

#include <sys/types.h>

/* A zeroed Process is not running. */
typedef struct Process {
    pid_t pid;
    Channel channel;
    double silent_seconds;
} Process;

/* A reply. A worker's death or silence comes as one too, with a status and a text that says how. */
typedef struct Answer {
    Reply reply;
    const char *text; /* valid until the process's next answer or its stop */
} Answer;

/* Runs this program again as a worker, with KEY=VALUE `variables` added to its environment. It is
 * a new program image, so that LD_LIBRARY_PATH can give it another driver. It dies with its
 * parent. If it cannot be started, its first answer says so. */
void process_start(Process *process, Names variables);

void process_ask(Process *process, const Request *request, const char *text);

/* Waits for the next answer from any of them and returns its index, or -1 on an interrupt. */
int process_await_any(Process *const *processes, int count, double timeout_seconds, Answer *answer);

/* The same for one. An interrupt comes as STATUS_ERROR. */
Answer process_await(Process *process, double timeout_seconds);

size_t process_resident_bytes(const Process *process);

/* Kills and reaps it, if it is running. */
void process_stop(Process *process);

#endif
