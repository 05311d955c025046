#include "harness/history/drift.h"

#include "harness/results/machine.h"
#include "harness/stats/distribution.h"
#include "harness/stats/steps.h"

#include <math.h>

enum {
    FEWEST_IN_HISTORY = 8,
    FEWEST_IN_SUITE = 8
};

/* For when there is nothing to go by. A noisy virtual machine drifts about so much. */
static const double default_drift = 0.10;
static const double least_drift = 1e-4;

typedef enum DriftSource {
    DRIFT_GIVEN,
    DRIFT_HISTORY,
    DRIFT_REPEATS,
    DRIFT_SUITE,
    DRIFT_DEFAULT,
    DRIFT_SOURCES,
} DriftSource;

/* What the cases that have one source show together: one case's drift may be small by luck, and its
 * runs are too few to have met a spike. */
typedef struct SourceDrift {
    Noise *noises; /* in the order of the pairs */
    int count;
    int used;
    Spikes spikes;
    double spike_margin;
} SourceDrift;

static Noise drift_between_repeats(const Pair *pair)
{
    const int degrees = pair->sides[0].count + pair->sides[1].count - 2;
    double squares = 0;

    FOR_EACH (const Side, side, pair->sides, 2) {
        if (side->count > 1)
            squares += pow(deviation_of(side->logs, side->count), 2) * (side->count - 1);
    }
    return (Noise){degrees ? fmax(sqrt(squares / degrees), least_drift) : 0, degrees};
}

static bool is_among(const Night *night, Runs runs)
{
    for (int i = 0; i < runs.count; i++) {
        if (night_is_of_run(night, runs.items[i]))
            return true;
    }
    return false;
}

/* The case's values in the history. A new run is left out, or it would pass for its own noise. */
static Figures values_of(Arena *arena, const CompareSpec *spec, const Pair *pair)
{
    if (!spec->history)
        return (Figures){0};

    const char *device = device_name(arena, &spec->sides[0].items[0]->environment);
    const TimeSeries *series =
        history_find(spec->history, (SeriesKey){history_device(spec->history, device),
                                                &pair->base->identity, pair->clock, pair->reference,
                                                pair->base->samples.sampling != SAMPLING_IN_TURNS});
    double *values = NULL;
    int count = 0;

    for (int i = 0; series && i < series->count; i++) {
        if (!is_among(&spec->history->nights[series->nights[i]], spec->sides[1]))
            *ARENA_PUSH(arena, values, count) = series->values[i];
    }
    return (Figures){values, count};
}

/* A spike shows as a distance between two repeats, whichever of them has it. */
static void offer_repeats(Arena *arena, const Pair *pairs, int count, Spikes *spikes)
{
    double *distances = NULL;
    int found = 0;

    FOR_EACH (const Pair, pair, pairs, count) {
        FOR_EACH (const Side, side, pair->sides, 2) {
            for (int i = 1; i < side->count; i++)
                *ARENA_PUSH(arena, distances, found) = fabs(side->logs[i] - side->logs[i - 1]);
        }
    }

    const double deviation = noise_from_distances(distances, found, 0.5);
    for (int i = 0; found >= FEWEST_IN_SUITE && i < found; i++)
        spikes_offer(spikes, distances[i], M_SQRT2 * deviation);
}

/* A reference cancels the machine's drift, and leaves the luck of the processes. As long as most
 * cases have not changed, their changes show how large that is. */
static Noise drift_across_suite(Arena *arena, const Pair *pairs, int count)
{
    double *changes = arena_alloc(arena, count, sizeof *changes);
    int found = 0;

    FOR_EACH (const Pair, pair, pairs, count) {
        if (pair->reference)
            changes[found++] = pair->sides[1].logs[0] - pair->sides[0].logs[0];
    }
    if (found < FEWEST_IN_SUITE)
        return (Noise){0};

    const double center = median_of(changes, found);
    for (int i = 0; i < found; i++)
        changes[i] = fabs(changes[i] - center);
    return (Noise){fmax(noise_from_distances(changes, found, 0.5), least_drift), found - 1};
}

