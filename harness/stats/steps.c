#include "harness/stats/steps.h"

#include "harness/stats/estimate.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    MOST_LEVELS = 2048,
    LEVELS_IN_DEVIATION = 3
};

/* No value costs more than one that is three deviations off. The penalty is more than two such
 * values, so two spikes never make a step, and it is large enough that noise alone seldom does. */
static const double most_loss = STEP_DEVIATIONS * STEP_DEVIATIONS;
static const double penalty = 20;

/* The runs rule: this many deviations, by each of the newest values. */
static const double run_limit = 2.5;

/* A series that is quieter than this is not held to it. */
static const double least_noise = 0.003;

/* The grid's points that lie near any value, in units of the noise. Far ones could never win. */
static int grid_levels(Arena *arena, const double *scaled, int count, double **levels)
{
    double *sorted = arena_alloc(arena, count, sizeof *sorted);
    int level_count = MOST_LEVELS;

    for (int i = 0; i < count; i++)
        sorted[i] = scaled[i];
    sort_values(sorted, count);
    *levels = arena_alloc(arena, MOST_LEVELS, sizeof **levels);

    for (int coarseness = 0; level_count == MOST_LEVELS; coarseness++) {
        const double spacing = ldexp(1.0 / LEVELS_IN_DEVIATION, coarseness);
        long next = lround(sorted[0] / spacing) - 1;

        level_count = 0;
        for (int i = 0; i < count; i++) {
            const long cell = lround(sorted[i] / spacing);
            for (next = next > cell - 1 ? next : cell - 1;
                 next <= cell + 1 && level_count < MOST_LEVELS; next++)
                (*levels)[level_count++] = (double)next * spacing;
        }
    }
    return level_count;
}

/* For each value, where the last segment starts in the best segmentation that ends with it. */
static int *best_starts(Arena *arena, const double *logs, int count, double noise)
{
    double *scaled = arena_alloc(arena, count, sizeof *scaled);
    int *starts = arena_alloc(arena, count, sizeof *starts);
    double *levels = NULL;

    for (int i = 0; i < count; i++)
        scaled[i] = (logs[i] - logs[0]) / noise;

    const int level_count = grid_levels(arena, scaled, count, &levels);
    double *cost_at = arena_alloc(arena, level_count, sizeof *cost_at);
    int *start_at = arena_alloc(arena, level_count, sizeof *start_at);
    double least = 0;

    for (int i = 0; i < count; i++) {
        const double stepping = least + penalty;

        least = INFINITY;
        for (int level = 0; level < level_count; level++) {
            const double loss = (scaled[i] - levels[level]) * (scaled[i] - levels[level]);

            /* On a tie the step is put as late as it can be, after a spike and not before. */
            if (cost_at[level] >= stepping) {
                cost_at[level] = stepping;
                start_at[level] = i;
            }

            cost_at[level] += loss < most_loss ? loss : most_loss;
            if (cost_at[level] < least) {
                least = cost_at[level];
                starts[i] = start_at[level];
            }
        }
    }
    return starts;
}

static Segmentation segment(Arena *arena, const double *logs, int count, double noise)
{
    const int *starts = best_starts(arena, logs, count, noise);
    Segmentation result = {.noise = noise};

    for (int end = count; end > 0; end = starts[end - 1])
        result.count++;
    result.segments = arena_alloc(arena, result.count, sizeof *result.segments);

    for (int end = count, index = result.count; end > 0; end = starts[end - 1]) {
        const int start = starts[end - 1];
        result.segments[--index] =
            (Segment){start, end - start, median_of(logs + start, end - start)};
    }
    return result;
}

/* A first estimate, from the differences of neighbours, which steps hardly touch. Their median
 * would miss that a series flips between two levels, since half of its neighbours agree. */
static double noise_between_neighbours(Arena *arena, const double *logs, int count)
{
    double *differences = arena_alloc(arena, count, sizeof *differences);

    for (int i = 1; i < count; i++)
        differences[i - 1] = fabs(logs[i] - logs[i - 1]);
    return noise_from_distances(differences, count - 1, 0.75);
}

/* A better one, from the distances to the levels, without the spikes. */
static Noise noise_about_levels(Arena *arena, const double *logs, int count,
                                const Segmentation *found)
{
    double *distances = arena_alloc(arena, count, sizeof *distances);
    double squares = 0;
    int kept = 0;

    FOR_EACH (const Segment, part, found->segments, found->count) {
        for (int i = part->start; i < part->start + part->count; i++)
            distances[i] = fabs(logs[i] - part->level);
    }

    const double cut = 3.3 * fmax(found->noise, median_of(distances, count) / 0.6745);
    for (int i = 0; i < count; i++) {
        squares += distances[i] <= cut ? distances[i] * distances[i] : 0;
        kept += distances[i] <= cut;
    }

    const int degrees = kept > found->count ? kept - found->count : 1;
    return (Noise){fmax(least_noise, sqrt(squares / degrees)), degrees};
}

