#include "harness/history/coverage.h"

#include "harness/judge/judge.h"
#include "harness/stats/steps.h"

#include <math.h>
#include <stdlib.h>

typedef struct Finder {
    Arena *arena;
    const CoverageSpec *spec;
    const History *history;
    const Night *last;
} Finder;

/* The runs of one night, those that count most first. */
typedef struct NightsWork {
    const Night **runs;
    int count;
} NightsWork;

const char *value_name(Arena *arena, const TimeSeries *series, const Night *night)
{
    return arena_printf(arena, "%s %s", night->id, series->name);
}

static int last_added_first(const void *first, const void *second)
{
    const Night *one = *(const Night *const *)first;
    const Night *other = *(const Night *const *)second;

    return night_was_added_after(one, other) ? -1 : night_was_added_after(other, one);
}

/* The runs up to `end` from the same night and device as `model`, those placed last first. */
static NightsWork work_around(const Finder *finder, const Night *model, int end)
{
    NightsWork work = {0};

    for (int i = end - 1; i >= 0; i--) {
        const Night *night = &finder->history->nights[i];
        if (text_equal(night->device, model->device) && text_equal(night->label, model->label) &&
            fabs(night->day - model->day) < DAYS_OF_ONE_NIGHT)
            *ARENA_PUSH(finder->arena, work.runs, work.count) = night;
    }
    return work;
}

static NightsWork latest_work(const Finder *finder)
{
    const NightsWork work = work_around(finder, finder->last, finder->history->night_count);

    if (work.count > 1)
        qsort(work.runs, work.count, sizeof *work.runs, last_added_first);
    return work;
}

/* That of the newest build, whose failures a later run of an old one must not clear. */
static NightsWork newest_work(const Finder *finder)
{
    const History *history = finder->history;

    for (int i = history->night_count - 1; &history->nights[i] > finder->last; i--) {
        const Night *night = &history->nights[i];
        if (text_equal(night->device, finder->last->device) &&
            !night_is_in_future(night, finder->last) && night_is_recent(night, finder->last))
            return work_around(finder, night, i + 1);
    }
    return (NightsWork){0};
}

/* What a value adds to the baseline of later ones. From 1 on, those can be judged. */
static double worth_of(const TimeSeries *series, int index, bool is_first)
{
    if (!series->ratios)
        return 1.0 / (2 * SHORTEST_SEGMENT - 1);

    const ReferenceRatio *ratio = &series->ratios[index];
    return fmax(1,
                is_first ? fmax(ratio->processes, ratio->screened.count) : ratio->screened.count) /
           FEWEST_IN_BASELINE;
}

static bool is_enough(double worth)
{
    return worth > 1 - 1e-9;
}

/* Whether there is enough of the series before a night for a step there to be found. `in_window`
 * may be NULL. */
static bool is_long_enough(const TimeSeries *series, int night, const bool *in_window)
{
    double worth = 0;

    for (int i = 0; series->nights[i] < night; i++) {
        if (!in_window || in_window[series->nights[i]])
            worth += worth_of(series, i, worth == 0);
    }
    return is_enough(worth);
}

bool history_is_established(const History *history, Filters filters)
{
    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        double worth = -worth_of(series, series->count - 1, series->count == 1);

        for (int index = map_get(&history->first_of_id, series->identity.id); index >= 0;
             index = history->series[index].next_of_id) {
            const TimeSeries *other = &history->series[index];

            for (int i = 0; text_equal(other->device, series->device) && i < other->count; i++)
                worth += other->nights[i] <= series->last_night ? worth_of(other, i, i == 0) : 0;
        }
        if (is_enough(worth) && history_id_passes(filters, series->identity.id))
            return true;
    }
    return false;
}

/* The series that had the case until this one began, on the same device if there is one. A device
 * that has gone on since is another machine, and no forerunner. */
