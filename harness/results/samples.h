/* What a case's turns have measured. */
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

/* One turn, in milliseconds a frame. A time that was not read is 0. */
typedef struct Sample {
    double ms[CLOCK_COUNT];
    double core_speed; /* 0 if it was not watched */
    int process;       /* from 0 */

    /* From further frames, drawn for the purpose. */
    double pass_ms[STAGE_MAX_PASSES];
    double pass_core_speed;

    bool disturbed; /* known only while measuring */
} Sample;

typedef struct Samples {
    int frames; /* in each */
    int count;
    Sample *items;
    Names passes;
    bool passes_finished; /* some were waited for, and not marked by timestamps */
} Samples;

/* The arena owns the readings. A clock gives none unless every sample has a time on it. A pass
 * gives those of the rounds in which passes were timed. */
Readings samples_on_clock(Arena *arena, const Samples *samples, Clock clock);
Readings samples_of_pass(Arena *arena, const Samples *samples, int pass);

/* As a list for each clock. `json` may be NULL for reading. */
void samples_write(cJSON *json, const Samples *samples);
Samples samples_read(const Document *document, const cJSON *json);

/* A time in milliseconds: a number above 0 and below a year. 1 after a problem. */
double time_read(const Document *document, const cJSON *value);

#endif
