#include "harness/track/comparison_report.h"

#include "harness/results/clocks.h"

#include <math.h>
#include <string.h>

/* A longer list keeps to what has changed. */
enum {
    MOST_LISTED = 12
};

static const Tone tones[] = {[CHANGE_SLOWER] = TONE_BAD,
                             [CHANGE_FASTER] = TONE_GOOD,
                             [CHANGE_INCONCLUSIVE] = TONE_QUIET,
                             [CHANGE_SAME] = TONE_PLAIN};

static const char *interval_text(Arena *arena, Estimate ratio)
{
    if (!estimate_has_interval(ratio))
        return ratio.low < ratio.high ? "(no useful interval)" : "(no interval)";
    return arena_printf(arena, "(%.3f–%.3f)", ratio.low, ratio.high);
}

static TableCell ratio_cell(Arena *arena, Estimate ratio)
{
    return (TableCell){arena_printf(arena, "%.3f", ratio.value), interval_text(arena, ratio),
                       TONE_PLAIN};
}

static bool is_unconfirmed(const ComparedCase *compared)
{
    return compared->suspected && compared->only_screened;
}

/* Fresh pairs that could not clear a suspect leave it worth a look. */
static bool is_listed(const Comparison *comparison, const ComparedCase *compared, Change change)
{
    const double limit = 1 + comparison->threshold;
    const bool is_open = compared->suspected &&
                         (compared->ratio.low > 1 || compared->ratio.high < 1) &&
                         (compared->ratio.value > limit || compared->ratio.value < 1 / limit);

    return comparison->case_count <= MOST_LISTED || is_change(change) || is_open ||
           is_unconfirmed(compared);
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
        if (!is_change(mean->verdict) || mean->case_count < 2)
            continue;

        table_text(&table, mean->scenario);
        table_text(&table, arena_printf(arena, "%d", mean->case_count));
        table_cell(&table, ratio_cell(arena, mean->ratio));
        table_cell(&table, (TableCell){change_names[mean->verdict], NULL, tones[mean->verdict]});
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

    for (Change change = 0; change <= CHANGE_SAME; change++) {
        FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
            if (compared->note || comparison_verdict(comparison, compared) != change ||
                !is_listed(comparison, compared, change))
                continue;

            table_text(&table, compared->id);
            table_text(&table, format_figure(arena, compared->ms[0]));
            table_text(&table, format_figure(arena, compared->ms[1]));
            table_cell(&table, ratio_cell(arena, compared->ratio));
            table_cell(&table, (TableCell){change_names[change],
                                           compared->at_floor         ? "(at the floor)"
                                           : is_unconfirmed(compared) ? "(not confirmed)"
                                                                      : NULL,
                                           tones[change]});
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
            is_listed(comparison, compared, comparison_verdict(comparison, compared))) {
            table_text(&table, compared->id);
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

static bool is_failure(const Comparison *comparison, const ComparedCase *compared)
{
    return status_is_failure(compared->status) ||
           names_contain(comparison->newly_failing, compared->id);
}

static Table leftover_table(const Comparison *comparison)
{
    Table table = {.arena = comparison->arena, .caption = "Not compared"};
    Names reasons = {0};

    table_column(&table, "Case", ALIGN_LEFT);
    table_column(&table, "Why", ALIGN_LEFT);
    FOR_EACH (const ComparedCase, first, comparison->cases, comparison->case_count) {
        Names ids = {0};
        if (!first->note || names_contain(reasons, first->note))
            continue;

        names_append(comparison->arena, &reasons, first->note);
        FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
            if (text_equal(compared->note, first->note))
                names_append(comparison->arena, &ids, compared->id);
        }
        add_rows(&table, ids, first->note, is_failure(comparison, first) ? TONE_BAD : TONE_PLAIN);
    }

    add_rows(&table, comparison->added, "added", TONE_PLAIN);
    add_rows(&table, comparison->removed, "removed", TONE_PLAIN);
    return table;
}

static TestCase test_of(const Comparison *comparison, const ComparedCase *compared)
{
    const Change change = comparison_verdict(comparison, compared);

    if (compared->note)
        return (TestCase){compared->id,
                          is_failure(comparison, compared) ? TEST_ERROR : TEST_SKIPPED,
                          compared->note, 0};
    return (TestCase){compared->id,
                      change == CHANGE_SLOWER           ? TEST_FAILED
                      : compared_lacks_budget(compared) ? TEST_ERROR
                      : compared_is_judged(compared)    ? TEST_PASSED
                                                        : TEST_SKIPPED,
                      arena_printf(comparison->arena, "%s: %.3f times the time %s",
                                   change_names[change], compared->ratio.value,
                                   interval_text(comparison->arena, compared->ratio)),
                      0};
}

static void write_case(cJSON *json, const Comparison *comparison, const ComparedCase *compared)
{
    json_add_text(json, "id", compared->id);
    json_add_figure(json, "ratio", compared->ratio.value);
    json_add_figure(json, "low", compared->ratio.low);
    json_add_figure(json, "high", compared->ratio.high);
    json_add_text(json, "verdict", change_names[comparison_verdict(comparison, compared)]);
    json_add_figure(json, "a_ms", compared->ms[0]);
    json_add_figure(json, "b_ms", compared->ms[1]);
    json_add_text(json, "clock", clock_names[compared->clock]);
    json_add_bool(json, "at_floor", compared->at_floor);
    json_add_names(json, "warnings", compared->warnings);
    json_add_text(json, "counter_changes", compared->counters);
    if (compared->processes > 0) {
        json_add_number(json, "processes", compared->processes);
        json_add_bool(json, "confirmed", !compared->only_screened);
        json_add_figure(json, "raw_ratio", compared->ratio.value);
        json_add_text(json, "sampling", sampling_names[compared->sampling]);
    }
    if (compared->by_reference)
        json_add_bool(json, "by_reference", true);
    if (compared->threshold > 0)
        json_add_figure(json, "threshold_percent", 100 * compared->threshold);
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
    json_add_figure(json, "ratio", mean->ratio.value);
    json_add_figure(json, "low", mean->ratio.low);
    json_add_figure(json, "high", mean->ratio.high);
    json_add_text(json, "verdict", change_names[mean->verdict]);
    json_add_number(json, "cases", mean->case_count);
}

static cJSON *to_json(const Comparison *comparison, Names notes)
{
    cJSON *root = json_object(comparison->arena);

    if (comparison->mean_count > 0)
        write_mean(json_add_object(root, "overall"), comparison->means);
    cJSON *scenarios = json_add_array(root, "scenarios");
    for (int i = 1; i < comparison->mean_count; i++)
        write_mean(json_add_object(scenarios, NULL), &comparison->means[i]);

    cJSON *cases = json_add_array(root, "cases");
    cJSON *leftovers = json_add_array(root, "not_compared");

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        cJSON *json = json_add_object(compared->note ? leftovers : cases, NULL);

        if (compared->note) {
            json_add_text(json, "id", compared->id);
            json_add_text(json, "status", status_names[compared->status]);
            json_add_text(json, "reason", compared->note);
        } else {
            write_case(json, comparison, compared);
        }
    }

    json_add_names(root, "added", comparison->added);
    json_add_names(root, "removed", comparison->removed);
    json_add_names(root, "newly_failing", comparison->newly_failing);
    json_add_figure(root, "threshold_percent", 100 * comparison->threshold);
    json_add_figure(root, "sensitivity_percent",
                    comparison->sensitivity > 0 ? 100 * comparison->sensitivity : NAN);
    json_add_number(root, "judged", comparison_count_judged(comparison));
    json_add_number(root, "not_judged",
                    count_all(comparison) - comparison_count_judged(comparison));
    json_add_names(root, "notes", notes);
    json_add_names(root, "warnings", comparison->warnings);
    json_add_copy(root, "a_environment", comparison->environments[0]->json);
    json_add_copy(root, "b_environment", comparison->environments[1]->json);
    return root;
}

