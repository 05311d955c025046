/* What a worker and its program say to each other.
 *
 * The worker starts the program with libsm4bench-preload.so. At its first swap, the program
 * connects to the worker and sends an Outcome, followed by the paths of its libraries. From then on
 * it waits inside a swap for an Order, draws so many frames, and answers with an Outcome. */
#ifndef HARNESS_PRELOAD_ORDERS_H
#define HARNESS_PRELOAD_ORDERS_H

#include "harness/io/system/cores.h"
#include "harness/results/inspect/inspection.h"
#include "harness/worker/device/stopwatch.h"

/* The name of the worker's abstract socket. */
#define PRELOAD_SOCKET_VARIABLE "SM4BENCH_PRELOAD_SOCKET"

/* If set, the index of the EGL device that stands in for a display without windows. */
#define PRELOAD_DEVICE_VARIABLE "SM4BENCH_PRELOAD_DEVICE"

/* If set, the program's clock goes by its frames. */
#define PRELOAD_CLOCK_VARIABLE "SM4BENCH_PRELOAD_CLOCK"

enum {
    ANY_CORE = -1,
    RENDERER_BYTES = 256,
};

/* With which a window is wiped. */
static const uint8_t wipe_color[3] = {255, 0, 255};

typedef struct Order {
    int frames;       /* may be 0 */
    bool plays;       /* swaps are real and the clock moves. Otherwise a swap is a flush */
    bool wipes;       /* the window, before the first frame */
    bool awaits_idle; /* of the driver's other threads, likewise */
    bool timestamps;  /* are taken before and after the frames */
    bool counts;      /* the pipeline's work */
    bool picture;     /* of the last frame follows the outcome, as RGBA */

    cpu_set_t allowed;
    int core;
    bool one_core;
    CoreShare share;
} Order;

typedef struct Outcome {
    size_t payload_bytes;
    char renderer[RENDERER_BYTES]; /* in the first */
    Timing timing;
    Usage usage;
    double slept_ms; /* in the program's own calls to sleep */
    size_t resident_bytes;
    int width; /* of the picture */
    int height;
    bool has_several_contexts; /* in use since its first swap */
    bool counted;
    double counters[COUNTER_COUNT];
} Outcome;

#endif
