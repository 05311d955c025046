#include "harness/report/changes/comparison_report.h"

#include "harness/report/changes/shader_findings.h"

#include <math.h>
#include <string.h>

/* A longer list keeps to what has changed. */
enum {
    MOST_LISTED = 12
};

static const Tone tones[] = {[VERDICT_NONE] = TONE_UNSURE,
                             [VERDICT_SLOWER] = TONE_BAD,
                             [VERDICT_FASTER] = TONE_GOOD,
                             [VERDICT_INCONCLUSIVE] = TONE_QUIET,
                             [VERDICT_SAME] = TONE_PLAIN};

static const Verdict worst_first[] = {VERDICT_SLOWER, VERDICT_NONE, VERDICT_FASTER,
                                      VERDICT_INCONCLUSIVE, VERDICT_SAME};

static TableCell ratio_cell(Arena *arena, Estimate ratio)
{
    return (TableCell){arena_printf(arena, "%.3f", ratio.value), ratio_interval_text(arena, ratio),
                       TONE_PLAIN};
}

static bool is_unreached(const ComparedCase *compared)
{
    return judgement_is(&compared->judgement, REASON_UNCONFIRMED) ||
           (verdict_is_change(compared->evidence.suspected) &&
            compared_was_only_screened(compared));
}

/* Fresh pairs that could not clear a suspect leave it worth a look. */
static bool is_listed(const Comparison *comparison, const ComparedCase *compared)
{
    const Estimate ratio = compared->judgement.ratio;
    const bool is_open = verdict_is_change(compared->evidence.suspected) &&
                         (ratio.low > 1 || ratio.high < 1) &&
                         fabs(log(ratio.value)) > log1p(comparison->threshold);

    return compared_has_ratio(compared) &&
           (comparison->case_count <= MOST_LISTED ||
            verdict_is_change(compared->judgement.verdict) || is_open || is_unreached(compared));
}

static const char *verdict_words(Verdict verdict)
{
    return verdict == VERDICT_NONE ? "not judged" : verdict_names[verdict];
}

static TableCell verdict_cell(Verdict verdict, const char *detail)
{
    return (TableCell){verdict_words(verdict), detail, tones[verdict]};
}

static Table scenario_table(const Comparison *comparison)
{
    Arena *arena = comparison->arena;
    Table table = {.arena = arena};

    table_column(&table, "Scenario", ALIGN_LEFT);
    table_column(&table, "Cases", ALIGN_RIGHT);
    table_column(&table, "Geometric mean", ALIGN_RIGHT);
    table_column(&table, "Verdict", ALIGN_LEFT);
    for (int i = 1; comparison->mean_count > 2 && i < comparison->mean_count; i++) {
        const ComparedMean *mean = &comparison->means[i];
        if (!verdict_is_change(mean->judgement.verdict) || mean->case_count < 2)
            continue;

        table_text(&table, mean->scenario);
        table_text(&table, arena_printf(arena, "%d", mean->case_count));
        table_cell(&table, ratio_cell(arena, mean->judgement.ratio));
        table_cell(&table, verdict_cell(mean->judgement.verdict, NULL));
    }
    return table;
}

static bool is_on_chip(const Comparison *comparison)
{
    return comparison->environments[0]->chip || comparison->environments[1]->chip;
}

static Table ratio_table(const Comparison *comparison)
{
    Arena *arena = comparison->arena;
    Table table = {.arena = arena};

    table_column(&table, "Case", ALIGN_LEFT);
    for (int side = 0; side < 2; side++)
        table_column(&table,
                     arena_printf(arena, "%s (%sms)", comparison->side_names[side],
                                  is_on_chip(comparison) ? "CPU " : ""),
                     ALIGN_RIGHT);
    table_column(
        &table,
        arena_printf(arena, "%s / %s", comparison->side_names[1], comparison->side_names[0]),
        ALIGN_RIGHT);
    table_column(&table, "Verdict", ALIGN_LEFT);

    for (int i = 0; i < COUNT_OF(worst_first); i++) {
        FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
            if (compared->judgement.verdict != worst_first[i] || !is_listed(comparison, compared))
                continue;

            table_text(&table, compared->judgement.id);
            table_text(&table, format_figure(arena, compared->ms[0]));
            table_text(&table, format_figure(arena, compared->ms[1]));
            table_cell(&table, ratio_cell(arena, compared->judgement.ratio));
            table_cell(&table,
                       verdict_cell(worst_first[i], is_unreached(compared) ? "(not confirmed)"
                                                    : compared->evidence.at_floor ? "(at the floor)"
                                                                                  : NULL));
        }
    }
    return table;
}

