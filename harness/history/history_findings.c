#include "harness/history/history_findings.h"

enum {
    MOST_IDS_IN_NOTE = 5
};

typedef struct StateWords {
    const char *key;   /* in JSON */
    const char *words; /* after a count */
    bool has_note;
} StateWords;

static const StateWords state_words[CASE_STATE_COUNT] = {
    [CASE_FAILED] = {"failed", "failed"},
    [CASE_LOST] = {"newly-unsupported", "newly unsupported", true},
    [CASE_UNCONFIRMED] = {"unconfirmed", "suspected and not confirmed", true},
    [CASE_RATIO_LOST] = {"no-ratio", "without a ratio to the reference", true},
    [CASE_MISSING] = {"missing", "missing from the run", true},
    [CASE_RESTARTED] = {"new-series", "in a new series", true},
    [CASE_TOO_FEW_RUNS] = {"too-few-runs", "with too few runs", true},
    [CASE_OUTSIDE_WINDOW] = {"outside-window", "outside the window"},
    [CASE_AT_FLOOR] = {"at-floor", "at the floor"},
    [CASE_UNSUPPORTED] = {"unsupported", "unsupported"},
    [CASE_MUTED] = {"muted", "muted"},
};

static void add_regression(Findings *findings, Table *table, cJSON *json, Regression regression)
{
    Arena *arena = findings->arena;
    const Trend *trend = regression.trend;
    const TimeSeries *series = trend->series;
    const int index = trend->steps.segments[trend->first_bad].start;
    const Night *bad = &regression.trends->history->nights[series->nights[index]];
    const Night *good = &regression.trends->history->nights[series->nights[index - 1]];
    const char *difference = nights_difference(arena, good, bad);
    const char *percent = format_change(arena, trend->ratio);

    table_text(table, series->name);
    table_cell(table, (TableCell){percent, .tone = TONE_BAD});
    table_cell(table, (TableCell){night_name(arena, bad),
                                  difference ? arena_printf(arena, "(%s)", difference) : NULL,
                                  TONE_PLAIN});
    table_text(table, night_name(arena, good));

    json_add_text(json, "id", series->identity.id);
    json_add_text(json, "device", series->device);
    json_add_figure(json, "ratio", trend->ratio);
    json_add_number(json, "index", index);
    json_add_text(json, "first_bad", night_name(arena, bad));
    json_add_text(json, "first_bad_date", bad->date);
    json_add_text(json, "last_good", night_name(arena, good));
    json_add_text(json, "new_driver", text_equal(bad->driver, good->driver) ? NULL : bad->driver);
    json_add_text(json, "difference", difference);
    json_add_text(json, "reference", series->reference);

    findings_add_test(
        findings,
        (TestCase){series->name, TEST_FAILED,
                   arena_printf(arena, "time %s since %s", percent, night_name(arena, bad)), 0});
}

static const Coverage *coverage_of(const HistoryCheck *check, const char *device)
{
    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        if (text_equal(check->history->nights[coverage->night].device, device))
            return coverage;
    }
    return NULL;
}

/* A metric shares the state of its case. NULL if neither was looked for. */
static const CoveredCase *covered_case(Arena *arena, const Coverage *coverage, const char *id)
{
    const char *of_case = case_of_id(arena, id);

    for (int i = 0; coverage && i < coverage->case_count; i++) {
        if (text_equal(coverage->cases[i].id, id) || text_equal(coverage->cases[i].id, of_case))
            return &coverage->cases[i];
    }
    return NULL;
}

static bool has_regressed(const HistoryCheck *check, const TimeSeries *series)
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

static void add_quiet_series(Findings *findings, const HistoryCheck *check, const Trend *trend)
{
    const TimeSeries *series = trend->series;
    const CoveredCase *covered =
        covered_case(findings->arena, coverage_of(check, series->device), series->identity.id);
    const char *why = covered ? covered->why : "it is no longer measured";

    if (covered && case_state_fails(covered->state))
        return;

    if (covered && covered->series && !series_is_of_metric(series) &&
        !text_equal(covered->series->name, series->name))
        why = "the last run went to another series";
    if (trend->setting.muted)
        why = trend->setting.reason;
    findings_add_test(findings, (TestCase){series->name, why ? TEST_SKIPPED : TEST_PASSED,
                                           why ? why : "no regression", 0});
}

