/* Where this process runs, and what it gets of the machine.
 *
 * A thread tends to wake on the core where it last ran, so each worker would keep to one. Cores
 * differ: by design on a hybrid CPU, and by their neighbours in a virtual machine. */
#ifndef HARNESS_IO_SYSTEM_CORES_H
#define HARNESS_IO_SYSTEM_CORES_H

#include <sched.h>
#include <stddef.h>

/* Those that the process could use before any of the calls below. They ignore any other core. */
cpu_set_t cores_allowed(void);

/* For a process that was started on fewer than its parent has. */
void cores_allow(cpu_set_t cores);

/* The one with the highest rating, which differs on a hybrid CPU; among equals the present one. It
 * is not `avoided`, unless there is no other. */
int core_best(int avoided);

/* Keeps this thread to one core, with the threads that it starts; and frees it again. */
void core_hold(int core);
void core_release(void);

/* What a thread gets of a core that others want too. */
typedef struct CoreShare {
    int slice_ms; /* 0 for the kernel's own. Linux ignores it before 6.12 */
    int niceness; /* above that with which the process began */
} CoreShare;

/* Keeps every thread of the process to one core. */
void core_hold_all_threads(int core, CoreShare share);

/* Moves this thread to a core and leaves it free to move on. */
void core_move_to(int core);

/* What all the process's threads have done with their time. */
typedef struct Usage {
    double wall_ms;
    double cpu_ms;
    double waited_ms; /* ready to run, without a core; 0 if Linux does not say */
    long blocks;      /* how often one gave up its core, to sleep or to wait for something */
    long page_faults;
} Usage;

/* From an arbitrary start; and since such a reading. */
Usage usage_now(void);
Usage usage_since(Usage start);

/* Waits until no other thread of the process has work, or for two seconds. */
void threads_await_idle(void);

/* 0 if unknown. */
size_t resident_bytes(void);

#endif
