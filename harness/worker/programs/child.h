/* A command that a worker runs and watches: the user's program, or one of apitrace's. */
#ifndef HARNESS_WORKER_PROGRAMS_CHILD_H
#define HARNESS_WORKER_PROGRAMS_CHILD_H

#include "harness/worker/protocol.h"

#include <sys/types.h>

typedef struct Child {
    /* Set by the caller. */
    Stage *stage; /* which a step that fails has failed */
    const Channel *scheduler;
    double timeout_seconds; /* of each wait */
    bool preparing;     /* the scheduler then hears of a long wait, and leaves the limit to us */
    const char *folder; /* may be NULL */
    Names variables;    /* KEY=VALUE */
    bool one_core;      /* it starts on one */

    const char *name;
    pid_t pid;
    int messages; /* its stderr, and its stdout unless that goes elsewhere; -1 once closed */
    size_t message_bytes;
    Text last_messages;
    int status; /* as wait gives it */
} Child;

/* `output` is a descriptor for its stdout, or -1. Returns false, with errno, if it cannot be run.
 */
bool child_start(Child *child, Names words, int output);

typedef enum ChildEvent {
    CHILD_READABLE,
    CHILD_ENDED, /* and so has all that it started */
    CHILD_SILENT,
    CHILD_FLOODS, /* with messages */
} ChildEvent;

/* Waits for input on a descriptor, which may be -1. The worker leaves if the scheduler goes. */
ChildEvent child_await(Child *child, int descriptor);

/* Fails the stage with what happened, and with its last messages. `when` ends the first sentence.
 */
void child_fail(Child *child, ChildEvent event, const char *when);

#endif
