#include "harness/report/run/report.h"

#include "harness/io/png_file.h"
#include "harness/report/formats/latex.h"
#include "harness/report/formats/page.h"
#include "harness/report/run/graphs.h"
#include "harness/report/run/tables.h"
#include "harness/results/clocks.h"
#include "harness/results/machine.h"

#include <math.h>

enum {
    FRAME_WIDTH = 640,
    MOST_FRAMES = 6
};

typedef struct Report {
    Arena *arena;
    Page page;
    Plotter plotter;
    Problems *problems;
    Text latex;
} Report;

static const char *describe_clock(Arena *arena, const Environment *environment)
{
    if (environment->chip)
        return "The driver's CPU time, since nothing is drawn.";
    if (environment->timer_passed)
        return "GL timer queries, which passed the audit.";
    return arena_printf(arena, "Wall clock: %s.", environment->timer_reason);
}

static const char *describe_cases(Arena *arena, const Run *run)
{
    int ok = 0;

    for (int i = 0; i < run->case_count; i++)
        ok += run->cases[i].status == STATUS_OK;
    return arena_printf(arena, "%d ok, %d unsupported, %d failed%s", ok,
                        run->case_count - ok - run_failure_count(run), run_failure_count(run),
                        cJSON_IsTrue(json_get(run->settings, "quick"))
                            ? "; a quick run, with the fewest samples"
                            : "");
}

static const char *describe_mode(Arena *arena, const Run *run)
{
    const char *preset = json_get_text(run->settings, "preset");
    const char *reference = reference_name(arena, run->reference);
    const char *threads = !run->environment.steady                  ? "Without --steady"
                          : !environment_has_gpu(&run->environment) ? "With --steady: on one core"
                                                                    : "With --steady";

    return arena_printf(arena, "%s; %s sizes%s%s", threads, preset ? preset : "default",
                        reference ? "; in turns with " : "", reference ? reference : "");
}

static void add_machines(Report *report, const GatheredResults *gathered)
{
    static const char *const facts[] = {
        "Renderer",         "Clock", "OpenGL",      "CPU",      "Kernel",
        "Driver variables", "Mode",  "Empty frame", "Measured", "Cases"};
    Arena *arena = report->arena;
    Table table = {.arena = arena};

    table_column(&table, "Run", ALIGN_LEFT);
    for (int r = 0; r < gathered->runs.count; r++)
        table_column(&table, gathered->run_names[r], ALIGN_LEFT);

    for (int fact = 0; fact < COUNT_OF(facts); fact++) {
        table_text(&table, facts[fact]);
        for (int r = 0; r < gathered->runs.count; r++) {
            const Run *run = gathered->runs.items[r];
            const Environment *environment = &run->environment;
            const double floor_ms = environment->floor_ms[clock_of_device(environment)];
            const char *const values[COUNT_OF(facts)] = {
                environment->renderer,
                describe_clock(arena, environment),
                environment->gl_version,
                arena_printf(
                    arena, "%s, %s%s", environment->cpu, plural(arena, environment->cores, "core"),
                    isnan(environment->cpu_ghz)
                        ? ""
                        : arena_printf(arena, ", measured at %.2f GHz", environment->cpu_ghz)),
                param_value_text(arena, json_get(environment->json, "kernel")),
                driver_variables(arena, environment),
                describe_mode(arena, run),
                floor_ms > 0 ? arena_printf(arena, "%s ms", format_figure(arena, floor_ms))
                             : "not measured",
                arena_printf(arena, "%.10s, by sm4bench %s", run->date ? run->date : "undated",
                             run->tool_version ? run->tool_version : ""),
                describe_cases(arena, run),
            };
            table_text(&table, values[fact]);
        }
    }

    page_section(&report->page, "all runs", "Machines");
    page_table(&report->page, &table);
}

static void add_warnings(Report *report, const GatheredResults *gathered)
{
    Arena *arena = report->arena;

    for (int r = 0; r < gathered->runs.count; r++) {
        const Names warnings = gathered->runs.items[r]->warnings;

        for (int i = 0; i < warnings.count; i++)
            page_warning(&report->page, gathered->runs.count > 1
                                            ? arena_printf(arena, "%s: %s", gathered->run_names[r],
                                                           warnings.items[i])
                                            : warnings.items[i]);
        if (gathered->runs.items[r]->environment.software)
            page_warning(
                &report->page,
                arena_printf(
                    arena,
                    "%s is a software renderer. Its figures and verdicts say nothing about a GPU.",
                    gathered->run_names[r]));
        else if (device_caveat(arena, &gathered->runs.items[r]->environment))
            page_warning(&report->page,
                         device_caveat(arena, &gathered->runs.items[r]->environment));
        if (!gathered->runs.items[r]->complete)
            page_warning(&report->page,
                         arena_printf(arena, "The run %s is incomplete: cases are missing from it.",
                                      gathered->run_names[r]));
    }
}

