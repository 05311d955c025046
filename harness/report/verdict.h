/* Judges a paper's claim on one run. docs/claims.md states the rules. */
#ifndef HARNESS_REPORT_VERDICT_H
#define HARNESS_REPORT_VERDICT_H

#include "harness/report/chapter.h"

typedef enum ClaimVerdict {
    CLAIM_HOLDS,
    CLAIM_REVERSED,
    CLAIM_NO_DIFFERENCE,
    CLAIM_DOES_NOT_HOLD,
    CLAIM_INCONCLUSIVE,
} ClaimVerdict;

extern const char *const claim_verdict_names[];

typedef struct Judgement {
    ClaimVerdict verdict;
    Estimate measured; /* NaN if there is nothing to judge by */
    const char *note;  /* why not, or why it is inconclusive all the same; may be NULL */
} Judgement;

Judgement claim_judge(Arena *arena, const Outline *outline, const Claim *claim, const Part *part);

#endif
