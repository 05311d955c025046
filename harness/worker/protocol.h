/* What the scheduler and a worker say to each other, on the worker's standard input and output.
 * Both are the same program, so a message is a struct as it lies in memory, followed by a payload.
 *
 *   LIST     -> a reply with a ListedDevice for each of EGL's
 *   DIAGNOSE -> a reply with "faults" and "installed", as JSON
 *   PROBE    -> a reply with the device's description as JSON
 *   AUDIT    -> the same, with the audit and the floor in the description
 *
 * After any of those, the worker keeps open what it has opened until it is stopped.
 *
 *   CASE    -> replies that are still_working, of which one may carry the checked frame as a PNG;
 *              a reply with the sizes, and as JSON the work, metrics, passes, warnings and
 *              what was counted
 *   SAMPLE  -> a reply with the timing; any number of times
 *   PASSES  -> a reply with pass_ms; likewise
 *   FINISH  -> a reply
 *
 * Until its check is over, a worker may offer a memo, as the payload, or ask for one. It then waits
 * for an empty message, whose payload is the memo or nothing.
 *
 * A reply whose status is not ok has the message as its payload, and is the worker's last. */
#ifndef HARNESS_WORKER_PROTOCOL_H
#define HARNESS_WORKER_PROTOCOL_H

#include "bench/stage.h"
#include "harness/io/file.h"
#include "harness/io/system/cores.h"
#include "harness/worker/device/platform.h"
#include "harness/worker/device/stopwatch.h"

typedef enum RequestKind {
    REQUEST_LIST,
    REQUEST_DIAGNOSE,
    REQUEST_PROBE,
    REQUEST_AUDIT,
    REQUEST_CASE, /* its payload is JSON: workload, params, folder, and perhaps digest and files */
    REQUEST_SAMPLE,
    REQUEST_PASSES,
    REQUEST_FINISH,
} RequestKind;

typedef struct Request {
    RequestKind kind;
    DeviceAddress address;
    bool one_core;   /* the driver is to see one core, and all its threads to keep to `core` */
    int core;        /* on which a sample starts */
    CoreShare share; /* of that core */
    uint64_t configuration; /* which chooses its shader cache */
    double timeout_seconds; /* for a program to draw a frame */
    bool timer_passed;
    bool counts_primitives;
    bool counts_pipeline; /* in the checked frame */
    bool skips_check;
    bool watches_shaders; /* such a worker is not to be timed */
    bool first_process;   /* of its case */
    bool wants_picture;
    bool warms_up;
    int frames;
    PassClock pass_clock;
} Request;

typedef enum MemoNoteKind {
    MEMO_NONE,
    MEMO_WANTED,
    MEMO_OFFERED,
} MemoNoteKind;

typedef struct MemoNote {
    MemoNoteKind kind;
    uint64_t key;
    size_t size_bytes;
} MemoNote;

typedef struct Reply {
    Status status;
    MemoNote memo;
    bool still_working;
    bool says_drawn;         /* the payload is Stage.drawn, and no picture */
    uint64_t driver_stamp;   /* 0 before there is a context */
    uint64_t libraries_hash; /* to a probe or an audit: of all that it has loaded, and from where */
    bool suspended;          /* since the last reply */
    bool reports_shaders; /* to a probe: the driver says something of the shaders that it builds */

    double frame_ms; /* roughly, at the end of the warm-up */
    bool was_warm;   /* before it */
    int period;
    bool cpu_bound;
    bool blank;
    bool uses_compute;
    size_t resident_bytes;
    size_t gpu_bytes;

    Timing timing;
    Usage usage;   /* during the sample; or the last frames of the warm-up */
    double cpu_ms; /* all that it has used for the request */
    double pass_ms[STAGE_MAX_PASSES];
} Reply;

/* A plain stream is all that passes through sudo, a container or ssh, so messages are framed. */
typedef struct ChannelHeader {
    char mark[8];
    uint64_t size_bytes; /* of the message and its payload */
} ChannelHeader;

/* One end of a connection. Start with only the descriptors set. */
typedef struct Channel {
    int input;
    int output;
    Text unread;
    Text payload;
} Channel;

/* Returns false if the other end has gone. */
bool channel_send(const Channel *channel, const void *message, size_t size_bytes, Bytes payload);

Bytes payload_of(const char *text);

/* Waits until something has arrived, and keeps it. Returns false if the other end has gone. */
bool channel_fill(Channel *channel);

/* Takes a message, if a whole one has arrived. The payload is valid until the next is taken.
 * Whatever else is in the stream, such as a wrapper's greeting, goes to stderr. */
bool channel_take(Channel *channel, void *message, size_t size_bytes, Bytes *payload);

/* Fills until it can take. */
bool channel_receive(Channel *channel, void *message, size_t size_bytes, Bytes *payload);

/* Reads the payload of an empty message straight into `data`, with nothing unread before it.
 * Returns false if the other end has gone, or if it has neither `size_bytes` nor none. */
bool channel_receive_into(const Channel *channel, void *data, size_t size_bytes,
                          size_t *received_bytes);

/* A worker's end. From now on whatever the process prints goes to stderr. */
Channel channel_from_standard_streams(void);

void channel_close(Channel *channel);

#endif