static void save_latex(Report *report, const char *name, Tables tables, const char *remarks)
{
    Arena *arena = report->arena;
    const char *folder = path_join(arena, report->page.folder, "tables");
    Text text = {0};

    text_add(&text, "% Needs \\usepackage{booktabs,graphicx}.\n");
    for (int i = 0; i < tables.count; i++)
        latex_table(&text,
                    (LatexTable){.table = &tables.items[i],
                                 .label = i ? arena_printf(arena, "%s_%d", name, i + 1) : name,
                                 .remarks = remarks,
                                 .footnotes = tables_footnotes(arena, &tables)},
                    report->plotter.style);

    if (folder_prepare(folder, report->problems) == 0)
        file_write_text(arena_printf(arena, "%s/%s.tex", folder, name), &text, report->problems);
    latex_input(&report->latex, arena_printf(arena, "tables/%s.tex", name));
    text_free(&text);
}

static void add_graph(Report *report, const Graph *graph)
{
    const FigureStyle *style = report->plotter.style;
    const char *path = plotter_draw(&report->plotter, graph);
    const char *caption = graph_caption(report->arena, graph);

    if (!path)
        return;
    page_graph(&report->page, (Figure){path, graph->title});
    if (style->for_print)
        page_paragraph(&report->page, caption);
    latex_figure(&report->latex, graph->name, caption, style);
}

static void add_differences(Report *report, const ScenarioResults *scenario,
                            const JudgedClaims *claims)
{
    Arena *arena = report->arena;

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        for (int run = 0; judged->scenario == scenario && run < scenario->part_count; run++) {
            const Differences *differences = &judged->differences[run];
            if (!differences->sentence)
                continue;

            const Table table = differences_table(arena, differences);
            page_subheading(
                &report->page,
                arena_printf(arena, "%s%s%s", claim_label(arena, judged),
                             scenario->part_count > 1 ? ", on " : "",
                             scenario->part_count > 1 ? scenario->parts[run].name : ""));
            page_paragraph(
                &report->page,
                arena_printf(arena, "%s The ratio, %s×, is of %s.", differences->sentence,
                             format_figure(arena, judged->judgements[run].measured.value),
                             claim_quotient(arena, judged, run)));
            page_table(&report->page, &table);
        }
    }
}

static void add_claims(Report *report, const JudgedClaims *claims)
{
    if (claims->count == 0)
        return;

    Arena *arena = report->arena;
    Graph graph = claims_graph(arena, claims);
    Tables brief = {0};

    page_section(&report->page, "all claims", "Claims");
    for (int run = 0; run < claims->gathered->runs.count; run++)
        page_paragraph(&report->page, claims_summary(arena, claims, run));
    graph_rename(&graph, report->plotter.style->renames);
    add_graph(report, &graph);
    page_paragraph(
        &report->page,
        "A ratio above 1 agrees with its claim, and it takes 1.10 for the claim to hold. "
        "A claim about a shape, such as a straight line, holds while its figure stays "
        "near 1. Brackets give the 95% interval, and each claim links to its figures.");

    for (ClaimList list = 0; list < LIST_COUNT; list++) {
        const Table table = claims_table(arena, claims, list, false);
        if (table.cell_count == 0)
            continue;

        page_subheading(&report->page, claim_list_titles[list]);
        page_table(&report->page, &table);
        *ARENA_PUSH(arena, brief.items, brief.count) = claims_table(arena, claims, list, true);
    }
    save_latex(
        report, "all_claims", brief,
        arena_printf(arena,
                     "On %s. A ratio is of frame times, unless its claim says otherwise. Brackets "
                     "give the 95%% interval.%s",
                     names_join(arena,
                                (Names){claims->gathered->run_names, claims->gathered->runs.count},
                                " and "),
                     claims_cards(arena, claims)));
}

/* A small copy of a case's frame, or NULL. Its name comes from the id, never from the results. */
static const char *copy_frame(Report *report, const Part *part, const CaseResult *result)
{
    const char *name = file_name_for(report->arena, result->identity.id);
    const char *folder = path_join(report->arena, report->page.folder, "images");
    const char *path = arena_printf(report->arena, "%s/%s.png", folder, name);
    Arena scratch = {0};
    const DeepImage *deep = png_load(
        &scratch, path_join(&scratch, part->run->folder, frame_file(&scratch, result->identity.id)),
        IGNORE_PROBLEMS);
    bool copied = deep && folder_prepare(folder, report->problems) == 0;

    if (copied) {
        const Image full = image_from_deep(&scratch, deep);
        const Image small = image_shrink(
            &scratch, &full, (int)fmin(full.height, ceil((double)full.width / FRAME_WIDTH)));
        const Bytes png = png_encode(&scratch, &small, PNG_SMALL);
        copied = file_write(path, png.data, png.size, WRITE_REPLACE, report->problems);
    }

    arena_free(&scratch);
    return copied ? path : NULL;
}

