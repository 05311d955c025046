#include "harness/report/report.h"

#include "harness/io/png_file.h"
#include "harness/publish/page.h"
#include "harness/report/graphs.h"
#include "harness/report/tables.h"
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
} Report;

static const char *describe_clock(Arena *arena, const Environment *environment)
{
    if (environment->timer_passed)
        return "GL timer queries, which passed the audit. A case marked (wall) is on the wall "
               "clock, as its cost lies on the CPU.";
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

static void add_machines(Report *report, const Chapters *chapters)
{
    static const char *const facts[] = {"Renderer",         "Clock",    "OpenGL", "CPU", "Kernel",
                                        "Driver variables", "Measured", "Cases"};
    Arena *arena = report->arena;
    Table table = {.arena = arena};

    table_column(&table, "Run", ALIGN_LEFT);
    for (int r = 0; r < chapters->runs.count; r++)
        table_column(&table, chapters->run_names[r], ALIGN_LEFT);

    for (int fact = 0; fact < COUNT_OF(facts); fact++) {
        table_text(&table, facts[fact]);
        for (int r = 0; r < chapters->runs.count; r++) {
            const Run *run = chapters->runs.items[r];
            const Environment *environment = &run->environment;
            const char *const values[COUNT_OF(facts)] = {
                environment->renderer,
                describe_clock(arena, environment),
                environment->gl_version,
                arena_printf(
                    arena, "%s, %d cores%s", environment->cpu, environment->cores,
                    isnan(environment->cpu_ghz)
                        ? ""
                        : arena_printf(arena, ", measured at %.2f GHz", environment->cpu_ghz)),
                param_value_text(arena, json_get(environment->json, "kernel")),
                driver_variables(arena, environment),
                arena_printf(arena, "%.10s, by sm4bench %s", run->date ? run->date : "undated",
                             run->tool_version ? run->tool_version : ""),
                describe_cases(arena, run),
            };
            table_text(&table, values[fact]);
        }
    }

    page_table(&report->page, &table);
    for (int r = 0; r < chapters->runs.count; r++) {
        if (chapters->runs.items[r]->environment.software)
            page_warning(
                &report->page,
                arena_printf(
                    arena,
                    "%s is a software renderer. Its figures and verdicts say nothing about a GPU.",
                    chapters->run_names[r]));
        if (!chapters->runs.items[r]->complete)
            page_warning(&report->page,
                         arena_printf(arena, "The run %s is incomplete: cases are missing from it.",
                                      chapters->run_names[r]));
    }
}

static void save_latex(Report *report, const char *name, Tables tables)
{
    const char *folder = path_join(report->arena, report->page.folder, "tables");
    Text text = {0};

    text_add(&text, "% Needs \\usepackage{booktabs}.\n");
    for (int i = 0; i < tables.count; i++)
        table_render(&text, &tables.items[i], MARKUP_LATEX);

    if (folder_prepare(folder, report->problems) == 0)
        file_write_text(arena_printf(report->arena, "%s/%s.tex", folder, name), &text,
                        report->problems);
    text_free(&text);
}

static void add_claims(Report *report, const JudgedClaims *claims)
{
    if (claims->count == 0)
        return;

    const Table table = claims_table(report->arena, claims, false);
    Table brief = claims_table(report->arena, claims, true);

    page_section(&report->page, "all claims", "Claims");
    for (int run = 0; run < claims->chapters->runs.count; run++)
        page_paragraph(&report->page, claims_summary(report->arena, claims, run));
    page_paragraph(&report->page, "A ratio above 1 agrees with the claim; it takes 1.10 to hold. A "
                                  "shape holds while its factor stays near 1. "
                                  "Brackets give the 95% interval. \"No figure\" marks a claim "
                                  "that its paper makes without one.");
    page_table(&report->page, &table);
    save_latex(report, "all_claims", (Tables){&brief, 1});
}

/* A small copy of a case's frame, or NULL. Its name comes from the id, never from the results. */
static const char *copy_frame(Report *report, const Part *part, const CaseResult *result)
{
    const char *name = file_name_for(report->arena, result->identity.id);
    const char *folder = path_join(report->arena, report->page.folder, "images");
    const char *path = arena_printf(report->arena, "%s/%s.png", folder, name);
    Problems ignored = {0};
    Arena scratch = {0};
    const DeepImage *deep = png_load(
        &scratch, path_join(&scratch, part->run->folder, frame_file(&scratch, result->identity.id)),
        &ignored);
    bool copied = deep && folder_prepare(folder, report->problems) == 0;

    if (copied) {
        const Image full = image_from_deep(&scratch, deep);
        const Image small = image_shrink(
            &scratch, &full, (int)fmin(full.height, ceil((double)full.width / FRAME_WIDTH)));
        const Bytes png = png_encode(&scratch, &small, PNG_SMALL);
        copied = file_write(path, png.data, png.size, WRITE_REPLACE, report->problems);
    }

    problems_free(&ignored);
    arena_free(&scratch);
    return copied ? path : NULL;
}

/* The frame of the last case that is ok and matches, from the first run that has one. */
static Figure find_frame(Report *report, const Chapter *chapter, const cJSON *selector)
{
    FOR_EACH (const Part, part, chapter->parts, chapter->part_count) {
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

static void add_frames(Report *report, const Chapter *chapter)
{
    Figure frames[MOST_FRAMES];
    const cJSON *selector = NULL;
    int count = 0;

    cJSON_ArrayForEach (selector, chapter->outline.frames) {
        if (count < MOST_FRAMES && (frames[count] = find_frame(report, chapter, selector)).path)
            count++;
    }
    if (count == 0 && (frames[0] = find_frame(report, chapter, NULL)).path)
        count++;

    page_frames(&report->page, frames, count);
}

static void add_chapter(Report *report, const Chapter *chapter)
{
    const Outline *outline = &chapter->outline;
    Arena *arena = report->arena;
    Page *page = &report->page;
    const Tables tables = chapter_tables(arena, chapter);
    const Graphs graphs = chapter_graphs(arena, chapter);
    const Table failures = chapter_failures(arena, chapter);
    const Names departures = chapter_departures(arena, chapter);

    page_section(page, outline->name, outline->title);
    if (outline->description || outline->source)
        page_paragraph(
            page,
            arena_printf(arena, "%s%s", outline->description ? outline->description : "",
                         outline->source ? arena_printf(arena, " (%s)", outline->source) : ""));
    for (int i = 0; i < departures.count; i++)
        page_warning(page, departures.items[i]);
    add_frames(report, chapter);

    for (int i = 0; i < tables.count; i++)
        page_table(page, &tables.items[i]);
    if (outline->published_source)
        page_paragraph(page,
                       arena_printf(arena, "Published figures: %s.", outline->published_source));
    if (failures.cell_count > 0)
        page_table(page, &failures);
    save_latex(report, file_name_for(arena, outline->name), tables);

    for (int i = 0; i < graphs.count; i++) {
        const char *path = plotter_draw(&report->plotter, &graphs.items[i]);
        if (path)
            page_graph(page, (Figure){path, graphs.items[i].title});
    }

    if (graphs.cut_short)
        page_warning(page, arena_printf(arena, "Only the first %d graphs are drawn.", MOST_GRAPHS));

    if (outline->differences.count > 0) {
        page_subheading(page, "Where this differs from the paper");
        page_list(page, outline->differences);
    }
}

void report_write(Arena *arena, const JudgedClaims *claims, const char *folder, PlotFormat format,
                  Problems *problems)
{
    const Chapters *chapters = claims->chapters;
    Report report = {arena,
                     page_begin(arena, folder, "sm4bench report"),
                     {arena, path_join(arena, folder, "plots"), format, problems},
                     problems};
    Names names = {0};
    Names titles = {0};

    add_machines(&report, chapters);
    add_claims(&report, claims);

    for (int i = 0; i < chapters->count; i++) {
        names_append(arena, &names, chapters->items[i].outline.name);
        names_append(arena, &titles, chapters->items[i].outline.title);
    }
    page_section(&report.page, "all scenarios", "Scenarios");
    page_paragraph(&report.page, "Every figure is a median, and ± gives its 95% interval.");
    page_contents(&report.page, names, titles);

    for (int i = 0; i < chapters->count; i++)
        add_chapter(&report, &chapters->items[i]);

    page_save(&report.page, problems);
    json_write(path_join(arena, folder, "claims.json"), claims_to_json(arena, claims),
               WRITE_REPLACE, problems);
}
