/* How a comparison spends its budget: screen, then confirm.
 *
 * Every case gets a few pairs of workers, a cheap one more than a costly one. Each further pair
 * goes to the case that is most likely to have changed, for its cost. Those that then look changed
 * are the suspects, and get a number of fresh pairs that is fixed beforehand. This knows nothing of
 * workers, so that tests and sensitivity.h can run it on made-up ones. */
#ifndef HARNESS_ENGINE_SCREENING_SCREENING_H
#define HARNESS_ENGINE_SCREENING_SCREENING_H

#include "base/random.h"
#include "harness/engine/screening/paired.h"
#include "harness/results/run.h"

typedef enum PairOutcome {
    PAIR_MEASURED,
    PAIR_FAILED,  /* the case gets no more */
    PAIR_STOPPED, /* and neither does any other */
} PairOutcome;

typedef struct PairReading {
    PairOutcome outcome;
    double log_ratio;
    double cost; /* in the budget's unit */
} PairReading;

typedef enum ScreeningEvent {
    SCREENING_LACKS_BUDGET, /* the figure is one that would do, or NaN */
    SCREENING_GREW_BUDGET,  /* the figure is the new budget */
    SCREENING_NARROWS,      /* the figure is how many pairs a case has had, on average */
    SCREENING_CONFIRMS,     /* the figure is the number of suspects */
} ScreeningEvent;

typedef struct PairSource {
    void *context;
    PairReading (*measure)(void *context, int index);
    void (*announce)(void *context, ScreeningEvent event, double figure); /* may be NULL */
} PairSource;

typedef struct ScreeningRules {
    double budget;    /* in seconds or in pairs */
    bool may_grow;    /* nobody asked for that budget, and it is raised if it is too small */
    double precision; /* no interval is planned to be closer; a fraction above 0 */
    bool every_ratio; /* is wanted, so that a handful of cases are all confirmed */
    int fixed_pairs;  /* if above 0, every case gets that many, and nothing is screened */
} ScreeningRules;

/* With the precision that suits the threshold. */
ScreeningRules screening_rules(double budget, double threshold);

/* Cases may come with screened pairs, and `spent` with what those took. */
typedef struct Screening {
    Arena *arena;
    PairedCase *cases;
    int count;
    ScreeningRules rules;
    PairSource source;
    double spent;
    Random random;
    bool stopped;
} Screening;

/* Measures, and leaves each case its judgement. */
void screening_run(Screening *screening);

/* The part of that which follows the screened pairs. */
void screening_follow_up(Screening *screening);

/* What a run keeps of a case that has a ratio. The arena owns its list. */
ReferenceRatio reference_ratio_of(Arena *arena, const PairedCase *paired);

#endif
