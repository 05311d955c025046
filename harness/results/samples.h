/* What a case's rounds have measured. */
#ifndef HARNESS_RESULTS_SAMPLES_H
#define HARNESS_RESULTS_SAMPLES_H

#include "bench/stage.h"
#include "harness/io/json.h"
#include "harness/stats/readings.h"

typedef enum Clock {
    CLOCK_GPU,
    CLOCK_WALL,
    CLOCK_SUBMIT,
    CLOCK_CPU,
    CLOCK_COUNT,
} Clock;

/* "gpu" and so on, ended by NULL; and "gpu_ms" and so on. */
extern const char *const clock_names[], *const clock_keys[];

typedef enum Sampling {
    SAMPLING_IN_TURNS,
    SAMPLING_AT_ONCE, /* on one core, and each clock ran only while the worker had that */
    SAMPLING_MIXED,   /* some processes in each way */
} Sampling;

/* In the order of the enum, ended by NULL. */
extern const char *const sampling_names[];

/* In milliseconds a frame. A time that was not read is 0. */
typedef struct Sample {
    double ms[CLOCK_COUNT];
    int process;                      /* from 0 */
    double pass_ms[STAGE_MAX_PASSES]; /* from further frames, drawn for the purpose */
    bool disturbed;                   /* known only while measuring */
} Sample;

typedef struct Samples {
    int frames; /* in each */
    int count;
    Sample *items;
    Names passes;
    Sampling sampling;
    bool passes_finished; /* some were waited for, and not marked by timestamps */
    const cJSON *stored;  /* what they were read from, or NULL */
} Samples;

/* The arena owns the readings. A clock gives none unless every sample has a time on it. A pass
 * gives those of the rounds in which passes were timed. */
Readings samples_on_clock(Arena *arena, const Samples *samples, Clock clock);
Readings samples_of_pass(Arena *arena, const Samples *samples, int pass);

/* As a list for each clock. `json` may be NULL for reading. */
void samples_write(cJSON *json, const Samples *samples);
Samples samples_read(const Document *document, const cJSON *json);

#endif