static void add_series_tests(Findings *findings, const HistoryCheck *check)
{
    FOR_EACH (const Trend, trend, check->trends.items, check->trends.count) {
        if (trend->current && !has_regressed(check, trend->series))
            add_quiet_series(findings, check, trend);
    }

    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (case_state_fails(covered->state))
                findings_add_test(findings, (TestCase){covered->id, TEST_ERROR, covered->why, 0});
        }
    }
}

static const char *overall_sentence(Arena *arena, const HistoryCheck *check, const Trend *trend,
                                    const char *verdict)
{
    return check->trends.overall_count > 1
               ? arena_printf(arena, "The mean of all cases on %s: %s.", trend->series->device,
                              verdict)
               : arena_printf(arena, "The mean of all cases: %s.", verdict);
}

/* Whether the mean has a case that was judged. */
static bool is_overall_judged(const HistoryCheck *check, const TimeSeries *overall)
{
    const Coverage *coverage = coverage_of(check, overall->device);

    for (int i = 0; coverage && i < coverage->case_count; i++) {
        const CoveredCase *covered = &coverage->cases[i];
        if (covered->state == CASE_JUDGED &&
            text_equal(covered->series->reference, overall->reference))
            return true;
    }
    return false;
}

static void add_overall(Findings *findings, Table *table, cJSON *list, const HistoryCheck *check,
                        Names *sentences)
{
    Arena *arena = findings->arena;

    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        if (!series_is_overall(regression->trend->series))
            continue;

        cJSON *json = json_add_object(list, NULL);
        const char *verdict =
            arena_printf(arena, "slower, %s", format_change(arena, regression->trend->ratio));

        json_add_text(json, "verdict", "slower");
        add_regression(findings, table, json, *regression);
        names_append(arena, sentences, overall_sentence(arena, check, regression->trend, verdict));
    }

    FOR_EACH (const Trend, trend, check->trends.overall, check->trends.overall_count) {
        if (has_regressed(check, trend->series))
            continue;

        cJSON *json = json_add_object(list, NULL);
        const bool judged = is_overall_judged(check, trend->series);

        json_add_text(json, "verdict", judged ? "no-regression" : "not-judged");
        json_add_text(json, "id", trend->series->identity.id);
        json_add_text(json, "device", trend->series->device);
        json_add_figure(json, "ratio", trend->ratio);
        if (judged)
            names_append(arena, sentences, overall_sentence(arena, check, trend, "no regression"));
    }
}

static const char *coverage_sentence(Arena *arena, const Coverage *coverage, const char *run)
{
    const int judged = coverage->counts[CASE_JUDGED];
    Names reasons = {0};

    for (CaseState state = CASE_JUDGED + 1; state < CASE_STATE_COUNT; state++) {
        if (coverage->counts[state] > 0)
            names_append(
                arena, &reasons,
                arena_printf(arena, "%d %s", coverage->counts[state], state_words[state].words));
    }

    return arena_printf(
        arena, "%s%s: %d of %s judged%s.", run, judged ? "" : " was compared with nothing", judged,
        plural(arena, coverage->case_count, "case"),
        reasons.count ? arena_printf(arena, ", %d not (%s)", coverage->case_count - judged,
                                     names_join(arena, reasons, ", "))
                      : "");
}

/* One for each reason. Only the cases that fail the check are all named. */
static void note_reasons(Findings *findings, const Coverage *coverage, bool failures_only)
{
    Arena *arena = findings->arena;
    Names reasons = {0};

    FOR_EACH (const CoveredCase, first, coverage->cases, coverage->case_count) {
        if (!state_words[first->state].has_note || names_contain(reasons, first->why) ||
            (failures_only && !case_state_fails(first->state)))
            continue;

        Names ids = {0};
        int unnamed = 0;

        names_append(arena, &reasons, first->why);
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (!text_equal(covered->why, first->why))
                continue;
            if (ids.count < MOST_IDS_IN_NOTE || case_state_fails(first->state))
                names_append(arena, &ids, covered->id);
            else
                unnamed++;
        }

        if (unnamed > 0)
            names_append(arena, &ids, arena_printf(arena, "and %d more", unnamed));
        names_append(arena, &findings->notes,
                     arena_printf(arena, "Not judged: %s. Why: %s.", names_join(arena, ids, "; "),
                                  first->why));
    }
}

