#include "harness/engine/measure/stopping.h"

#include <math.h>

/* Slow frames get only the two rounds that show whether they repeat at all. */
static bool is_enough_for_quick(const Effort *effort)
{
    const double slow_seconds = 0.05;
    return effort->rounds >= (effort->seconds > slow_seconds ? 2 : QUICK_ROUNDS);
}

int rounds_for_precision(const Allowance *allowance, const Effort *pilot, double margin)
{
    /* A few rounds often spread less than many do. */
    const double for_safety = 2;
    const double rounds =
        fmax(ceil(for_safety * pilot->good_rounds * pow(margin / allowance->precision, 2)),
             FEWEST_PRECISE_ROUNDS);
    const double seconds = pilot->seconds * (1 + rounds / pilot->rounds);

    return allowance->precision > 0 && rounds < MAX_ROUNDS && seconds < allowance->seconds
               ? (int)rounds
               : 0;
}

StopReason stop_reason(const Allowance *allowance, const Effort *effort)
{
    /* To the nearest round. */
    const bool spent = effort->seconds * (1 + 0.5 / fmax(effort->rounds, 1)) >= allowance->seconds;
    const bool enough = effort->good_rounds >= allowance->fewest_rounds;

    if (allowance->quick)
        return is_enough_for_quick(effort) ? STOP_QUICK : STOP_NOT_YET;
    if (effort->planned > 0 && effort->good_rounds >= effort->planned)
        return STOP_PRECISION;

    if (spent && (enough || effort->rounds >= allowance->fewest_rounds + LATE_RETAKES))
        return STOP_BUDGET;
    return effort->rounds >= MAX_ROUNDS ? STOP_TURNS : STOP_NOT_YET;
}
