#include "harness/track/drift.h"

#include "harness/results/machine.h"
#include "harness/stats/distribution.h"
#include "harness/stats/steps.h"

#include <math.h>

enum {
    FEWEST_IN_HISTORY = 8,
    FEWEST_IN_SUITE = 8
};

typedef enum DriftSource {
    DRIFT_GIVEN,
    DRIFT_HISTORY,
    DRIFT_REPEATS,
    DRIFT_SUITE,
    DRIFT_DEFAULT,
    DRIFT_SOURCES,
} DriftSource;

/* What all the cases together show: one case's drift may be small by luck, and its runs are too few
 * to have met a spike. */
typedef struct SuiteDrift {
    double typical_between_repeats;
    Drift across_suite;
    Spikes spikes[DRIFT_SOURCES];
} SuiteDrift;

static Drift drift_between_repeats(const Pair *pair)
{
    const int degrees = pair->sides[0].count + pair->sides[1].count - 2;
    double squares = 0;

    FOR_EACH (const Side, side, pair->sides, 2) {
        if (side->count > 1)
            squares += pow(deviation_of(side->logs, side->count), 2) * (side->count - 1);
    }
    return (Drift){degrees ? sqrt(squares / degrees) : 0, degrees};
}

static const TimeSeries *series_of(Arena *arena, const CompareSpec *spec, const Pair *pair)
{
    if (!spec->history)
        return NULL;

    const char *device = device_name(arena, &spec->sides[0].items[0]->environment);
    const TimeSeries *series =
        history_find(spec->history, (SeriesKey){history_device(spec->history, device),
                                                &pair->base->identity, pair->clock, pair->reference,
                                                pair->base->samples.sampling != SAMPLING_IN_TURNS});
    return series && series->count >= FEWEST_IN_HISTORY ? series : NULL;
}

/* The standard deviation of one of two normal values, from the median distance between them. */
static double deviation_from_distances(const double *distances, int count)
{
    return median_of(distances, count) / (normal_critical(0.5) * M_SQRT2);
}

/* A spike shows as a distance between two repeats, whichever of them has it. */
static void gather_repeats(Arena *arena, const Pair *pairs, int count, SuiteDrift *suite)
{
    double *distances = NULL;
    double squares = 0;
    int distance_count = 0;
    int estimates = 0;

    FOR_EACH (const Pair, pair, pairs, count) {
        squares += pow(drift_between_repeats(pair).deviation, 2);
        estimates += drift_between_repeats(pair).degrees > 0;
        FOR_EACH (const Side, side, pair->sides, 2) {
            for (int i = 1; i < side->count; i++)
                *ARENA_PUSH(arena, distances, distance_count) =
                    fabs(side->logs[i] - side->logs[i - 1]);
        }
    }

    suite->typical_between_repeats = estimates ? sqrt(squares / estimates) : 0;
    const double deviation =
        distance_count ? deviation_from_distances(distances, distance_count) : 0;
    for (int i = 0; distance_count >= FEWEST_IN_SUITE && i < distance_count; i++)
        spikes_offer(&suite->spikes[DRIFT_REPEATS], distances[i], M_SQRT2 * deviation);
}

/* A reference cancels the machine's drift, and leaves the luck of the processes. As long as most
 * cases have not changed, their changes show how large that is. */
static Drift drift_across_suite(Arena *arena, const Pair *pairs, int count)
{
    double *changes = arena_alloc(arena, count, sizeof *changes);
    int found = 0;

    FOR_EACH (const Pair, pair, pairs, count) {
        if (pair->reference)
            changes[found++] = pair->sides[1].logs[0] - pair->sides[0].logs[0];
    }
    if (found < FEWEST_IN_SUITE)
        return (Drift){0};

    const double center = median_of(changes, found);
    for (int i = 0; i < found; i++)
        changes[i] = fabs(changes[i] - center);
    return (Drift){deviation_from_distances(changes, found), found - 1};
}

