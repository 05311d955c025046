/* Two sets of times side by side: what `ab` and `compare` both arrive at. */
#ifndef HARNESS_TRACK_COMPARISON_H
#define HARNESS_TRACK_COMPARISON_H

#include "harness/history/history.h"
#include "harness/inspect/shader_changes.h"
#include "harness/measure/pictures.h"
#include "harness/results/clocks.h"
#include "harness/stats/change.h"

typedef struct ComparedCase {
    const char *id;
    Estimate ratio; /* the second side's time over the first's; NaN if there is none */
    double ms[2];
    Clock clock;
    Status status;    /* of the side that has no time, if any */
    const char *note; /* why there is no ratio; otherwise NULL */
    const char *scenario;
    bool at_floor;     /* on both sides, so that a change in its technique could not show */
    bool by_reference; /* the ratio is that of the sides' ratios to their reference */
    double threshold;  /* its own; 0 for the comparison's */
    Names warnings;
    const char *counters; /* how they differ; NULL if they do not */

    /* For `ab`. */
    int processes; /* pairs of them behind the ratio */
    Sampling sampling;
    bool only_screened; /* it had no fresh pairs, and so is neither slower nor faster */
    bool suspected;     /* it looked changed while it was screened */
    bool looked_slower;
    PictureMatch pictures;
} ComparedCase;

/* The geometric mean of some cases' ratios. */
typedef struct ComparedMean {
    const char *scenario; /* NULL for all the cases */
    int case_count;
    Estimate ratio;
    Change verdict;
} ComparedMean;

typedef struct Comparison {
    Arena *arena;
    const char *title;
    const char *side_names[2]; /* "A" and "B", or "Base" and "New" */
    const Environment *environments[2];
    double threshold;
    const History *history; /* for the cases' settings and acceptances; may be NULL */
    Names notes;
    Names warnings;
    ComparedCase *cases;
    int case_count;
    Names added;
    Names removed;
    Names newly_failing; /* each is among the cases too */
    ComparedMean *means; /* that of all the cases, then each scenario's; none if no case counts */
    int mean_count;
    double sensitivity; /* the slowdown of a case that is found 9 times in 10; 0 if there is none */
    ShaderChanges shaders;
    FloorRemedy floor_remedy;
} Comparison;

void comparison_add(Comparison *comparison, ComparedCase compared);

/* Sets what was counted on the two sides of a case against each other. */
void comparison_add_counts(Comparison *comparison, ComparedCase *compared, const CaseResult *first,
                           const CaseResult *second);

/* A case that has no ratio, and why. */
ComparedCase uncompared(const char *id, Status status, const char *note);

Change comparison_verdict(const Comparison *comparison, const ComparedCase *compared);
int comparison_count(const Comparison *comparison, Change change);

/* Whether the second side can no longer do what the first did, and nobody has accepted that.
 * Another device, or other parameters, may well be beyond it. */
bool comparison_has_lost(const Comparison *comparison, const CaseResult *first,
                         const CaseResult *second);

/* Whether a case has an interval, and so could have been found slower. */
bool compared_is_judged(const ComparedCase *compared);
int comparison_count_judged(const Comparison *comparison);

/* Whether the budget ended before a case had an interval, or while it looked slower. */
bool compared_lacks_budget(const ComparedCase *compared);

/* One with a threshold of its own is known to be noisy. */
bool compared_counts_in_mean(const ComparedCase *compared);

/* Gives the mean of the cases that count in this scenario, or in all for NULL, with an interval
 * that misses with probability `alpha`. */
typedef Estimate MeanRatio(void *context, const char *scenario, double alpha);

/* Once all the cases are in. The scenarios' intervals hold together. */
void comparison_add_means(Comparison *comparison, MeanRatio *mean_ratio, void *context);

/* Whether a case, a scenario or the whole is slower, or a shader is over the limit. */
bool comparison_has_regressed(const Comparison *comparison);

/* Says what each side ran on. */
void comparison_note_devices(Comparison *comparison);

#endif