static DriftSource add_pair(Arena *arena, const CompareSpec *spec, const Pair *pair,
                            Noise across_suite, SourceDrift *sources)
{
    const Figures earlier = values_of(arena, spec, pair);
    DriftSource source = DRIFT_DEFAULT;
    Noise noise = {default_drift, summary_one.degrees};

    if (!isnan(spec->drift)) {
        source = DRIFT_GIVEN;
        noise.deviation = spec->drift;
    } else if (earlier.count >= FEWEST_IN_HISTORY) {
        source = DRIFT_HISTORY;
        noise = steps_noise(earlier.items, earlier.count);
        steps_offer_spikes(earlier.items, earlier.count, &sources[source].spikes);
    } else if (drift_between_repeats(pair).degrees > 0) {
        source = DRIFT_REPEATS;
        noise = drift_between_repeats(pair);
    } else if (pair->reference && across_suite.degrees > 0) {
        source = DRIFT_SUITE;
        noise = across_suite;
    }

    *ARENA_PUSH(arena, sources[source].noises, sources[source].count) = noise;
    return source;
}

static void note_source(Arena *arena, DriftSource source, const SourceDrift *drift, Names *notes)
{
    static const char *const origins[DRIFT_SOURCES] = {
        [DRIFT_GIVEN] = "as given",
        [DRIFT_HISTORY] = "on average, from the history",
        [DRIFT_REPEATS] = "on average, from the repeated runs",
        [DRIFT_SUITE] = "from how the cases' ratios to the reference moved",
        [DRIFT_DEFAULT] = ("by assumption, so only large changes show; give --base, --new or "
                           "--history, or use `ab`"),
    };
    double deviation = 0;

    FOR_EACH (const Noise, noise, drift->noises, drift->count)
        deviation += noise->deviation / drift->count;

    if (drift->count > 0)
        names_printf(arena, notes, "For %s, the drift between runs is %.1f%% %s.",
                     plural(arena, drift->count, "case"), 100 * deviation, origins[source]);
    if (drift->count > 0 && drift->spike_margin > 0)
        names_printf(arena, notes,
                     "Single runs there have spikes, so a change of up to %.0f%% may be one.",
                     100 * expm1(drift->spike_margin));
}

static Summary change_of(const Pair *pair, DriftSource source, SourceDrift *drift, double alpha)
{
    const Side *sides = pair->sides;
    const Noise noise = drift->noises[drift->used++];
    const Summary between = {.error = noise.deviation *
                                      sqrt(1.0 / sides[0].count + 1.0 / sides[1].count),
                             .degrees = noise.degrees};
    Summary within = summary_difference(sides[1].mean, sides[0].mean);

    /* A drift that was measured has the usual sampling error in it already. */
    if (source != DRIFT_GIVEN && source != DRIFT_DEFAULT)
        within.error = sqrt(fmax(pow(within.error, 2) - pow(between.error, 2), 0));

    Summary change = summary_difference(within, between);
    const double spike = drift->spike_margin / sqrt(fmin(sides[0].count, sides[1].count));
    change.error = hypot(change.error, spike / student_critical(alpha, change.degrees));
    return change;
}

Summary *drift_changes(Arena *arena, const CompareSpec *spec, const Pair *pairs, int count,
                       Names *notes)
{
    const double alpha = ALPHA / fmax(count, 1);
    const Noise across_suite = drift_across_suite(arena, pairs, count);
    Summary *changes = arena_alloc(arena, count, sizeof *changes);
    DriftSource *chosen = arena_alloc(arena, count, sizeof *chosen);
    SourceDrift sources[DRIFT_SOURCES] = {0};

    for (DriftSource source = 0; source < DRIFT_SOURCES; source++)
        sources[source].spikes.arena = arena;
    for (int i = 0; i < count; i++)
        chosen[i] = add_pair(arena, spec, &pairs[i], across_suite, sources);

    offer_repeats(arena, pairs, count, &sources[DRIFT_REPEATS].spikes);
    noise_pool(sources[DRIFT_HISTORY].noises, sources[DRIFT_HISTORY].count);
    noise_pool(sources[DRIFT_REPEATS].noises, sources[DRIFT_REPEATS].count);
    for (DriftSource source = 0; source < DRIFT_SOURCES; source++) {
        sources[source].spike_margin = spikes_margin(&sources[source].spikes, alpha / 2);
        note_source(arena, source, &sources[source], notes);
    }

    for (int i = 0; i < count; i++)
        changes[i] = change_of(&pairs[i], chosen[i], &sources[chosen[i]], alpha);
    return changes;
}
