#include "harness/history/history_check.h"

#include "harness/history/history_judgements.h"
#include "harness/history/sampling_change.h"
#include "harness/history/trend_notes.h"
#include "harness/results/clocks.h"

typedef struct Checker {
    Arena *arena;
    const CheckSpec *spec;
    HistoryCheck *check;
    const bool *in_window;
    Names regressed; /* as in a CoverageSpec */
    Names unconfirmed;
} Checker;

bool check_has_regressed(const HistoryCheck *check, const TimeSeries *series)
{
    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        const TimeSeries *other = regression->trend->series;
        if (text_equal(other->device, series->device) &&
            (series_is_overall(series)
                 ? series_is_overall(other) && text_equal(other->reference, series->reference)
                 : text_equal(other->name, series->name)))
            return true;
    }
    return false;
}

/* With an `end`, only those that reach this night and are not listed yet. */
static void add_regressions(Checker *checker, const Trends *trends, const Night *end)
{
    HistoryCheck *check = checker->check;

    for (int i = 0; i < trends->count + trends->overall_count; i++) {
        const Trend *trend =
            i < trends->count ? &trends->items[i] : &trends->overall[i - trends->count];
        const TimeSeries *series = trend->series;
        const Night *last = &trends->history->nights[series->nights[series->count - 1]];

        for (int value = 0; value < series->count; value++) {
            if (trend->unconfirmed[value])
                names_append(checker->arena, &checker->unconfirmed,
                             value_name(checker->arena, series,
                                        &trends->history->nights[series->nights[value]]));
        }

        if (!trend->first_bad ||
            (end && (!text_equal(last->id, end->id) || check_has_regressed(check, series))))
            continue;

        *ARENA_PUSH(checker->arena, check->regressions, check->regression_count) =
            (Regression){trends, trend};
        names_append(checker->arena, &checker->regressed, series->name);
    }
}

/* The runs that are placed after the last one would hide a regression in it, so the history is also
 * judged as if it ended there. */
static void judge_at_its_place(Checker *checker, int last)
{
    Arena *arena = checker->arena;
    const History *history = checker->check->history;
    const Night *night = &history->nights[last];
    bool *kept = arena_alloc(arena, history->night_count, sizeof *kept);
    int later = 0;

    for (int i = 0; i < history->night_count; i++) {
        kept[i] = i <= last && checker->in_window[i];
        later += i > last && text_equal(history->nights[i].device, night->device);
    }
    if (later == 0 || !kept[last])
        return;

    Trends *trends = arena_alloc(arena, 1, sizeof *trends);
    *trends = trends_find(arena, history_part(arena, history, kept), checker->spec->threshold,
                          checker->spec->filters);
    add_regressions(checker, trends, night);
    names_printf(arena, &checker->check->notes,
                 "The run that was added last on %s, %s, is placed before %d "
                 "of the others. A regression that stands at its place counts too.",
                 night->device, night_name(arena, night), later);
}

static Names those_chosen(const Checker *checker, Names ids)
{
    Names chosen = {0};

    for (int i = 0; i < ids.count; i++) {
        if (filters_pass(checker->spec->filters, ids.items[i]))
            names_append(checker->arena, &chosen, ids.items[i]);
    }
    return chosen;
}

static void note_new_method(const Checker *checker, int last)
{
    const Night *nights = checker->check->history->nights;
    const char *name = night_name(checker->arena, &nights[last]);
    int before = last - 1;

    while (before >= 0 && !text_equal(nights[before].device, nights[last].device))
        before--;
    if (before < 0)
        return;

    if (!text_equal(nights[before].reference, nights[last].reference))
        names_printf(checker->arena, &checker->check->notes,
                     "The reference has changed at %s, so new series begin. It was %s, and is %s.",
                     name, nights[before].reference ? nights[before].reference : "none",
                     nights[last].reference ? nights[last].reference : "none");
    else if (nights[last].at_once && !nights[before].at_once && !nights[last].reference)
        names_printf(checker->arena, &checker->check->notes,
                     "From %s on, rivals draw at once. Up to %g%% of a change in "
                     "a time around that night is put down to that.",
                     name, 100 * MOST_SAMPLING_CHANGE);
}

