/* Judges a paper's claim on one run. docs/claims.md states the rules. */
#ifndef HARNESS_REPORT_RUN_VERDICT_H
#define HARNESS_REPORT_RUN_VERDICT_H

#include "harness/report/run/scenario_results.h"

typedef enum ClaimVerdict {
    CLAIM_HOLDS,
    CLAIM_REVERSED,
    CLAIM_NO_DIFFERENCE,
    CLAIM_DOES_NOT_HOLD,
    CLAIM_INCONCLUSIVE,
} ClaimVerdict;

/* The measured ratio beside the published one. */
typedef enum Magnitude {
    MAGNITUDE_NONE, /* there is no published figure */
    MAGNITUDE_AS_PUBLISHED,
    MAGNITUDE_SMALLER,
    MAGNITUDE_LARGER,
    MAGNITUDE_UNCLEAR,
} Magnitude;

/* That of MAGNITUDE_NONE is NULL. */
extern const char *const claim_verdict_names[], *const magnitude_names[];

/* Costs within this factor of each other make no difference. */
#define RATIO_MARGIN 1.10

typedef struct ClaimJudgement {
    ClaimVerdict verdict;
    Estimate measured; /* NaN if there is nothing to judge by */
    const char *note;  /* why not, or why it is inconclusive all the same; may be NULL */
    Magnitude magnitude;
    int processes;      /* the fewest that any of its cases had; 0 for a count */
    const char *caveat; /* why the verdict may not hold on other GPUs; may be NULL */
    double costs[2];    /* of a ratio that was measured: `slower` and `faster` */
} ClaimJudgement;

ClaimJudgement claim_judge(Arena *arena, const Outline *outline, const Claim *claim,
                           const Part *part);

#endif
