#include "harness/report/changes/history_findings.h"

#include "harness/history/history_judgements.h"
#include "harness/report/changes/shader_findings.h"

enum {
    MOST_IDS_IN_NOTE = 5
};

/* What else was different on the first bad night. */
static const char *difference_at(Arena *arena, const Night *good, const Night *bad,
                                 const char *changed_files)
{
    const char *difference = nights_difference(arena, good, bad);

    if (!changed_files)
        return difference;
    return arena_printf(arena, "changed: %s%s%s", changed_files, difference ? "; " : "",
                        difference ? difference : "");
}

static void add_regression(Findings *findings, Table *table, cJSON *json, Regression regression)
{
    Arena *arena = findings->arena;
    const Trend *trend = regression.trend;
    const TimeSeries *series = trend->series;
    const int index = trend->steps.segments[trend->first_bad].start;
    const Night *bad = &regression.trends->history->nights[series->nights[index]];
    const Night *good = &regression.trends->history->nights[series->nights[index - 1]];
    const bool has_files =
        series->versions && series->versions[index - 1] && series->versions[index];
    const char *changed_files =
        has_files
            ? identity_changed_files(arena, series->versions[index - 1], series->versions[index])
            : NULL;
    const char *difference = difference_at(arena, good, bad, changed_files);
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
    json_add_text(json, "changed_files", changed_files);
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
    const Coverage *coverage = check_coverage_of(check, overall->device);

    for (int i = 0; coverage && i < coverage->case_count; i++) {
        const CoveredCase *covered = &coverage->cases[i];
        if (covered->judgement.verdict != VERDICT_NONE &&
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
        if (check_has_regressed(check, trend->series))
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

/* The summary and the other notes say enough of the rest. */
static bool deserves_note(const Judgement *judgement, bool failures_only)
{
    const Reason reason = judgement->reason;

    if (judgement_lacks_evidence(judgement))
        return reason != REASON_FAILED;
    return judgement->verdict == VERDICT_NONE && !failures_only &&
           (reason == REASON_MISSING || reason == REASON_RESTARTED ||
            reason == REASON_TOO_FEW_RUNS);
}

/* One for each reason. Only the cases that fail the check are all named. */
static void note_reasons(Findings *findings, const Coverage *coverage, bool failures_only)
{
    Arena *arena = findings->arena;
    Names noted = {0};

    FOR_EACH (const CoveredCase, first, coverage->cases, coverage->case_count) {
        const char *why = first->judgement.why;
        if (!deserves_note(&first->judgement, failures_only) || names_contain(noted, why))
            continue;

        Names ids = {0};
        int unnamed = 0;

        names_append(arena, &noted, why);
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (!text_equal(covered->judgement.why, why))
                continue;
            if (ids.count < MOST_IDS_IN_NOTE || judgement_lacks_evidence(&first->judgement))
                names_append(arena, &ids, covered->judgement.id);
            else
                unnamed++;
        }

        if (unnamed > 0)
            names_printf(arena, &ids, "and %d more", unnamed);
        names_printf(arena, &findings->notes, "Not judged: %s. Why: %s.",
                     names_join(arena, ids, "; "), why);
    }
}

static void write_coverage(cJSON *root, const HistoryCheck *check)
{
    const Coverage *coverage = check->coverages;

    json_add_text(root, "device", check->history->nights[coverage->night].device);
    json_add_number(root, "judged", coverage->judged);
    json_add_text(root, "fault", check->fault);

    cJSON *list = json_add_array(root, "not_judged");
    FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
        if (covered->judgement.verdict != VERDICT_NONE)
            continue;

        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "id", covered->judgement.id);
        json_add_text(json, "reason", reasons[covered->judgement.reason].key);
        json_add_text(json, "message", covered->judgement.why);
    }
}

/* The summary has the last run. Other devices get a note. */
static void add_coverage(Findings *findings, const HistoryCheck *check)
{
    Arena *arena = findings->arena;

    write_coverage(findings->json, check);
    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        const char *device = check->history->nights[coverage->night].device;

        if (coverage != check->coverages)
            names_append(arena, &findings->notes,
                         coverage_sentence(arena, coverage,
                                           arena_printf(arena, "The last run on %s", device)));
        note_reasons(findings, coverage, coverage != check->coverages);
    }
}

/* What `history accept` would accept, or NULL. */
static const char *acceptable_in(const HistoryCheck *check)
{
    const char *acceptable = check->regression_count > 0 ? "step" : NULL;

    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (!acceptable && check_can_accept(check, covered))
                acceptable = covered->is_new ? "new series" : "loss";
        }
    }
    return acceptable;
}

Findings history_findings(Arena *arena, const HistoryCheck *check)
{
    Findings findings = findings_of(&check->judgements, "sm4bench history check");
    cJSON *root = findings.json;
    cJSON *regressions = json_add_array(root, "regressions");
    Table table = {.arena = arena};
    Names sentences = {0};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Time", ALIGN_RIGHT);
    table_column(&table, "First bad run", ALIGN_LEFT);
    table_column(&table, "Last good run", ALIGN_LEFT);
    names_append_all(arena, &findings.notes, check->notes);

    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        if (!series_is_overall(regression->trend->series))
            add_regression(&findings, &table, json_add_object(regressions, NULL), *regression);
    }

    const int series_count = check->series_count;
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

    if (check->coverage_count > 0) {
        add_coverage(&findings, check);
        names_append(arena, &sentences, check->last_run_summary);
    }
    if (acceptable_in(check))
        names_printf(arena, &sentences, "`sm4bench history accept` accepts a known %s.",
                     acceptable_in(check));
    findings.summary = names_join(arena, sentences, " ");
    findings_add_shaders(&findings, &check->shaders);

    json_add_number(root, "runs", run_count);
    json_add_number(root, "series", series_count);
    json_add_names(root, "failing", check_cases_with(arena, check, REASON_FAILED));
    json_add_names(root, "newly_unsupported", check_cases_with(arena, check, REASON_LOST));
    json_add_names(root, "without_ratio", check_cases_with(arena, check, REASON_RATIO_LOST));
    json_add_names(root, "notes", findings.notes);
    return findings;
}