/* Of the cases that are listed, since drivers differ a little in what they count. */
static Table counters_table(const Comparison *comparison)
{
    Table table = {.arena = comparison->arena, .caption = "What the pipeline did differently"};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "In one frame", ALIGN_LEFT);
    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        if (compared->counters && table.cell_count < 2 * MOST_LISTED &&
            is_listed(comparison, compared)) {
            table_text(&table, compared->judgement.id);
            table_text(&table, compared->counters);
        }
    }
    return table;
}

/* A compiler's log would fill the screen. */
static const char *first_two_lines(Arena *arena, const char *text)
{
    const int first = (int)strcspn(text, "\n");
    if (!text[first])
        return text;

    const char *rest = text + first + 1;
    const int second = (int)strcspn(rest, "\n");
    return arena_printf(arena, "%.*s %.*s%s", first, text, second, rest,
                        rest[second] && rest[second + 1] ? " (--json has the rest)" : "");
}

static void add_rows(Table *table, Names ids, const char *reason, Tone tone)
{
    const int listed = ids.count > MOST_LISTED ? MOST_LISTED - 1 : ids.count;

    for (int i = 0; i < ids.count && i <= listed; i++) {
        table_text(table, i < listed
                              ? ids.items[i]
                              : arena_printf(table->arena, "and %d more", ids.count - listed));
        table_cell(table, (TableCell){first_two_lines(table->arena, reason), .tone = tone});
    }
}

static Table leftover_table(const Comparison *comparison)
{
    Table table = {.arena = comparison->arena, .caption = "Not compared"};
    Names listed = {0};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Why", ALIGN_LEFT);
    FOR_EACH (const ComparedCase, first, comparison->cases, comparison->case_count) {
        const char *why = first->judgement.why;
        Names ids = {0};
        if (compared_has_ratio(first) || names_contain(listed, why))
            continue;

        names_append(comparison->arena, &listed, why);
        FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
            if (text_equal(compared->judgement.why, why))
                names_append(comparison->arena, &ids, compared->judgement.id);
        }
        add_rows(&table, ids, why,
                 judgement_lacks_evidence(&first->judgement) ? TONE_BAD : TONE_PLAIN);
    }

    add_rows(&table, comparison->added, "added", TONE_PLAIN);
    add_rows(&table, comparison->removed, "removed", TONE_PLAIN);
    return table;
}

static void write_judgement(cJSON *json, const Judgement *judgement)
{
    json_add_figure(json, "ratio", judgement->ratio.value);
    json_add_figure(json, "low", judgement->ratio.low);
    json_add_figure(json, "high", judgement->ratio.high);
    json_add_text(json, "verdict", verdict_names[judgement->verdict]);
    if (judgement->verdict == VERDICT_NONE)
        json_add_text(json, "not_judged", reasons[judgement->reason].key);
}

static void write_case(cJSON *json, const ComparedCase *compared)
{
    json_add_text(json, "id", compared->judgement.id);
    write_judgement(json, &compared->judgement);
    json_add_figure(json, "a_ms", compared->ms[0]);
    json_add_figure(json, "b_ms", compared->ms[1]);
    json_add_text(json, "clock", clock_names[compared->clock]);
    json_add_bool(json, "at_floor", compared->evidence.at_floor);
    json_add_names(json, "warnings", compared->warnings);
    json_add_text(json, "counter_changes", compared->counters);
    json_add_text(json, "changed_files", compared->changed_files);
    if (compared->processes > 0) {
        json_add_number(json, "processes", compared->processes);
        json_add_bool(json, "confirmed", !compared_was_only_screened(compared));
        json_add_figure(json, "raw_ratio", compared->judgement.ratio.value);
        json_add_text(json, "sampling", sampling_names[compared->sampling]);
    }
    if (compared->by_reference)
        json_add_bool(json, "by_reference", true);
    if (compared->own_threshold > 0)
        json_add_figure(json, "threshold_percent", 100 * compared->own_threshold);
    if (compared->pictures.compared) {
        json_add_bool(json, "same_picture", compared->pictures.agree);
        json_add_figure(json, "differing_pixels_percent", 100 * compared->pictures.differing_share);
    }
}