static const TimeSeries *forerunner_of(const History *history, const TimeSeries *series)
{
    const TimeSeries *best = NULL;
    int best_rank = -1;

    for (int index = map_get(&history->first_of_id, series->identity.id); index >= 0;
         index = history->series[index].next_of_id) {
        const TimeSeries *other = &history->series[index];
        const int end = other->nights[other->count - 1];
        const bool same_device = text_equal(other->device, series->device);
        const int rank = end + (same_device ? history->night_count : 0);

        if ((same_device ? other->nights[0] : end) < series->nights[0] && rank > best_rank) {
            best = other;
            best_rank = rank;
        }
    }
    return best;
}

static const char *what_changed(Arena *arena, const TimeSeries *old, const TimeSeries *series)
{
    const char *difference = identity_difference(&old->identity, &series->identity);

    if (!text_equal(old->device, series->device))
        return arena_printf(arena,
                            "the device was \"%s\" and is \"%s\"; if they are one, `sm4bench "
                            "history rename` joins them",
                            old->device, series->device);
    if (difference)
        return arena_printf(arena, "\"%s\" has changed", difference);
    if (!text_equal(old->identity.digest, series->identity.digest) && !series->identity.files)
        return "one of its files has changed";
    if (!text_equal(old->reference, series->reference))
        return !old->reference     ? "there was no reference before"
               : series->reference ? "the reference has changed"
                                   : "there is no ratio to the reference any more";
    return arena_printf(arena, "the clock was %s and is %s", clock_names[old->clock],
                        clock_names[series->clock]);
}

static CoveredCase without_verdict(CoveredCase covered, Reason reason, const char *why)
{
    covered.judgement = not_judged(covered.judgement.id, reason, why);
    return covered;
}

static bool is_accepted_since(const History *history, const TimeSeries *series, int first_night)
{
    for (int night = first_night; night <= series->last_night; night++) {
        if (text_equal(history->nights[night].device, series->device) &&
            names_contain(history->nights[night].accepted_losses, series->identity.id))
            return true;
    }
    return false;
}

static bool is_start_accepted(const History *history, const TimeSeries *series)
{
    return is_accepted_since(history, series, series->nights[0]);
}

/* Over the series' own time just before its value `end`, if that was in the last weeks and nothing
 * has been accepted since. Otherwise 0. */
static double ratio_to_time_before(const History *history, const CoveredCase *covered,
                                   const TimeSeries *old, int end)
{
    const TimeSeries *series = covered->series;
    const int last = old->nights[end - 1];
    const int count = end < SHORTEST_SEGMENT ? end : SHORTEST_SEGMENT;

    if (history->nights[covered->night].day - history->nights[last].day > DAYS_UNTIL_RETIRED ||
        is_accepted_since(history, series, last + 1))
        return 0;
    return series->times[series_index_of(series, covered->night)] /
           median_of(old->times + end - count, count);
}

/* How many times as long the case takes as in its fastest earlier series on the device, among those
 * that it has left in the last weeks without an acceptance. 0 if there is none. */
static double ratio_to_earlier_series(const History *history, const CoveredCase *covered)
{
    const TimeSeries *series = covered->series;
    double ratio = 0;

    for (int index = map_get(&history->first_of_id, series->identity.id); index >= 0;
         index = history->series[index].next_of_id) {
        const TimeSeries *old = &history->series[index];
        int end = old->count;

        while (end > 0 && old->nights[end - 1] >= series->nights[0])
            end--;
        if (end > 0 && text_equal(old->device, series->device))
            ratio = fmax(ratio, ratio_to_time_before(history, covered, old, end));
    }
    return ratio;
}

/* The same, among the versions of its files. A reference draws the edited files too, so the ratio
 * to that cannot show what an edit costs. */
static double ratio_to_earlier_files(const History *history, const CoveredCase *covered)
{
    const TimeSeries *series = covered->series;
    double ratio = 0;

    for (int i = series_index_of(series, covered->night);
         series->reference && series->versions && i > 0; i--) {
        if (!text_equal(series->versions[i]->digest, series->versions[i - 1]->digest))
            ratio = fmax(ratio, ratio_to_time_before(history, covered, series, i));
    }
    return ratio;
}

