/* A program that runs with libsm4bench-preload.so, and draws frames as it is told. */
#ifndef HARNESS_WORKER_PROGRAMS_PRELOADED_H
#define HARNESS_WORKER_PROGRAMS_PRELOADED_H

#include "base/image.h"
#include "harness/preload/orders.h"
#include "harness/worker/programs/child.h"

/* A step that fails has failed the child's stage. The steps after it do nothing. */
typedef struct Preloaded {
    Child child;
    int socket;
    long frames; /* so far */
} Preloaded;

/* Gives the child the variables that bring the library in. It has to come before its start. */
void preloaded_prepare(Preloaded *program, DeviceAddress device);

/* Waits for its first swap, and makes sure that it has the driver of this worker's context. */
void preloaded_connect(Preloaded *program);

Outcome preloaded_order(Preloaded *program, Order order);

/* The same, with the picture that it leaves. `arena` owns that. */
Image preloaded_picture(Preloaded *program, Order order, Arena *arena);

#endif
