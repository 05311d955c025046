#include "harness/history/history_judgements.h"

#include "harness/io/table.h"

static void add_regressions(HistoryCheck *check, bool overall)
{
    Arena *arena = check->judgements.arena;

    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        const Trend *trend = regression->trend;
        const char *since =
            night_name(arena, trend_night(regression->trends, trend, trend->first_bad));

        if (series_is_overall(trend->series) == overall)
            judgements_add(
                &check->judgements,
                (Judgement){.id = trend->series->name,
                            .verdict = VERDICT_SLOWER,
                            .why = arena_printf(arena, "time %s since %s",
                                                format_change(arena, trend->ratio), since)});
    }
}

/* A metric shares the fate of its case. NULL if neither was looked for. */
static const CoveredCase *covered_case(Arena *arena, const Coverage *coverage, const char *id)
{
    const char *of_case = case_of_id(arena, id);

    for (int i = 0; coverage && i < coverage->case_count; i++) {
        const char *covered_id = coverage->cases[i].judgement.id;

        if (text_equal(covered_id, id) || text_equal(covered_id, of_case))
            return &coverage->cases[i];
    }
    return NULL;
}

/* A case that fails the check is listed once, under its id, and not with each of its series. */
static void add_quiet_series(HistoryCheck *check, const Trend *trend)
{
    const TimeSeries *series = trend->series;
    const CoveredCase *covered = covered_case(
        check->judgements.arena, check_coverage_of(check, series->device), series->identity.id);
    Judgement judgement =
        covered ? covered->judgement : not_judged(NULL, REASON_MISSING, "it is no longer measured");

    if (judgement_lacks_evidence(&judgement))
        return;

    if (trend->setting.muted)
        judgement = not_judged(NULL, REASON_MUTED, trend->setting.reason);
    else if (covered && covered->series && !series_is_of_metric(series) &&
             !text_equal(covered->series->name, series->name))
        judgement = not_judged(NULL, REASON_RESTARTED, "the last run went to another series");
    else if (judgement.verdict == VERDICT_SLOWER)
        judgement = (Judgement){.verdict = VERDICT_INCONCLUSIVE, .why = "no regression"};

    judgement.id = series->name;
    judgements_add(&check->judgements, judgement);
}

const char *coverage_sentence(Arena *arena, const Coverage *coverage, const char *run)
{
    const int judged = coverage->judged;
    Names others = {0};

    for (Reason reason = 0; reason < REASON_COUNT; reason++) {
        if (coverage->counts[reason] > 0)
            names_printf(arena, &others, "%d %s", coverage->counts[reason], reasons[reason].words);
    }

    return arena_printf(
        arena, "%s%s: %d of %s judged%s.", run, judged ? "" : " was compared with nothing", judged,
        plural(arena, coverage->case_count, "case"),
        others.count ? arena_printf(arena, ", %d not (%s)", coverage->case_count - judged,
                                    names_join(arena, others, ", "))
                     : "");
}

static void add_last_run(HistoryCheck *check)
{
    Arena *arena = check->judgements.arena;
    const Coverage *latest = check->coverages;
    const char *name = night_name(arena, &check->history->nights[latest->night]);
    const char *sentence =
        coverage_sentence(arena, latest, arena_printf(arena, "The last run (%s)", name));

    check->last_run_summary =
        check->fault ? arena_printf(arena, "%s %s", sentence, check->fault) : sentence;

    Judgement judgement =
        not_judged("(last run)", check->fault ? REASON_NOT_MEASURED : REASON_TOO_FEW_RUNS,
                   check->last_run_summary);
    if (!check->fault && latest->judged > 0)
        judgement.verdict = VERDICT_INCONCLUSIVE;
    judgements_add(&check->judgements, judgement);
}

void check_add_judgements(Arena *arena, HistoryCheck *check)
{
    check->judgements = (Judgements){arena};
    add_regressions(check, false);

    FOR_EACH (const Trend, trend, check->trends.items, check->trends.count) {
        if (trend->current && !check_has_regressed(check, trend->series))
            add_quiet_series(check, trend);
    }
    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            if (judgement_lacks_evidence(&covered->judgement))
                judgements_add(&check->judgements, covered->judgement);
        }
    }
    check->series_count = check->judgements.count;

    add_regressions(check, true);
    if (check->coverage_count > 0)
        add_last_run(check);
    shader_changes_judge(&check->shaders, &check->judgements);
}