static const char *describe_mean(const Comparison *comparison, const ComparedMean *mean)
{
    return arena_printf(comparison->arena, "%s takes %.3f times the %stime of %s %s: %s.",
                        comparison->side_names[1], mean->ratio.value,
                        is_on_chip(comparison) ? "CPU " : "", comparison->side_names[0],
                        interval_text(comparison->arena, mean->ratio), change_names[mean->verdict]);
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
    const int judged = comparison_count_judged(comparison);
    const int all = count_all(comparison);
    Text text = {0};
    int single = 0;
    int unconfirmed = 0;

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        single += !compared->note && !compared_is_judged(compared);
        unconfirmed += is_unconfirmed(compared);
    }

    text_printf(&text, "Judged %d of %d %s at a threshold of %g%%: ", judged, all,
                all == 1 ? "case" : "cases", 100 * comparison->threshold);
    for (Change change = 0; change <= CHANGE_SAME; change++)
        text_printf(&text, "%s%d %s", change ? ", " : "",
                    comparison_count(comparison, change) - (change == CHANGE_INCONCLUSIVE) * single,
                    change_names[change]);

    if (all - judged > single)
        text_printf(&text, "; %d not compared", all - judged - single);
    if (comparison->newly_failing.count > 0)
        text_printf(&text, ", %d of them newly failing", comparison->newly_failing.count);
    if (single > 0)
        text_printf(&text, "; %d had too few samples for an interval", single);
    if (unconfirmed > 0)
        text_printf(&text, "; %d looked changed, but the budget did not reach", unconfirmed);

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

    for (int i = 0; i < comparison->notes.count; i++)
        names_append(arena, &notes, comparison->notes.items[i]);
    for (int i = 0; i < comparison->warnings.count; i++)
        names_append(arena, &notes, comparison->warnings.items[i]);

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        at_floor += compared->at_floor;
        for (int i = 0; i < compared->warnings.count; i++)
            names_append(arena, &notes,
                         arena_printf(arena, "Warning for %s, %s", compared->id,
                                      compared->warnings.items[i]));
        if (compared->pictures.compared)
            names_append(arena, &notes, describe_pictures(arena, compared->pictures));
        has_odd_times |=
            !compared->note &&
            is_listed(comparison, compared, comparison_verdict(comparison, compared)) &&
            fabs(log(compared->ms[1] / compared->ms[0] / compared->ratio.value)) > 0.02;
    }

    if (has_odd_times)
        names_append(
            arena, &notes,
            "A ratio leaves out the machine's drift, so it can differ from that of the two times.");
    if (at_floor > 0)
        names_append(arena, &notes,
                     arena_printf(arena,
                                  "In %s at the floor, a change could not have been seen. The time "
                                  "there is %s.",
                                  plural(arena, at_floor, "case"),
                                  floor_advice(comparison->floor_remedy)));
    return notes;
}