/* The frame of the last case that is ok and matches, from the first run that has one. */
static Figure find_frame(Report *report, const ScenarioResults *scenario, const cJSON *selector)
{
    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        for (int i = part->case_count - 1; i >= 0; i--) {
            const CaseResult *result = part->cases[i];
            const bool wanted =
                result->status == STATUS_OK && params_match(result->identity.params, selector);
            const char *path = wanted ? copy_frame(report, part, result) : NULL;

            if (path)
                return (Figure){path, result->identity.id};
        }
    }
    return (Figure){0};
}

static void add_frames(Report *report, const ScenarioResults *scenario)
{
    Figure frames[MOST_FRAMES];
    const cJSON *selector = NULL;
    int count = 0;

    cJSON_ArrayForEach (selector, scenario->outline.frames) {
        if (count < MOST_FRAMES && (frames[count] = find_frame(report, scenario, selector)).path)
            count++;
    }
    if (count == 0 && (frames[0] = find_frame(report, scenario, NULL)).path)
        count++;

    page_frames(&report->page, frames, count);
}

static void add_inspections(Report *report, const ScenarioResults *scenario)
{
    const InspectedCases cases = scenario_inspections(report->arena, scenario);
    const Table tables[] = {counters_table(report->arena, cases),
                            shaders_table(report->arena, cases)};

    FOR_EACH (const Table, table, tables, COUNT_OF(tables)) {
        if (table->cell_count > 0)
            page_folded_table(&report->page, table);
    }
}

static void add_scenario(Report *report, const ScenarioResults *scenario,
                         const JudgedClaims *claims)
{
    const Outline *outline = &scenario->outline;
    Arena *arena = report->arena;
    Page *page = &report->page;
    const Tables tables = scenario_tables(arena, scenario);
    const Graphs graphs = scenario_graphs(arena, scenario);
    const Table failures = scenario_failures(arena, scenario, REASONS_WHOLE);
    const Table warnings = scenario_warnings(arena, scenario);
    const Names footnotes = tables_footnotes(arena, &tables);
    const Names departures = scenario_departures(arena, scenario);

    page_section(page, outline->name, outline->title);
    if (outline->description || outline->source)
        page_paragraph(
            page,
            arena_printf(arena, "%s%s", outline->description ? outline->description : "",
                         outline->source ? arena_printf(arena, " (%s)", outline->source) : ""));
    for (int i = 0; i < departures.count; i++)
        page_warning(page, departures.items[i]);
    add_frames(report, scenario);

    for (int i = 0; i < tables.count; i++)
        page_table(page, &tables.items[i]);
    for (int i = 0; i < footnotes.count; i++)
        page_paragraph(page, footnotes.items[i]);
    page_table(page, &warnings);
    if (outline->published_source)
        page_paragraph(page,
                       arena_printf(arena, "Published figures: %s.", outline->published_source));
    page_table(page, &failures);
    save_latex(
        report, file_name_for(arena, outline->name), tables,
        arena_printf(arena, "± gives the 95%% interval. %s", scenario_method(arena, scenario)));
    add_differences(report, scenario, claims);

    for (int i = 0; i < graphs.count; i++)
        add_graph(report, &graphs.items[i]);
    if (graphs.cut_short)
        page_warning(page, arena_printf(arena, "Only the first %d graphs are drawn.", MOST_GRAPHS));

    add_inspections(report, scenario);
    if (outline->differences.count > 0) {
        page_subheading(page, "Where this differs from the paper");
        page_list(page, outline->differences);
    }
}

void report_write(Arena *arena, const JudgedClaims *claims, const char *folder,
                  const FigureStyle *style, Problems *problems)
{
    const GatheredResults *gathered = claims->gathered;
    Report report = {arena,
                     page_begin(arena, folder, "sm4bench report"),
                     {arena, path_join(arena, folder, "plots"), style, problems},
                     problems};
    Names names = {0};
    Names titles = {0};

    latex_begin(&report.latex, style);
    add_warnings(&report, gathered);
    add_claims(&report, claims);
    add_machines(&report, gathered);

    for (int i = 0; i < gathered->count; i++) {
        names_append(arena, &names, gathered->items[i].outline.name);
        names_append(arena, &titles, gathered->items[i].outline.title);
    }
    page_section(&report.page, "all scenarios", "Scenarios");
    page_paragraph(
        &report.page,
        "± gives a figure's 95% interval, in which the machine's drift has a part. Cases of a row "
        "share their rounds, so the ratios between them are better known: the last column says how "
        "well.");
    for (int i = 0; i < gathered->runs.count; i++) {
        const char *caveat = counters_caveat(arena, gathered->runs.items[i]->environment.json);
        if (caveat)
            page_paragraph(&report.page,
                           arena_printf(arena, "%s: %s", gathered->run_names[i], caveat));
    }
    page_contents(&report.page, names, titles);

    for (int i = 0; i < gathered->count; i++)
        add_scenario(&report, &gathered->items[i], claims);

    page_save(&report.page, problems);
    latex_end(&report.latex);
    file_write_text(path_join(arena, folder, "report.tex"), &report.latex, problems);
    json_write(path_join(arena, folder, "claims.json"), claims_to_json(arena, claims),
               WRITE_REPLACE, problems);
}