static void note_last_run(const Checker *checker, int last)
{
    Arena *arena = checker->arena;
    const History *history = checker->check->history;
    const Night *night = &history->nights[last];
    const Names failed = those_chosen(checker, night->failed);
    const Names at_floor = those_chosen(checker, night->at_floor);

    if (failed.count > 0)
        names_printf(arena, &checker->check->notes,
                     "The last run on %s has no time for cases that failed: %s.", night->device,
                     names_join(arena, failed, "; "));
    if (at_floor.count > 0 && !night->environment.chip)
        names_printf(arena, &checker->check->notes,
                     "These cases are at the floor on %s, so a change in them could "
                     "not have been seen: %s. Their time is %s.",
                     night->device, names_join(arena, at_floor, "; "), floor_advice(REMEDY_SIZES));
    if (night->sensitivity > 0)
        names_printf(arena, &checker->check->notes,
                     "In the last run on %s, a case %g%% slower would have been found "
                     "9 times in 10.",
                     night->device, 100 * night->sensitivity);
    if (history_returning_label(history, last))
        names_append(checker->arena, &checker->check->notes,
                     returning_label_warning(arena, night->label));
    note_new_method(checker, last);
}

static void note_future_runs(const Checker *checker, const Night *latest)
{
    const History *history = checker->check->history;
    Names files = {0};

    FOR_EACH (const Night, night, history->nights, history->night_count) {
        if (night_is_in_future(night, latest))
            names_printf(checker->arena, &files, "runs/%s.json", night->id);
    }
    if (files.count > 0)
        names_printf(checker->arena, &checker->check->notes,
                     "Runs that are dated in the future pass for the newest. "
                     "To drop them, delete %s.",
                     names_join(checker->arena, files, ", "));
}

static bool has_any_ratio(const History *history, int night)
{
    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        if (series->reference && series_index_of(series, night) >= 0)
            return true;
    }
    return false;
}

static bool lacks_comparison(const Checker *checker, const Coverage *coverage)
{
    bool any_new = false;

    FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count)
        any_new |= covered->is_new;
    return any_new && coverage->judged + coverage->counts[REASON_AT_FLOOR] == 0 &&
           history_is_established(checker->check->history, checker->spec->filters);
}

static const char *fault_of(const Checker *checker, const Coverage *coverage)
{
    const History *history = checker->check->history;
    const int judged = coverage->judged;
    const int muted = coverage->counts[REASON_MUTED];
    int measured = 0;
    bool lacks_window = false;

    FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
        measured += covered->series != NULL;
        lacks_window |= covered->lacks_window;
    }

    /* A filter may choose only the cases of another device. */
    const bool is_unwanted =
        muted == coverage->case_count && (muted > 0 || checker->spec->filters.include.count > 0);
    if (!is_unwanted && measured == 0)
        return "It has no time for any of the cases.";
    if (!is_unwanted && history->night_count > 1 && history->nights[coverage->night].reference &&
        !has_any_ratio(history, coverage->night))
        return "Its reference gave no time for any case, so none has a ratio.";
    if (checker->check->lacks_comparison)
        return "The history is past its first runs, so that fails the check.";

    /* A window of --since grows, as a new history does. */
    if (judged == 0 && lacks_window && checker->spec->window.last > 0)
        return "--last leaves too few runs to judge any case.";
    if (checker->spec->strict &&
        (judged == 0 ||
         judged + muted + coverage->counts[REASON_UNSUPPORTED] < coverage->case_count))
        return "That is too few for --strict.";
    return NULL;
}

