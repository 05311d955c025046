/* When a process has given enough samples. */
#ifndef HARNESS_ENGINE_MEASURE_STOPPING_H
#define HARNESS_ENGINE_MEASURE_STOPPING_H

#include "harness/results/run.h"

typedef struct Budget {
    bool quick;
    bool strict;          /* a case with a warning fails */
    double seconds;       /* of sampling, for a case */
    double claim_seconds; /* the same, for one that a claim rests on */
    int processes;        /* for every case; 0 to leave that to the command */
    double precision;     /* of a time or a ratio in one process; 0 to take all the time */
    double timeout_seconds;
} Budget;

enum {
    QUICK_ROUNDS = 3,
    FEWEST_ROUNDS = 3,            /* whatever the budget */
    FEWEST_ROUNDS_OF_SEVERAL = 1, /* the same, in each of several processes */
    PILOT_ROUNDS = 8,             /* that show how many the precision takes */
    FEWEST_PRECISE_ROUNDS = 12,   /* after those */
    LATE_RETAKES = 3,             /* of disturbed rounds, once the budget is spent */
    MAX_ROUNDS = 128,             /* in one process */
};

/* What one process may spend on a case. */
typedef struct Allowance {
    bool quick;
    double seconds;
    int fewest_rounds;
    double precision;
} Allowance;

/* What a group's processes have done so far. */
typedef struct Effort {
    int rounds;      /* all that were taken */
    int good_rounds; /* those of them that nothing disturbed */
    double seconds;  /* in all the rounds, for a case on average */
    int planned;     /* good rounds that the precision takes; 0 to take all the time */
} Effort;

/* How many fresh rounds reach the precision, if the pilot's gave an interval of `margin`; or 0 if
 * the time would end first. To stop when an interval happens to be narrow would spoil it, so the
 * pilot is dropped and the number is kept to. */
int rounds_for_precision(const Allowance *allowance, const Effort *pilot, double margin);

StopReason stop_reason(const Allowance *allowance, const Effort *effort);

#endif
