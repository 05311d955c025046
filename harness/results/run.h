/* A run's results in memory. docs/results.md describes them on disk. */
#ifndef HARNESS_RESULTS_RUN_H
#define HARNESS_RESULTS_RUN_H

#include "base/map.h"
#include "bench/stage.h"
#include "harness/io/json.h"
#include "harness/results/inspect/inspection.h"
#include "harness/results/samples.h"

enum {
    RESULT_FORMAT = 1,
    MAX_RESULT_BYTES = 64 * MEBIBYTE
};

typedef enum StopReason {
    STOP_NOT_YET,
    STOP_PRECISION,
    STOP_BUDGET,
    STOP_QUICK,
    STOP_TURNS,
} StopReason;

/* In the order of their enums, ended by NULL. */
extern const char *const status_names[], *const stop_names[];

/* What makes the times of two cases comparable. */
typedef struct CaseIdentity {
    const char *id;
    const char *workload;
    int revision;
    const cJSON *params;
    const cJSON *defaulted; /* list of keys; may be NULL */
    const char *digest;     /* of the user's files; may be NULL */
    const cJSON *files;     /* the digest of each, by its name; NULL from older releases */
} CaseIdentity;

/* The case's time over that of the same case on the reference driver. */
typedef struct ReferenceRatio {
    Estimate ratio;
    int processes;    /* pairs of them; 0 if there is no ratio */
    bool rechecked;   /* it was a suspect, and the ratio is that of its fresh pairs alone */
    double raw_ratio; /* equals the ratio, but in a release that corrected that; 0 if unknown */

    Figures screened; /* the pairs that it got whatever they read; release 1.1.0 kept none */
    Figures fresh;    /* those that it was rechecked on; releases up to 1.2.0 kept none */
    bool unconfirmed; /* it looked slower or lost its reference, and had too few fresh pairs */
    Summary summary;  /* of the logarithms behind `ratio` */
} ReferenceRatio;

/* Rounds during which something else took the machine. */
typedef struct DisturbedRounds {
    int retaken;
    int kept; /* for want of time to take them again */
} DisturbedRounds;

typedef struct CaseResult {
    CaseIdentity identity;
    const char *scenario;
    Status status;
    const char *message; /* unless ok */
    const char *image;   /* the checked frame, named from the run's folder; may be NULL */
    Names warnings;

    /* The rest is for a case that is ok. */
    Clock clock;
    const char *clock_reason; /* why not the timer query; may be NULL */
    Estimate frame_ms;
    double median_ms[CLOCK_COUNT];      /* NaN where unknown */
    Estimate pass_ms[STAGE_MAX_PASSES]; /* for each of samples.passes; 0 if it was not timed */
    Work work;
    bool at_floor; /* too near the cost of an empty frame to show its technique */
    bool blank;    /* its shader lacks values, and its frame is of one colour */
    bool uses_compute;
    double gpu_bytes; /* that it allocated; 0 if unknown */
    Inspection inspection;
    const cJSON *metrics;
    const cJSON *metric_samples; /* for each metric that is a time, a value a process; or NULL */
    int processes;
    DisturbedRounds disturbed;
    ReferenceRatio reference;
    double timed_seconds;
    StopReason stop;
    const char *group; /* cases with the same took sample i in the same round; may be NULL */
    Samples samples;
} CaseResult;

typedef struct Environment {
    const cJSON *json; /* all of it */
    const char *renderer;
    const char *gl_version;
    const char *cpu;
    const char *host; /* may be NULL */
    int cores;
    double cpu_ghz; /* NaN if unknown */
    bool software;
    bool es;
    const char *chip; /* the GPU is not there, and nothing is drawn; NULL otherwise */
    bool steady;
    double floor_ms[CLOCK_COUNT]; /* an empty, flushed frame; 0 where unknown */
    double finished_floor_ms;     /* the same, waited for, on the wall clock */
    double context_seconds;       /* that a worker takes to open the device; 0 if unknown */
    double compute_over_fragment; /* the speed of arithmetic in those shaders; NaN if unknown */
    bool timer_passed;
    const char *timer_reason;
} Environment;

typedef struct Run {
    Arena *arena;
    const char *path;   /* of results.json */
    const char *folder; /* that holds it */
    const char *id;
    const char *label; /* may be NULL */
    const char *date;
    const char *tool_version;
    const cJSON *command;
    const cJSON *settings;
    bool complete;
    int shard; /* 0 if it is not one */
    int shard_count;
    const char *shard_plan; /* the same in all the shards of one command; may be NULL */
    double wall_seconds;
    Environment environment;
    const cJSON *reference; /* the reference driver's environment; may be NULL */
    const cJSON *gpu_state; /* its clock and temperature; may be NULL */
    const cJSON *parts;     /* of a merged run: where each was measured; may be NULL */
    double sensitivity;     /* the slowdown that would be found 9 times in 10; 0 if unknown */
    Names warnings;
    const cJSON *scenarios; /* list; may be NULL */
    Document document;      /* if it was read */

    CaseResult *cases;
    int case_count;
    Map index;
} Run;

/* An empty run that is to be saved in `folder`. The arena owns it. */
Run *run_create(Arena *arena, const char *folder);

/* Returns false if the run has that id already. */
bool run_add(Run *run, const CaseResult *result);
const CaseResult *run_find(const Run *run, const char *id);

/* Among a run's scenarios, or NULL. */
const cJSON *scenario_named(const cJSON *scenarios, const char *name);

/* Whether a gl_version is one of OpenGL ES. That is all that a history keeps of the API. */
bool version_is_es(const char *gl_version);

/* Neither a software renderer nor a chip, whose work is all the CPU's. */
bool environment_has_gpu(const Environment *environment);

/* One of its workload's, or else of its inspection. NaN if it has none of that name. */
double case_metric(const CaseResult *result, const char *name);

/* Whether it was wrong, crashed, timed out or failed. */
bool status_is_failure(Status status);
int run_failure_count(const Run *run);

/* Where a case's checked frame lies, from the run's folder. */
const char *frame_file(Arena *arena, const char *id);

/* NULL if two cases can be compared; otherwise the name of what differs. A parameter that only one
 * of them knows makes no difference while it has its default. Nor does what is in their files: an
 * edit is what its author wants to compare. */
const char *identity_difference(const CaseIdentity *first, const CaseIdentity *second);

/* "sea.glsl, noise.png"; NULL if their files are the same. */
const char *identity_changed_files(Arena *arena, const CaseIdentity *first,
                                   const CaseIdentity *second);

/* In how many rounds both cases gave a sample; 0 if they were not measured together. */
int shared_rounds(const CaseResult *first, const CaseResult *second);

#endif