/* The run that was added last on each device, starting with the very last. */
static int *last_runs(Arena *arena, const History *history, int *count)
{
    int *lasts = arena_alloc(arena, history->night_count + 1, sizeof *lasts);
    Map devices = {.arena = arena};

    lasts[0] = history_last_added(history);
    map_claim(&devices, history->nights[lasts[0]].device, 0);
    for (int i = history->night_count - 1; i >= 0; i--) {
        const int known = devices.count;
        const int device = map_claim(&devices, history->nights[i].device, known);

        if (device == known ||
            night_was_added_after(&history->nights[i], &history->nights[lasts[device]]))
            lasts[device] = i;
    }
    *count = devices.count;
    return lasts;
}

static void check_last_runs(Checker *checker)
{
    HistoryCheck *check = checker->check;
    const History *history = check->history;
    int count = 0;
    const int *lasts = last_runs(checker->arena, history, &count);
    const Night *latest = &history->nights[lasts[0]];

    note_future_runs(checker, latest);
    for (int i = 0; i < count; i++) {
        note_last_run(checker, lasts[i]);
        if (!night_is_recent(&history->nights[lasts[i]], latest))
            continue;

        judge_at_its_place(checker, lasts[i]);
        const CoverageSpec spec = {.history = history,
                                   .in_window = checker->in_window,
                                   .filters = checker->spec->filters,
                                   .threshold = checker->spec->threshold,
                                   .regressed = checker->regressed,
                                   .unconfirmed = checker->unconfirmed};
        *ARENA_PUSH(checker->arena, check->coverages, check->coverage_count) =
            coverage_find(checker->arena, &spec, lasts[i]);
    }
    check->lacks_comparison = lacks_comparison(checker, check->coverages);
    check->fault = fault_of(checker, check->coverages);
}

/* A device's first night has nothing to be compared with, and that is no fault. */
static void check_shaders(const Checker *checker, Problems *problems)
{
    HistoryCheck *check = checker->check;
    const ShaderQuestion question = {check->history, checker->in_window, checker->spec->filters,
                                     history_last_added(check->history)};

    check->shaders = (ShaderChanges){checker->arena, checker->spec->count_limit};
    if (!shader_history_compare(&question, &check->shaders, problems) &&
        check->shaders.limit.wanted && check->history->nights[question.night].shaders &&
        !checker->spec->strict) {
        check->shaders.limit.wanted = false;
        names_append(checker->arena, &checker->check->notes,
                     "These are the device's first figures for shaders, so none was compared.");
    }
}

const HistoryCheck *history_check(Arena *arena, const History *history, const CheckSpec *spec,
                                  Problems *problems)
{
    HistoryCheck *check = arena_alloc(arena, 1, sizeof *check);
    Checker checker = {arena, spec, check, window_nights(arena, history, spec->window)};

    check->history = history;
    check->trends = trends_find(arena, history_part(arena, history, checker.in_window),
                                spec->threshold, spec->filters);
    add_regressions(&checker, &check->trends, NULL);
    trends_add_notes(arena, &check->trends, spec->threshold, &check->notes);
    if (history->night_count > 0) {
        check_last_runs(&checker);
        check_shaders(&checker, problems);
    }
    check_add_judgements(arena, check);
    return check;
}

Names check_cases_with(Arena *arena, const HistoryCheck *check, Reason reason)
{
    Names ids = {0};

    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (judgement_is(&covered->judgement, reason))
                names_add(arena, &ids, covered->judgement.id);
        }
    }
    return ids;
}

const Coverage *check_coverage_of(const HistoryCheck *check, const char *device)
{
    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        if (text_equal(check->history->nights[coverage->night].device, device))
            return coverage;
    }
    return NULL;
}

bool check_can_accept(const HistoryCheck *check, const CoveredCase *covered)
{
    const Judgement *judgement = &covered->judgement;

    return judgement_is(judgement, REASON_LOST) || judgement_is(judgement, REASON_RATIO_LOST) ||
           (covered->is_new && (check->lacks_comparison || judgement_lacks_evidence(judgement)));
}
