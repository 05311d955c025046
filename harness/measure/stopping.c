#include "harness/measure/stopping.h"

#include <math.h>

double budget_sample_ms(const Budget *budget)
{
    /* Many short turns cancel drift best, but each has to dwarf a flush and a wait. */
    const double shortest_ms = 15;
    const int turns_wanted = MAX_TURNS / 2;

    return budget->quick ? shortest_ms : fmax(shortest_ms, 1000 * budget->seconds / turns_wanted);
}

int frames_to_fill(double sample_ms, int frames, double ms, int period)
{
    const double most_frames = 1 << 20;
    const double wanted = fmin(frames * sample_ms / fmax(ms, 1e-4), most_frames);

    return period * (int)fmax(1, round(wanted / period));
}

StopReason stop_reason(const Budget *budget, bool claimed, const double *frame_ms, int turns,
                       double timed_seconds)
{
    if (budget->quick)
        return turns >= QUICK_TURNS ? STOP_QUICK : STOP_NOT_YET;
    if (turns < FEWEST_TURNS)
        return STOP_NOT_YET;

    const Estimate estimate = estimate_median(frame_ms, turns);
    const bool precise = fmax(estimate.high - estimate.value, estimate.value - estimate.low) <=
                         budget->precision * estimate.value;
    const bool spent = timed_seconds >= (claimed ? budget->claim_seconds : budget->seconds);

    if (precise && (turns >= FEWEST_PRECISE_TURNS || spent))
        return STOP_PRECISION;
    if (spent)
        return STOP_BUDGET;
    return turns >= MAX_TURNS ? STOP_TURNS : STOP_NOT_YET;
}
