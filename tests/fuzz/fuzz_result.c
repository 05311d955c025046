/* A result file, and everything that is made from one. */
#include "tests/fuzz/fuzz.h"

#include "harness/history/compare.h"
#include "harness/report/changes/comparison_report.h"
#include "harness/report/formats/latex.h"
#include "harness/report/run/claims.h"
#include "harness/report/run/graphs.h"
#include "harness/report/run/tables.h"

static void render(Arena *arena, const GatheredResults *gathered, Text *out)
{
    const JudgedClaims claims = claims_judge(arena, gathered);

    for (ClaimList list = 0; list < LIST_COUNT; list++) {
        const Table verdicts = claims_table(arena, &claims, list, false);
        table_render(out, &verdicts, MARKUP_XML);
    }
    for (int c = 0; c < gathered->count; c++) {
        const Tables tables = scenario_tables(arena, &gathered->items[c]);
        const Graphs graphs = scenario_graphs(arena, &gathered->items[c]);

        scenario_departures(arena, &gathered->items[c]);
        for (int i = 0; i < tables.count; i++)
            latex_table(out, (LatexTable){&tables.items[i], "label", ""}, &(FigureStyle){0});
        for (int i = 0; i < graphs.count; i++) {
            if (graph_has_points(&graphs.items[i]))
                graph_write_script(out, &graphs.items[i], &(FigureStyle){.width_points = 240});
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};
    Text out = {0};
    const char *text = decoded(&arena, data, size, &problems);
    Run *run = text ? run_from_document(json_parse(&arena, "input", text, &problems)) : NULL;

    if (run) {
        const Runs runs = {&run, 1};
        const GatheredResults gathered = results_gather(&arena, runs, &problems);
        const Comparison comparison =
            runs_compare(&arena, &(CompareSpec){{runs, runs}, 0.02, 0.01, NULL}, &problems);

        const Judgements judgements = comparison_judgements(&comparison);

        comparison_findings(&comparison, &judgements);
        run_to_csv(&out, run);
        run_to_json(&arena, run);
        if (problems.count == 0)
            render(&arena, &gathered, &out);
    }

    text_free(&out);
    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
