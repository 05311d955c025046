/* How far identical runs lie apart, which the samples of one run cannot show. */
#ifndef HARNESS_HISTORY_DRIFT_H
#define HARNESS_HISTORY_DRIFT_H

#include "harness/history/compare.h"

/* One case's figures on one side, as logarithms: one for each run. */
typedef struct Side {
    double *logs;
    int count;
    Summary mean; /* its error is from the intervals within the runs alone */
    double ms;
} Side;

typedef struct Pair {
    const CaseResult *base;
    Side sides[2];
    Clock clock;
    const char *reference; /* if not NULL, the figures are ratios to this driver */
    bool at_floor;
} Pair;

/* Gives for each pair the logarithm of its ratio, with an error that covers the drift; and adds
 * notes on where that comes from. The arena owns the list. */
Summary *drift_changes(Arena *arena, const CompareSpec *spec, const Pair *pairs, int count,
                       Names *notes);

#endif
