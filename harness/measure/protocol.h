/* What the scheduler and a worker say to each other. Both are the same program, so a message is a
 * struct as it lies in memory, followed by a text.
 *
 *   PROBE   -> a reply with egl_devices; a reply with the device's description as JSON
 *   AUDIT   -> the description again, with the audit
 *
 *   CASE    -> replies that are still_working; a reply with frames, and the work as JSON
 *   SAMPLE  -> a reply with the timing; any number of times
 *   FINISH  -> a reply
 *
 * A reply whose status is not ok has the message as its text, and is the worker's last. */
#ifndef HARNESS_MEASURE_PROTOCOL_H
#define HARNESS_MEASURE_PROTOCOL_H

#include "base/text.h"
#include "bench/stage.h"
#include "harness/device/platform.h"
#include "harness/device/stopwatch.h"

enum {
    WORKER_DESCRIPTOR = 3
};

typedef enum RequestKind {
    REQUEST_PROBE,
    REQUEST_AUDIT,
    REQUEST_CASE, /* its text is JSON: workload, params, folder, and perhaps digest and image */
    REQUEST_SAMPLE,
    REQUEST_FINISH,
} RequestKind;

typedef struct Request {
    RequestKind kind;
    DeviceAddress address;
    bool counts_primitives;
    double sample_ms;
    int frames;
    int core; /* on which the sample starts */
} Request;

typedef struct Reply {
    Status status;
    bool still_working;
    int egl_devices;
    int frames; /* that fill a sample */
    int period;
    bool cpu_bound;
    Timing timing;
} Reply;

/* One end of a connection. Start with only `descriptor` set. */
typedef struct Channel {
    int descriptor;
    Text received;
} Channel;

/* Both return false if the other end has gone. The text is valid until the next receive. */
bool channel_send(const Channel *channel, const void *message, size_t size_bytes, const char *text);
bool channel_receive(Channel *channel, void *message, size_t size_bytes, const char **text);

void channel_close(Channel *channel);

#endif