static CoveredCase as_restarted(const Finder *finder, CoveredCase covered, const TimeSeries *old)
{
    Arena *arena = finder->arena;
    const TimeSeries *series = covered.series;

    return without_verdict(
        covered, REASON_RESTARTED,
        arena_printf(arena, "a new series began at %s, since %s",
                     night_name(arena, &finder->history->nights[series->nights[0]]),
                     what_changed(arena, old, series)));
}

/* A new series would take a far slower time for its baseline. So for some weeks it is held against
 * what it has replaced, unless somebody accepts it. Returns whether that fails it. */
static bool hold_against_forerunner(const Finder *finder, CoveredCase *covered)
{
    const History *history = finder->history;
    const TimeSeries *series = covered->series;
    const TimeSeries *old = forerunner_of(history, series);
    const double to_series = old ? ratio_to_earlier_series(history, covered) : 0;
    const double ratio = fmax(to_series, ratio_to_earlier_files(history, covered));

    if (!(ratio > 0))
        return false;

    const CoveredCase excused =
        old && ratio == to_series
            ? as_restarted(finder, *covered, old)
            : without_verdict(*covered, REASON_RESTARTED, "its files have been edited");
    const double threshold = history_setting(history, series->identity.id).threshold;
    const Judgement judgement = judge_excused(excused.judgement, log(ratio),
                                              threshold > 0 ? threshold : finder->spec->threshold);
    if (!judgement_lacks_evidence(&judgement))
        return false;

    covered->is_new = true;
    covered->judgement = judgement;
    covered->judgement.why = arena_printf(
        finder->arena, "%s, and it takes %.1f times as long as before", judgement.why, ratio);
    return true;
}

static CoveredCase cover_young(const Finder *finder, CoveredCase covered)
{
    const TimeSeries *series = covered.series;
    const TimeSeries *old = forerunner_of(finder->history, series);

    covered.lacks_window = is_long_enough(series, covered.night, NULL);
    covered.is_new = !covered.lacks_window && !is_start_accepted(finder->history, series);
    if (old && finder->spec->in_window[series->nights[0]])
        return as_restarted(finder, covered, old);
    return without_verdict(
        covered, REASON_TOO_FEW_RUNS,
        series->reference
            ? "too few runs came before it to make a baseline"
            : arena_printf(finder->arena, "without a ratio to a reference, a step needs %d runs",
                           2 * SHORTEST_SEGMENT));
}

static CoveredCase cover_measured(const Finder *finder, CoveredCase covered)
{
    const CoverageSpec *spec = finder->spec;
    const TimeSeries *series = covered.series;
    const Night *night = &finder->history->nights[covered.night];
    const char *id = covered.judgement.id;

    if (night->reference && !series->reference &&
        history_has_lost(finder->history, id, covered.night, LOSS_OF_RATIO))
        return without_verdict(covered, REASON_RATIO_LOST,
                               "the reference ran it before, and gave no time for it now");

    if (names_contain(spec->regressed, series->name)) {
        covered.judgement.verdict = VERDICT_SLOWER;
        return covered;
    }

    if (series->ratios && series->ratios[series_index_of(series, covered.night)].unconfirmed)
        return without_verdict(
            covered, REASON_UNCONFIRMED,
            "it looked slower or its reference failed, and it had too few fresh pairs");
    if (!spec->in_window[covered.night])
        return without_verdict(covered, REASON_OUTSIDE_WINDOW,
                               "its run is placed outside the window");
    if (hold_against_forerunner(finder, &covered))
        return covered;
    if (!is_long_enough(series, covered.night, spec->in_window))
        return cover_young(finder, covered);
    if (names_contain(spec->unconfirmed, value_name(finder->arena, series, night)))
        return without_verdict(
            covered, REASON_UNCONFIRMED,
            "it reads far slower than usual, which the next runs will prove or clear");
    if (names_contain(night->at_floor, id))
        return without_verdict(covered, REASON_AT_FLOOR, "it is at the floor");

    covered.judgement =
        (Judgement){.id = id, .verdict = VERDICT_INCONCLUSIVE, .why = "no regression"};
    return covered;
}

