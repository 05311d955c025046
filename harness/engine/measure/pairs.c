#include "harness/engine/measure/pairs.h"

#include "harness/engine/screening/sensitivity.h"
#include "harness/io/system/clock.h"
#include "harness/io/terminal.h"

#include <limits.h>
#include <math.h>

static double charge(Pairs *pairs)
{
    const double before = pairs->counted_until;

    pairs->counted_until = clock_seconds();
    return pairs->counts_pairs ? 1 : pairs->counted_until - before;
}

/* A worker that hangs may not outlast a budget that was asked for, by more than a slow pair would.
 */
static double timeout_within_budget(const Pairs *pairs, int index)
{
    const Screening *screening = &pairs->screening;
    const double grace_seconds = 2 + 3 * screening->cases[index].cost;

    if (pairs->counts_pairs || screening->rules.may_grow)
        return INFINITY;
    return ceil(fmax(screening->rules.budget - screening->spent, grace_seconds));
}

static void note_sides(Pairs *pairs, int index)
{
    PairedSides *item = &pairs->items[index];
    PairedCase *paired = &pairs->screening.cases[index];

    group_summarize(&item->group);
    paired->at_floor = item->sides[0].result.at_floor && item->sides[1].result.at_floor;
    if (pairs->screening.rules.fixed_pairs == 1)
        paired->rounds = measurements_log_ratio(&item->sides[1], &item->sides[0], ALL_PROCESSES);
}

static PairReading measure(void *context, int index)
{
    Pairs *pairs = context;
    PairedSides *item = &pairs->items[index];
    const bool is_first = item->group.processes_done == 0;

    if (is_first && pairs->before_first)
        pairs->before_first(pairs->context, item);
    if (!pairs->counts_pairs)
        pairs->scheduler->progress.end_seconds =
            pairs->counted_until + pairs->screening.rules.budget - pairs->screening.spent;

    FOR_EACH (Measurement, side, item->sides, 2)
        side->timeout_seconds =
            fmin(side->budget->timeout_seconds, timeout_within_budget(pairs, index));

    if (!scheduler_take_process(pairs->scheduler, &item->group))
        return (PairReading){PAIR_STOPPED, NAN, charge(pairs)};
    if (!group_is_alive(&item->group))
        return (PairReading){PAIR_FAILED, NAN, charge(pairs)};

    note_sides(pairs, index);
    if (is_first && pairs->after_first)
        pairs->after_first(pairs->context, item);

    const Summary ratio =
        measurements_log_ratio(&item->sides[1], &item->sides[0], item->group.processes_done - 1);
    return (PairReading){PAIR_MEASURED, ratio.center, charge(pairs)};
}

static void announce(void *context, ScreeningEvent event, double figure)
{
    const Pairs *pairs = context;

    if (event == SCREENING_LACKS_BUDGET && isnan(figure))
        say("Warning: the budget of %g s is too small to screen every case: finding the devices "
            "has "
            "taken all of it.",
            pairs->screening.rules.budget);
    else if (event == SCREENING_LACKS_BUDGET)
        say("Warning: the budget of %g s is too small to screen every case and confirm the "
            "suspects. It takes about --budget %.0f, or fewer cases.",
            pairs->screening.rules.budget, ceil(figure));
    else if (event == SCREENING_GREW_BUDGET)
        say("That budget is too small here, and is now %.0f s. --budget sets a limit.",
            ceil(figure));
    else if (event == SCREENING_NARROWS)
        say("Screening gave a case %.1f pairs of workers on average. The unclear ones get more.",
            figure);
    else
        say("Confirming %.0f %s with fresh pairs.", figure, figure == 1 ? "suspect" : "suspects");
}

double pairs_measure(Pairs *pairs)
{
    Screening *screening = &pairs->screening;
    const int processes = screening->rules.fixed_pairs > 0 ? screening->rules.fixed_pairs : INT_MAX;

    FOR_EACH (PairedSides, item, pairs->items, screening->count)
        item->group = (Group){item->sides, 2, pairs->seconds, processes, .all_or_none = true};

    screening->source = (PairSource){pairs, measure, announce};
    pairs->counted_until = clock_seconds();
    screening_run(screening);
    say_status("");
    return screening->stopped ? 0 : sensitivity_of(screening);
}
