/* A worker's side of its talk with the scheduler. */
#ifndef HARNESS_WORKER_REPLIES_H
#define HARNESS_WORKER_REPLIES_H

#include "base/image.h"
#include "harness/results/inspect/inspection.h"
#include "harness/worker/protocol.h"

/* Ends the worker and all that it has started, without the driver's exit handlers, which can only
 * fail. */
_Noreturn void worker_leave(void);

/* Leaves if the scheduler has gone. */
Request next_request(Channel *channel, Bytes *payload);

/* If the stage has failed, it sends the message in place of the payload, and leaves. */
void answer(const Channel *channel, const Stage *stage, Reply reply, Bytes payload);

/* Restarts the scheduler's time limit. */
void answer_still_working(const Channel *channel, const Stage *stage);

void send_picture(const Channel *channel, const Image *picture);

/* The payload of the reply that ends a case's preparation. */
Bytes describe_work(const Stage *stage, const Inspection *inspection);

#endif