static void write_coverage(cJSON *root, const HistoryCheck *check)
{
    const Coverage *coverage = check->coverages;

    json_add_text(root, "device", check->history->nights[coverage->night].device);
    json_add_number(root, "judged", coverage->counts[CASE_JUDGED]);
    json_add_text(root, "fault", check->fault);

    cJSON *list = json_add_array(root, "not_judged");
    FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
        if (covered->state == CASE_JUDGED)
            continue;

        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "id", covered->id);
        json_add_text(json, "reason", state_words[covered->state].key);
        json_add_text(json, "message", covered->why);
    }
}

/* Returns what the summary says of the last run. Other devices get a note. */
static const char *add_coverage(Findings *findings, cJSON *root, const HistoryCheck *check)
{
    Arena *arena = findings->arena;
    const Night *nights = check->history->nights;
    const Coverage *latest = check->coverages;
    const char *sentence = coverage_sentence(
        arena, latest,
        arena_printf(arena, "The last run (%s)", night_name(arena, &nights[latest->night])));

    if (check->fault)
        sentence = arena_printf(arena, "%s %s", sentence, check->fault);
    findings_add_test(findings, (TestCase){"(last run)",
                                           check->fault                       ? TEST_ERROR
                                           : latest->counts[CASE_JUDGED] == 0 ? TEST_SKIPPED
                                                                              : TEST_PASSED,
                                           sentence, 0});
    write_coverage(root, check);

    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        const char *device = nights[coverage->night].device;

        if (coverage != latest)
            names_append(arena, &findings->notes,
                         coverage_sentence(arena, coverage,
                                           arena_printf(arena, "The last run on %s", device)));
        note_reasons(findings, coverage, coverage != latest);
    }
    return sentence;
}

Findings history_findings(Arena *arena, const HistoryCheck *check)
{
    cJSON *root = json_object(arena);
    cJSON *regressions = json_add_array(root, "regressions");
    Findings findings = {arena, "sm4bench history check", .json = root};
    Table table = {.arena = arena};
    Names sentences = {0};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Time", ALIGN_RIGHT);
    table_column(&table, "First bad run", ALIGN_LEFT);
    table_column(&table, "Last good run", ALIGN_LEFT);
    for (int i = 0; i < check->notes.count; i++)
        names_append(arena, &findings.notes, check->notes.items[i]);

    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        if (!series_is_overall(regression->trend->series))
            add_regression(&findings, &table, json_add_object(regressions, NULL), *regression);
    }
    add_series_tests(&findings, check);

    const int series_count = findings.test_count;
    const int run_count = check->trends.history->night_count;
    const int regressed = cJSON_GetArraySize(regressions);
    const char *tally = arena_printf(arena, "%d of %d series regressed, over %s.", regressed,
                                     series_count, plural(arena, run_count, "run"));

    /* If a case has regressed, the summary must not begin with "no regression". */
    if (regressed > 0)
        names_append(arena, &sentences, tally);
    add_overall(&findings, &table, json_add_array(root, "overall"), check, &sentences);
    if (regressed == 0)
        names_append(arena, &sentences, tally);
    findings_add_table(&findings, table);

    if (check->coverage_count > 0)
        names_append(arena, &sentences, add_coverage(&findings, root, check));

    const Names lost = check_cases_in_state(arena, check, CASE_LOST);
    const Names without_ratio = check_cases_in_state(arena, check, CASE_RATIO_LOST);
    if (check->regression_count + lost.count + without_ratio.count > 0)
        names_append(arena, &sentences,
                     arena_printf(arena, "`sm4bench history accept` accepts a known %s.",
                                  check->regression_count > 0 ? "step" : "loss"));
    findings.summary = names_join(arena, sentences, " ");
    shader_changes_report(&check->shaders, &findings, root);

    json_add_number(root, "runs", run_count);
    json_add_number(root, "series", series_count);
    json_add_names(root, "failing", check_cases_in_state(arena, check, CASE_FAILED));
    json_add_names(root, "newly_unsupported", lost);
    json_add_names(root, "without_ratio", without_ratio);
    json_add_names(root, "notes", findings.notes);
    return findings;
}
