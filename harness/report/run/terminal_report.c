#include "harness/report/run/terminal_report.h"

#include "harness/io/terminal.h"
#include "harness/report/run/claims.h"
#include "harness/report/run/tables.h"
#include "harness/results/machine.h"

#include <stdio.h>
#include <string.h>

static void print_lines(Names lines)
{
    for (int i = 0; i < lines.count; i++)
        print_paragraph(lines.items[i]);
}

static void print_scenarios(Arena *arena, const GatheredResults *gathered)
{
    Tables all = {0};

    FOR_EACH (const ScenarioResults, scenario, gathered->items, gathered->count) {
        const Tables tables = scenario_tables(arena, scenario);

        print_lines(scenario_departures(arena, scenario));
        for (int i = 0; i < tables.count; i++)
            table_print(&tables.items[i]);
        table_print_if_filled(scenario_warnings(arena, scenario));
        table_print_if_filled(scenario_failures(arena, scenario, REASONS_FIRST_LINE));
        all.floor_remedy = tables.floor_remedy;
        for (CellMark mark = 0; mark < MARK_COUNT; mark++)
            all.marks_used[mark] |= tables.marks_used[mark];
    }

    const Names footnotes = tables_footnotes(arena, &all);
    print_lines(footnotes);
    if (footnotes.count > 0)
        putchar('\n');
}

static void print_devices(Arena *arena, const GatheredResults *gathered, const char *ending)
{
    for (int i = 0; i < gathered->runs.count; i++) {
        const Run *run = gathered->runs.items[i];
        Names parts = {0}, timings = {0};

        FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
            if (result->status == STATUS_OK)
                names_add(arena, &timings, timing_words(result));
        }
        names_append(arena, &parts,
                     device_description(arena, &run->environment, run->environment.renderer));
        if (timings.count > 0)
            names_append(arena, &parts, names_join(arena, timings, " and "));
        print_paragraph(arena_printf(arena, "%s.%s", names_join(arena, parts, "; "), ending));
    }
    putchar('\n');
}

static void print_claim_summaries(Arena *arena, const JudgedClaims *claims)
{
    for (int run = 0; claims->count > 0 && run < claims->gathered->runs.count; run++) {
        print_paragraph(claims_summary(arena, claims, run));
        putchar('\n');
    }
}

/* The claims come last, where a terminal leaves them in view. */
void report_print(Arena *arena, const GatheredResults *gathered)
{
    const JudgedClaims claims = claims_judge(arena, gathered);

    print_devices(arena, gathered, " ± is the 95% interval.");
    print_scenarios(arena, gathered);
    print_claim_summaries(arena, &claims);
    for (ClaimList list = 0; list < LIST_COUNT; list++)
        table_print_if_filled(claims_table(arena, &claims, list, true));
}

static void print_reversals(Arena *arena, const JudgedClaims *claims)
{
    const int runs = claims->gathered->runs.count;

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        for (int run = 0; run < runs && judged->claim->origin == ORIGIN_PAPER; run++) {
            if (judged->judgements[run].verdict != CLAIM_REVERSED)
                continue;
            print_paragraph(arena_printf(arena, "%s is reversed%s%s. %s",
                                         claim_label(arena, judged), runs > 1 ? " on " : "",
                                         runs > 1 ? claims->gathered->run_names[run] : "",
                                         judged->differences[run].sentence));
            putchar('\n');
        }
    }
}

static void print_failures(Arena *arena, Runs runs)
{
    const int most = 5;
    int failed = 0;

    for (int i = 0; i < runs.count; i++) {
        FOR_EACH (const CaseResult, result, runs.items[i]->cases, runs.items[i]->case_count) {
            if (status_is_failure(result->status) && ++failed <= most)
                print_paragraph(arena_printf(arena, "Failed: %s (%s: %.*s)", result->identity.id,
                                             status_names[result->status],
                                             (int)strcspn(result->message, "\n"), result->message));
        }
    }

    if (failed > most)
        printf("The report lists the other %s.\n", plural(arena, failed - most, "failure"));
    if (failed == 0)
        puts("No case failed.");
}

void report_print_outcome(Arena *arena, const JudgedClaims *claims)
{
    print_devices(arena, claims->gathered, "");
    print_claim_summaries(arena, claims);
    for (ClaimList list = 0; list < LIST_COUNT; list++) {
        if (table_print_if_filled(claims_table(arena, claims, list, true)))
            break;
    }
    print_reversals(arena, claims);
    print_failures(arena, claims->gathered->runs);
}
