/* A worker's answers about devices. */
#ifndef HARNESS_WORKER_SERVE_DEVICE_H
#define HARNESS_WORKER_SERVE_DEVICE_H

#include "harness/worker/protocol.h"

/* Opens the context that the request names. */
bool context_open_as_asked(const Request *request, Stage *stage);

/* For a request that is about no case. Returns the reply's payload, unless it fails the stage. */
Bytes serve_device(const Request *request, Stage *stage, Reply *reply);

#endif