static DriftSource choose_drift(Arena *arena, const CompareSpec *spec, const Pair *pair,
                                SuiteDrift *suite, Drift *drift)
{
    const TimeSeries *series = series_of(arena, spec, pair);
    const Drift repeats = drift_between_repeats(pair);

    if (!isnan(spec->drift)) {
        *drift = (Drift){spec->drift, 0};
        return DRIFT_GIVEN;
    }
    if (series) {
        const Noise noise = steps_noise(series->values, series->count);
        steps_offer_spikes(series->values, series->count, &suite->spikes[DRIFT_HISTORY]);
        *drift = (Drift){noise.deviation, noise.degrees};
        return DRIFT_HISTORY;
    }
    if (repeats.degrees) {
        *drift = (Drift){fmax(repeats.deviation, suite->typical_between_repeats), repeats.degrees};
        return DRIFT_REPEATS;
    }

    const bool from_suite = pair->reference && suite->across_suite.degrees;
    *drift = from_suite ? suite->across_suite : (Drift){DEFAULT_DRIFT, 0};
    return from_suite ? DRIFT_SUITE : DRIFT_DEFAULT;
}

static void note_sources(Arena *arena, const CompareSpec *spec, const SuiteDrift *suite,
                         const int *uses, const double *spike_margins, Names *notes)
{
    const char *const sources[DRIFT_SOURCES] = {
        [DRIFT_GIVEN] = arena_printf(arena, "%g%%, as given", 100 * spec->drift),
        [DRIFT_HISTORY] = "taken from the history",
        [DRIFT_REPEATS] = arena_printf(arena, "taken from the repeated runs, typically %.1f%%",
                                       100 * suite->typical_between_repeats),
        [DRIFT_SUITE] =
            arena_printf(arena, "taken from how the cases' ratios to the reference moved, %.1f%%",
                         100 * suite->across_suite.deviation),
        [DRIFT_DEFAULT] = arena_printf(arena,
                                       "assumed to be %g%%, so only large changes show; give "
                                       "--base, --new or --history, or use `ab`",
                                       100 * DEFAULT_DRIFT),
    };

    for (int source = 0; source < DRIFT_SOURCES; source++) {
        if (uses[source] > 0)
            names_append(arena, notes,
                         arena_printf(arena, "For %s, the drift between runs is %s.",
                                      plural(arena, uses[source], "case"), sources[source]));
        if (uses[source] > 0 && spike_margins[source] > 0)
            names_append(
                arena, notes,
                arena_printf(
                    arena, "Single runs there have spikes, so a change of up to %.0f%% may be one.",
                    100 * expm1(spike_margins[source])));
    }
}

double *drift_margins(Arena *arena, const CompareSpec *spec, const Pair *pairs, int count,
                      double alpha, Names *notes)
{
    double *margins = arena_alloc(arena, count, sizeof *margins);
    DriftSource *sources = arena_alloc(arena, count, sizeof *sources);
    SuiteDrift suite = {.across_suite = drift_across_suite(arena, pairs, count)};
    double spike_margins[DRIFT_SOURCES];
    int uses[DRIFT_SOURCES] = {0};

    for (int source = 0; source < DRIFT_SOURCES; source++)
        suite.spikes[source].arena = arena;
    gather_repeats(arena, pairs, count, &suite);

    for (int i = 0; i < count; i++) {
        Drift drift;

        sources[i] = choose_drift(arena, spec, &pairs[i], &suite, &drift);
        margins[i] = drift_margin(drift, alpha) *
                     sqrt(1.0 / pairs[i].sides[0].count + 1.0 / pairs[i].sides[1].count);
        uses[sources[i]]++;
    }

    for (int source = 0; source < DRIFT_SOURCES; source++)
        spike_margins[source] = spikes_margin(&suite.spikes[source], alpha / 2);

    for (int i = 0; i < count; i++) {
        const Side *sides = pairs[i].sides;
        const double sampling =
            drift_margin((Drift){sqrt(sides[0].sampling_variance + sides[1].sampling_variance),
                                 sides[0].sampling_degrees + sides[1].sampling_degrees},
                         alpha);

        /* A drift that was measured has the sampling error in it already. */
        const bool measured = sources[i] != DRIFT_GIVEN && sources[i] != DRIFT_DEFAULT;
        margins[i] = measured ? fmax(margins[i], sampling) : hypot(margins[i], sampling);
        margins[i] = hypot(margins[i],
                           spike_margins[sources[i]] / sqrt(fmin(sides[0].count, sides[1].count)));
    }

    note_sources(arena, spec, &suite, uses, spike_margins, notes);
    return margins;
}
