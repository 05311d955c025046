/* Notices that a process was held still: by SIGSTOP or Ctrl-Z, in a frozen cgroup, or while the
 * machine slept. Clocks run on meanwhile, and what they measured is worthless. */
#ifndef HARNESS_WORKER_SUSPENSION_H
#define HARNESS_WORKER_SUSPENSION_H

#include <poll.h>
#include <stdbool.h>
#include <sys/types.h>

/* To be called before any thread is started. */
void suspension_watch(void);

/* Whether this process has been stopped by a signal since the last call. */
bool suspension_noticed(void);

/* Waits for input as poll does. Returns whether this process was suspended, in whatever way. */
bool suspension_poll(struct pollfd *polls, int count, int wait_ms);

/* Whether another process, or one that it has started, is stopped now. */
bool suspension_holds(pid_t pid);

/* Seconds from an arbitrary start, which go on while the machine sleeps. */
double suspension_clock(void);

#endif