Findings comparison_findings(const Comparison *comparison)
{
    const Names notes = all_notes(comparison);
    cJSON *json = to_json(comparison, notes);
    Findings findings = {comparison->arena,     comparison->title,
                         summarize(comparison), notes,
                         .json = json,          .lead = lead_of(comparison)};

    findings_add_table(&findings, ratio_table(comparison));
    findings_add_table(&findings, scenario_table(comparison));
    findings_add_table(&findings, counters_table(comparison));
    shader_changes_report(&comparison->shaders, &findings, json);
    findings_add_table(&findings, leftover_table(comparison));
    for (int i = 0; i < comparison->case_count; i++)
        findings_add_test(&findings, test_of(comparison, &comparison->cases[i]));

    /* A mean is a test only when it fails, so that the tests stay the cases. */
    FOR_EACH (const ComparedMean, mean, comparison->means, comparison->mean_count) {
        if (mean->verdict == CHANGE_SLOWER && mean->case_count > 1 &&
            (!mean->scenario || comparison->mean_count > 2))
            findings_add_test(&findings,
                              (TestCase){arena_printf(comparison->arena, "%s%s(overall)",
                                                      mean->scenario ? mean->scenario : "",
                                                      mean->scenario ? "/" : ""),
                                         TEST_FAILED, describe_mean(comparison, mean), 0});
    }
    return findings;
}
