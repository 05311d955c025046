/* What the harness gives a workload, and what the workload tells it in return. */
#ifndef BENCH_STAGE_H
#define BENCH_STAGE_H

#include "base/memory.h"

#include <stdbool.h>

typedef enum Status {
    STATUS_OK,
    STATUS_UNSUPPORTED,
    STATUS_WRONG,
    STATUS_CRASHED,
    STATUS_TIMEOUT,
    STATUS_ERROR,
} Status;

/* What one frame does: 65536 "points". */
typedef struct Work {
    const char *unit;
    double per_frame;
} Work;

/* A figure other than time that belongs in the result, such as an error or a count. */
typedef struct Metric {
    const char *name;
    double value;
} Metric;

enum {
    STAGE_MAX_METRICS = 4,
    STAGE_MESSAGE_BYTES = 2048
};

typedef struct Stage {
    /* From the harness. The framebuffer is RGBA8 with 24 bits of depth and 8 of stencil. */
    int width;
    int height;
    unsigned framebuffer;
    unsigned empty_vertex_array;
    Arena *arena; /* lives as long as the workload's state */

    /* From setup. */
    Work work;
    int period;     /* frames after which an animation repeats; starts as 1 */
    bool cpu_bound; /* the cost lies on the CPU by design, so the wall clock is used */

    /* Through the functions below. */
    Metric metrics[STAGE_MAX_METRICS];
    int metric_count;
    Status status;
    char message[STAGE_MESSAGE_BYTES];
} Stage;

/* Fails the case. The first failure is the one kept, so a set-up can run straight through and
 * need only return early where going on would be costly or unsafe. */
void stage_fail(Stage *stage, Status status, const char *format, ...) PRINTF_LIKE(3);
bool stage_ok(const Stage *stage);

/* Records a figure under a constant name such as "rms_error". */
void stage_metric(Stage *stage, const char *name, double value);

#endif