static int count_all(const Comparison *comparison)
{
    int count = comparison->case_count + comparison->removed.count;

    for (int i = 0; i < comparison->added.count; i++)
        count += !names_contain(comparison->newly_failing, comparison->added.items[i]);
    return count;
}

static void write_mean(cJSON *json, const ComparedMean *mean)
{
    json_add_text(json, "name", mean->scenario);
    write_judgement(json, &mean->judgement);
    json_add_number(json, "cases", mean->case_count);
}

static int count_judged(const Comparison *comparison)
{
    return comparison->case_count - comparison_count(comparison, VERDICT_NONE);
}

static void write_json(cJSON *root, const Comparison *comparison, Names notes)
{
    if (comparison->mean_count > 0)
        write_mean(json_add_object(root, "overall"), comparison->means);
    cJSON *scenarios = json_add_array(root, "scenarios");
    for (int i = 1; i < comparison->mean_count; i++)
        write_mean(json_add_object(scenarios, NULL), &comparison->means[i]);

    cJSON *cases = json_add_array(root, "cases");
    cJSON *leftovers = json_add_array(root, "not_compared");

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        cJSON *json = json_add_object(compared_has_ratio(compared) ? cases : leftovers, NULL);

        if (!compared_has_ratio(compared)) {
            json_add_text(json, "id", compared->judgement.id);
            json_add_text(json, "status", status_names[compared->status]);
            json_add_text(json, "reason", compared->judgement.why);
            json_add_text(json, "not_judged", reasons[compared->judgement.reason].key);
        } else {
            write_case(json, compared);
        }
    }

    json_add_names(root, "added", comparison->added);
    json_add_names(root, "removed", comparison->removed);
    json_add_names(root, "newly_failing", comparison->newly_failing);
    json_add_figure(root, "threshold_percent", 100 * comparison->threshold);
    json_add_figure(root, "sensitivity_percent",
                    comparison->sensitivity > 0 ? 100 * comparison->sensitivity : NAN);
    json_add_number(root, "judged", count_judged(comparison));
    json_add_number(root, "not_judged", count_all(comparison) - count_judged(comparison));
    json_add_names(root, "notes", notes);
    json_add_names(root, "warnings", comparison->warnings);
    json_add_copy(root, "a_environment", comparison->environments[0]->json);
    json_add_copy(root, "b_environment", comparison->environments[1]->json);
}

static const char *describe_mean(const Comparison *comparison, const ComparedMean *mean)
{
    return arena_printf(comparison->arena, "%s takes %.3f times the %stime of %s %s: %s.",
                        comparison->side_names[1], mean->judgement.ratio.value,
                        is_on_chip(comparison) ? "CPU " : "", comparison->side_names[0],
                        ratio_interval_text(comparison->arena, mean->judgement.ratio),
                        verdict_words(mean->judgement.verdict));
}

static const char *describe_pictures(Arena *arena, PictureMatch pictures)
{
    return pictures.agree ? "The pictures agree."
                          : arena_printf(arena, "The pictures differ, in %.1f%% of the pixels.",
                                         100 * pictures.differing_share);
}

/* A faster shader that draws something else is no gain, so that is said at once. */
static const char *lead_of(const Comparison *comparison)
{
    Arena *arena = comparison->arena;
    const ComparedMean *overall = comparison->means;

    if (comparison->mean_count == 0)
        return NULL;
    if (overall->case_count > 1)
        return arena_printf(arena, "Over %d cases, %s", overall->case_count,
                            describe_mean(comparison, overall));

    const PictureMatch pictures = comparison->cases->pictures;
    return arena_printf(arena, "%s%s", describe_mean(comparison, overall),
                        pictures.compared && !pictures.agree ? " But they draw different pictures."
                                                             : "");
}