/* Three values have to agree closely to pay the penalty, so the newest also get a control chart's
 * runs rule: they are a step if they are all well to one side of the level before them. Returns
 * how many of the segment's last values that holds for, if enough. */
static int newest_run(const double *logs, Segment last, double noise)
{
    const int end = last.start + last.count;
    if (last.count < 2 * SHORTEST_SEGMENT)
        return 0;

    const int before = last.count - SHORTEST_SEGMENT;
    const double level = median_of(logs + last.start, before);
    const double limit = run_limit * noise * (1 + 1.5 / before);
    const double side = copysign(1, logs[end - 1] - level);
    int length = 0;

    while (length < last.count - 1 && side * (logs[end - 1 - length] - level) > limit)
        length++;
    return length >= SHORTEST_SEGMENT ? length : 0;
}

/* A series that flips between two levels makes the bounded loss switch to whichever has the upper
 * hand for a while. A real step also shows in the ranks (Mann and Whitney's test): nearly all
 * values on one side beat those on the other, or more do than chance allows. */
static bool ranks_differ(const double *values, Segment before, Segment after)
{
    Arena scratch = {0};
    const int count = before.count + after.count;
    double *sorted = memcpy(arena_alloc(&scratch, count, sizeof *sorted), values + before.start,
                            count * sizeof *sorted);
    const double pairs = (double)before.count * after.count;
    double wins = 0;

    sort_values(sorted, before.count);
    sort_values(sorted + before.count, after.count);
    for (int i = before.count, below = 0; i < count; i++) {
        while (below < before.count && sorted[below] < sorted[i])
            below++;
        wins += below;
    }
    arena_free(&scratch);

    const double lead = fabs(wins / pairs - 0.5);
    return lead >= 0.32 || lead * pairs >= 4 * sqrt(pairs * (count + 1) / 12);
}

/* Appends a segment, joined to those before it for as long as the step is small or not real. */
static void append(Segmentation *result, const double *values, int start, int count,
                   double least_step)
{
    Segment part = {start, count, median_of(values + start, count)};

    for (; result->count > 0; result->count--) {
        const Segment before = result->segments[result->count - 1];
        if (fabs(log(part.level / before.level)) >= log1p(least_step) &&
            ranks_differ(values, before, part))
            break;
        part = (Segment){before.start, before.count + part.count,
                         median_of(values + before.start, before.count + part.count)};
    }
    result->segments[result->count++] = part;
}

static double *logarithms(Arena *arena, const double *values, int count)
{
    double *logs = arena_alloc(arena, count, sizeof *logs);

    for (int i = 0; i < count; i++)
        logs[i] = log(values[i]);
    return logs;
}

Noise steps_noise(const double *values, int count)
{
    Arena scratch = {0};
    const double *logs = logarithms(&scratch, values, count);
    const Segmentation rough = segment(
        &scratch, logs, count, fmax(least_noise, noise_between_neighbours(&scratch, logs, count)));
    const Noise noise = noise_about_levels(&scratch, logs, count, &rough);

    arena_free(&scratch);
    return noise;
}

void steps_offer_spikes(const double *values, int count, Spikes *spikes)
{
    Arena scratch = {0};
    const double *logs = logarithms(&scratch, values, count);
    const double noise = steps_noise(values, count).deviation;
    const Segmentation found = segment(&scratch, logs, count, noise);

    FOR_EACH (const Segment, part, found.segments, found.count) {
        for (int i = part->start; i < part->start + part->count; i++)
            spikes_offer(spikes, logs[i] - part->level, noise);
    }
    arena_free(&scratch);
}

Segmentation steps_find(Arena *arena, const double *values, int count, double noise,
                        double least_step)
{
    Arena scratch = {0};
    const double *logs = logarithms(&scratch, values, count);
    const Segmentation found = segment(&scratch, logs, count, noise);
    Segmentation result = {arena_alloc(arena, found.count + 1, sizeof(Segment)), 0, noise};

    for (int i = 0; i < found.count; i++) {
        const Segment part = found.segments[i];
        const int run = i + 1 == found.count ? newest_run(logs, part, noise) : 0;

        append(&result, values, part.start, part.count - run, least_step);
        if (run > 0)
            append(&result, values, count - run, run, least_step);
    }

    arena_free(&scratch);
    return result;
}
