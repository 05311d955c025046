/* A copy of a trace that ends with the frame which is to be looped. eglretrace loops whatever comes
 * after a trace's last swap but one, and so would loop the teardown of a whole recording.
 *
 * Copies are kept in sm4bench's cache, by the trace's digest, so that one worker makes each. Only
 * that worker reads the user's file. */
#ifndef HARNESS_WORKER_PROGRAMS_TRACE_LOOP_H
#define HARNESS_WORKER_PROGRAMS_TRACE_LOOP_H

#include "harness/worker/programs/child.h"
#include "harness/worker/programs/frame_objects.h"

typedef struct TraceLoop {
    const char *path;
    int frame;      /* its last, from 1 */
    long last_call; /* of that frame */
    long calls;     /* in that frame */
    FrameObjects objects;
} TraceLoop;

/* `tool` is what apitrace's commands are started from, and its stage is failed if there is no copy.
 * `frame` may be 0 for the last. `hash` is the trace_hash that the file has to have. */
TraceLoop trace_loop_of(const Child *tool, const char *path, uint64_t hash, int frame);

/* Starts one of apitrace's programs, or fails the stage. */
bool apitrace_start(Child *child, Names words, int output);

#endif
