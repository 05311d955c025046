/* What the harness gives a workload, and what the workload tells it in return. */
#ifndef BENCH_STAGE_H
#define BENCH_STAGE_H

#include "base/names.h"
#include "bench/shader_kind.h"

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
    STAGE_MAX_METRICS = 12,
    STAGE_MAX_PASSES = 8,
    STAGE_MESSAGE_BYTES = 2048
};

/* Told where each pass of a frame begins, in the samples that time the passes. */
typedef struct PassListener {
    void (*begin)(void *context, int pass);
    void *context;
} PassListener;

/* Told of each program as it is built, where shaders are inspected. */
typedef struct ProgramListener {
    void (*attached)(unsigned program, ShaderKind kind, const char *name);
    void (*linked)(unsigned program);
} ProgramListener;

typedef struct Stage {
    /* From the harness. The framebuffer is RGBA8 with 24 bits of depth and 8 of stencil. */
    const char *workload_name;
    int width;
    int height;
    unsigned framebuffer;
    unsigned empty_vertex_array;
    unsigned copy_framebuffer; /* the harness reads the frame through it */
    Arena *arena;              /* lives as long as the workload's state */
    PassListener pass_listener;
    const ProgramListener *program_listener; /* may be NULL */
    bool draws_nothing; /* the GPU is not there, so what is read back from it means nothing */

    /* From setup. */
    Work work;
    const char *drawn;     /* what a frame draws, where the user may not know; or NULL */
    int period;            /* frames after which an animation repeats; starts as 1 */
    bool cpu_bound;        /* the cost lies on the CPU by design, so the wall clock is used */
    bool uses_compute;     /* a frame has a compute pass */
    bool counts_fragments; /* the check looks at Evidence.fragments */

    /* From setup or check. A claim on cases that have both is inconclusive. */
    bool lacks_values; /* a shader reads inputs that nothing has set */
    bool flat_frame;   /* the frame is of one colour */

    /* From check: frames may rightly differ, so check_timed judges their pictures. */
    bool picture_may_vary;

    /* Through the functions below. */
    Names passes;
    Names warnings;
    Metric metrics[STAGE_MAX_METRICS];
    int metric_count;
    Status status;
    char message[STAGE_MESSAGE_BYTES];
} Stage;

/* Fails the case. The first failure is the one kept, so a set-up can run straight through and
 * need only return early where going on would be costly or unsafe. */
void stage_fail(Stage *stage, Status status, const char *format, ...) PRINTF_LIKE(3);
bool stage_ok(const Stage *stage);

/* Says why the case's figure may not mean what it seems to. The case stays ok. */
void stage_warn(Stage *stage, const char *format, ...) PRINTF_LIKE(2);

/* Records a figure under a constant name such as "rms_error". One that ends in "_ms" is a time:
 * each process gives a value, and the result has their median. */
void stage_metric(Stage *stage, const char *name, double value);
bool metric_is_time(const char *name);

/* For setup: names the next pass of a frame, as "shadow-maps", and returns its index. */
int stage_add_pass(Stage *stage, const char *name);

/* For frame: what follows belongs to this pass, until the next call. What comes before a frame's
 * first call belongs to pass 0. In an ordinary sample it does nothing. */
void stage_begin_pass(const Stage *stage, int pass);

#endif