static const char *summarize(const Comparison *comparison)
{
    const int judged = count_judged(comparison);
    const int all = count_all(comparison);
    Text text = {0};
    int left_out = all - comparison->case_count;
    int single = 0;
    int unconfirmed = 0;

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        single += judgement_is(&compared->judgement, REASON_NO_INTERVAL);
        unconfirmed += is_unreached(compared);
        left_out += !compared_has_ratio(compared);
    }

    text_printf(&text, "Judged %d of %d %s at a threshold of %g%%: ", judged, all,
                all == 1 ? "case" : "cases", 100 * comparison->threshold);
    for (Verdict verdict = VERDICT_SLOWER; verdict <= VERDICT_SAME; verdict++)
        text_printf(&text, "%s%d %s", verdict > VERDICT_SLOWER ? ", " : "",
                    comparison_count(comparison, verdict), verdict_names[verdict]);

    if (left_out > 0)
        text_printf(&text, "; %d not compared", left_out);
    if (comparison->newly_failing.count > 0)
        text_printf(&text, ", %d of them newly failing", comparison->newly_failing.count);
    if (single > 0)
        text_printf(&text, "; %d had too few samples for an interval", single);
    if (unconfirmed > 0)
        text_printf(&text, "; %d looked changed, but could not be confirmed", unconfirmed);

    if (comparison->sensitivity > 0)
        text_printf(&text, ". A case %g%% slower would have been found 9 times in 10.",
                    100 * comparison->sensitivity);
    else
        text_add(&text, judged > 0 ? ". No slowdown could have been relied on to show." : ".");
    return text_finish(&text, comparison->arena);
}

static Names all_notes(const Comparison *comparison)
{
    Arena *arena = comparison->arena;
    Names notes = {0};
    int at_floor = 0;
    bool has_odd_times = false;

    names_append_all(arena, &notes, comparison->notes);
    names_append_all(arena, &notes, comparison->warnings);

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        at_floor += compared->evidence.at_floor;
        for (int i = 0; i < compared->warnings.count; i++)
            names_printf(arena, &notes, "Warning for %s, %s", compared->judgement.id,
                         compared->warnings.items[i]);
        if (compared->changed_files && is_listed(comparison, compared))
            names_printf(arena, &notes, "Changed in %s: %s.", compared->judgement.id,
                         compared->changed_files);
        if (compared->pictures.compared && comparison->case_count == 1)
            names_append(arena, &notes, describe_pictures(arena, compared->pictures));
        else if (compared->pictures.compared && !compared->pictures.agree)
            names_printf(arena, &notes, "%s: %s", compared->judgement.id,
                         describe_pictures(arena, compared->pictures));
        has_odd_times |=
            is_listed(comparison, compared) &&
            fabs(log(compared->ms[1] / compared->ms[0] / compared->judgement.ratio.value)) > 0.02;
    }

    if (has_odd_times)
        names_append(
            arena, &notes,
            "A ratio leaves out the machine's drift, so it can differ from that of the two times.");
    if (at_floor > 0)
        names_printf(arena, &notes,
                     "In %s at the floor, a change could not have been seen. The time "
                     "there is %s.",
                     plural(arena, at_floor, "case"), floor_advice(comparison->floor_remedy));
    return notes;
}

Findings comparison_findings(const Comparison *comparison, const Judgements *judgements)
{
    Findings findings = findings_of(judgements, comparison->title);

    findings.lead = lead_of(comparison);
    findings.summary = summarize(comparison);
    findings.notes = all_notes(comparison);
    write_json(findings.json, comparison, findings.notes);

    findings_add_table(&findings, ratio_table(comparison));
    findings_add_table(&findings, scenario_table(comparison));
    findings_add_table(&findings, counters_table(comparison));
    findings_add_shaders(&findings, &comparison->shaders);
    findings_add_table(&findings, leftover_table(comparison));
    return findings;
}