static CoveredCase cover(const Finder *finder, NightsWork work, const char *id)
{
    const History *history = finder->history;

    for (int i = 0; i < work.count; i++) {
        const int night = (int)(work.runs[i] - history->nights);
        const CoveredCase covered = {
            .judgement.id = id, .night = night, .series = history_series_at(history, id, night)};

        if (names_contain(work.runs[i]->failed, id))
            return without_verdict(covered, REASON_FAILED, "it failed in the last run");
        if (names_contain(work.runs[i]->unsupported, id))
            return history_has_lost(history, id, night, LOSS_OF_SUPPORT)
                       ? without_verdict(covered, REASON_LOST,
                                         "it ran before, and is unsupported now")
                       : without_verdict(covered, REASON_UNSUPPORTED, "it is unsupported");
        if (covered.series)
            return cover_measured(finder, covered);
    }
    return (CoveredCase){
        .judgement =
            not_judged(id, REASON_MISSING, "it was measured lately, and is not in the last run"),
        .night = (int)(finder->last - history->nights)};
}

static void offer_id(const Finder *finder, Map *seen, Names *ids, const char *id)
{
    if (history_id_passes(finder->spec->filters, id) &&
        map_claim(seen, id, ids->count) == ids->count)
        names_append(finder->arena, ids, id);
}

static void offer_unmeasured(const Finder *finder, Map *seen, Names *ids, NightsWork work)
{
    for (int run = 0; run < work.count; run++) {
        for (int i = 0; i < work.runs[run]->failed.count; i++)
            offer_id(finder, seen, ids, work.runs[run]->failed.items[i]);
        for (int i = 0; i < work.runs[run]->unsupported.count; i++)
            offer_id(finder, seen, ids, work.runs[run]->unsupported.items[i]);
    }
}

/* A metric goes with its case, unless the filters choose it alone. */
static bool is_expected(const Finder *finder, const TimeSeries *series)
{
    const Night *nights = finder->history->nights;

    if (!text_equal(series->device, finder->last->device) ||
        (series_is_of_metric(series) &&
         filters_pass(finder->spec->filters, case_of_id(finder->arena, series->identity.id))))
        return false;

    for (int i = series->count - 1; i >= 0; i--) {
        if (fabs(finder->last->day - nights[series->nights[i]].day) <= DAYS_UNTIL_RETIRED)
            return true;
    }
    return false;
}

Coverage coverage_find(Arena *arena, const CoverageSpec *spec, int night)
{
    const History *history = spec->history;
    const Finder finder = {arena, spec, history, &history->nights[night]};
    const NightsWork latest = latest_work(&finder);
    const NightsWork newest = newest_work(&finder);
    Coverage coverage = {night};
    Map seen = {.arena = arena};
    Names ids = {0};

    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        if (is_expected(&finder, series))
            offer_id(&finder, &seen, &ids, series->identity.id);
    }
    offer_unmeasured(&finder, &seen, &ids, latest);
    offer_unmeasured(&finder, &seen, &ids, newest);

    for (int i = 0; i < ids.count; i++) {
        const CaseSetting setting = history_setting(history, ids.items[i]);
        const CoveredCase of_newest = cover(&finder, newest, ids.items[i]);
        CoveredCase covered = cover(&finder, latest, ids.items[i]);

        if (!judgement_lacks_evidence(&covered.judgement) &&
            judgement_lacks_evidence(&of_newest.judgement))
            covered = of_newest;
        if (setting.muted) {
            covered = without_verdict(covered, REASON_MUTED, setting.reason);
            covered.is_new = false;
        }

        *ARENA_PUSH(arena, coverage.cases, coverage.case_count) = covered;
        if (covered.judgement.verdict == VERDICT_NONE)
            coverage.counts[covered.judgement.reason]++;
        else
            coverage.judged++;
    }
    return coverage;
}
