/* A worker process, as the scheduler sees it. */
#ifndef HARNESS_ENGINE_LAUNCH_PROCESS_H
#define HARNESS_ENGINE_LAUNCH_PROCESS_H

#include "base/names.h"
#include "harness/worker/device/chips.h"
#include "harness/worker/protocol.h"

#include <sys/types.h>

/* How workers are started. */
typedef struct Launcher {
    Names variables;  /* KEY=VALUE, added to their environment, behind a wrapper too */
    const char *wrap; /* a shell command, to which the worker's own is appended; or NULL */
    const Chip *chip; /* may be NULL */
    bool second_side; /* B, or a reference */
} Launcher;

/* Differs between launchers whose workers must share nothing that a driver has made. */
uint64_t launcher_configuration(const Launcher *launcher);

/* A zeroed Process is not running. */
typedef struct Process {
    pid_t pid;
    bool wrapped;
    bool runs_program; /* it then gets a moment to end that, before it is killed */
    Channel channel;
    bool has_answered;
    double silent_seconds;
    double watched_until; /* on suspension_clock */

    /* Since it was last asked. */
    bool suspended;
    double worst_late_seconds; /* of our looks at it */
} Process;

/* A reply. A worker's death or silence comes as one too, with a status and a text that says how. */
typedef struct Answer {
    Reply reply;
    Bytes payload; /* valid until the process's next answer or its stop */
} Answer;

/* Runs this program again as a worker. It is a new
 * program image, so that LD_LIBRARY_PATH can give it another driver. It dies with its
 * parent. If it cannot be started, its first answer says so. */
void process_start(Process *process, const Launcher *launcher);

void process_ask(Process *process, const Request *request, const char *text);

/* Waits for the next answer from any of them and returns its index, or -1 on an interrupt. */
int process_await_any(Process *const *processes, int count, double timeout_seconds, Answer *answer);

/* The same for one. An interrupt comes as STATUS_ERROR. */
Answer process_await(Process *process, double timeout_seconds);

/* Asks them all at once for something that is timed, and waits for every answer. Returns how many
 * milliseconds that took. If a suspension fell into it, asks again; should that keep happening, a
 * reply is still marked as suspended. */
double process_ask_timed(Process *const *processes, const Request *requests, int count,
                         double timeout_seconds, Answer *answers);

/* Kills and reaps it, if it is running. */
void process_stop(Process *process);

#endif
