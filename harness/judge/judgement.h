/* The record of what became of a case in a check, and the exit code that such records make.
 *
 * A zeroed record has no verdict, and fails. A check is green only if something has given each case
 * a verdict, or a reason that excuses it. docs/verdicts.md explains them all. */
#ifndef HARNESS_JUDGE_JUDGEMENT_H
#define HARNESS_JUDGE_JUDGEMENT_H

#include "base/memory.h"
#include "harness/judge/exit_code.h"
#include "harness/stats/estimate.h"

typedef enum Verdict {
    VERDICT_NONE,
    VERDICT_SLOWER,
    VERDICT_FASTER,
    VERDICT_INCONCLUSIVE,
    VERDICT_SAME,
} Verdict;

/* VERDICT_NONE is "inconclusive" too, for a ratio that is shown all the same. */
extern const char *const verdict_names[];

/* Whether it is slower or faster. */
bool verdict_is_change(Verdict verdict);

/* Why there is no verdict. */
typedef enum Reason {
    REASON_NOT_MEASURED,
    REASON_FAILED,
    REASON_LOST,       /* it ran before, and is unsupported now */
    REASON_RATIO_LOST, /* the reference ran it before, and did not now */
    REASON_UNCONFIRMED,
    REASON_NO_INTERVAL,
    REASON_FAILED_BEFORE,
    REASON_MISSING,
    REASON_RESTARTED,
    REASON_TOO_FEW_RUNS,
    REASON_OUTSIDE_WINDOW,
    REASON_AT_FLOOR,
    REASON_UNSUPPORTED,
    REASON_MUTED,
    REASON_COUNT,
} Reason;

typedef struct ReasonTraits {
    const char *key;   /* in JSON */
    const char *words; /* after a count */
    bool is_excuse;    /* a check can pass with it */
} ReasonTraits;

extern const ReasonTraits reasons[REASON_COUNT];

typedef struct Judgement {
    const char *id; /* of a case, or a name in brackets for a mean or a whole run */
    Verdict verdict;
    Reason reason;   /* only without a verdict */
    const char *why; /* a clause without the id; may be NULL if there is a ratio */
    Estimate ratio;  /* of new time to old; NaN if there is none */
} Judgement;

Judgement not_judged(const char *id, Reason reason, const char *why);

/* Whether it has no verdict, and for this reason. */
bool judgement_is(const Judgement *judgement, Reason reason);

/* Whether it has neither a verdict nor an excuse. */
bool judgement_lacks_evidence(const Judgement *judgement);

/* Start with only `arena` set. */
typedef struct Judgements {
    Arena *arena;
    Judgement *items;
    int count;
} Judgements;

void judgements_add(Judgements *judgements, Judgement judgement);

/* The one place where a check's exit code is decided. */
ExitCode judgements_exit_code(const Judgements *judgements);

#endif
