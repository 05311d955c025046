#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/engine/measure/measurement.h"
#include "harness/engine/measure/progress.h"
#include "harness/io/terminal.h"
#include "harness/results/inspect/inspection_tables.h"

#include <math.h>

static CaseResult inspect_case(Arena *arena, const Case *planned, const Device *device,
                               const Budget *budget, Progress *progress)
{
    Measurement measurement = measurement_create(arena, planned, &planned->setup, device, budget);
    const CaseResult *result = &measurement.result;

    measurement.purpose = PURPOSE_INSPECT;
    progress_show(progress, planned->id);
    if (measurement_prepare_only(&measurement))
        progress->done++;
    else if (measurement.phase == PHASE_FAILED)
        progress_result(progress, result);

    progress->workers_done++;
    for (int i = 0; result->status == STATUS_OK && i < result->warnings.count; i++)
        say("Warning for %s: %s", planned->id, result->warnings.items[i]);
    return *result;
}

static void print_json(Arena *arena, const Device *device, const CaseResult *results, int count)
{
    cJSON *root = json_object(arena);

    json_add_copy(root, "environment", device->environment.json);
    cJSON *cases = json_add_array(root, "cases");

    FOR_EACH (const CaseResult, result, results, count) {
        cJSON *json = json_add_object(cases, NULL);

        json_add_text(json, "id", result->identity.id);
        json_add_text(json, "status", status_names[result->status]);
        json_add_text(json, "message", result->message);
        json_add_names(json, "warnings", result->warnings);
        inspection_write(json, result->status == STATUS_OK ? &result->inspection : &(Inspection){0},
                         DETAIL_ALL);
    }
    json_print(root);
}

static void print_unread_lines(Arena *arena, InspectedCases cases)
{
    Table table = {.arena = arena, .caption = "The driver also said, of no shader that is known"};
    Names lines = {0};

    FOR_EACH (const InspectedCase, item, cases.items, cases.count) {
        for (int i = 0; i < item->inspection->unread_lines.count; i++)
            names_add(arena, &lines, item->inspection->unread_lines.items[i]);
    }

    table_column(&table, "Line", ALIGN_LEFT);
    for (int i = 0; i < lines.count; i++)
        table_text(&table, lines.items[i]);
    table_print_if_filled(table);
}

static void print_text(Arena *arena, const Device *device, const CaseResult *results, int count)
{
    bool has_shaders = false;
    bool has_counters = false;
    InspectedCases all = {0};

    for (int first = 0, end = 0; first < count; first = end) {
        InspectedCases cases = {0};

        for (; end < count && text_equal(results[end].scenario, results[first].scenario); end++) {
            const InspectedCase item = {results[end].identity.id, &results[end].inspection, NAN};

            if (results[end].status != STATUS_OK)
                continue;
            *ARENA_PUSH(arena, cases.items, cases.count) = item;
            *ARENA_PUSH(arena, all.items, all.count) = item;
        }
        has_shaders |= table_print_if_filled(shaders_table(arena, cases));
        has_counters |= table_print_if_filled(counters_table(arena, cases));
    }

    print_unread_lines(arena, all);
    if (has_counters && counters_caveat(arena, device->environment.json))
        print_paragraph(counters_caveat(arena, device->environment.json));
    if (all.count > 0 && !has_shaders)
        print_paragraph("This driver gives no figures for shaders. Try --chip navi21.");
    if (all.count > 0 && !has_counters)
        print_paragraph(
            device->environment.chip
                ? "The pipeline's counters need a device that draws: leave out --chip for them."
                : "This driver has no pipeline counters, or they miscount a known draw.");
}

static ExitCode inspect(Arena *arena, const Options *options, Problems *problems)
{
    const Budget budget = budget_from(options, 0);
    const Device *device = NULL;
    Plan plan;

    ExitCode code = plan_on_device(arena, options, &plan, &device, problems);
    if (code != EXIT_FINE)
        return code;

    CaseResult *results = arena_alloc(arena, plan.case_count, sizeof *results);
    Progress progress = progress_start(plan.case_count, 0, plan.case_count, 0.3);

    for (int i = 0; i < plan.case_count && problems->count == 0; i++) {
        results[i] = inspect_case(arena, &plan.cases[i], device, &budget, &progress);
        code = status_is_failure(results[i].status) ? EXIT_CASE_FAILED : code;
    }
    say_status("");
    if (problems->count > 0)
        return EXIT_ENVIRONMENT;

    (options->json ? print_json : print_text)(arena, device, results, plan.case_count);
    return code;
}

const Command inspect_command = {
    .name = "inspect",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "show what the driver made of each case's shaders",
    .description =
        "Shows each shader's registers, code size, instructions, spills and waves, and what the\n"
        "pipeline did in one frame. Nothing is timed. Software renderers give only the second, "
        "and\n"
        "a --chip only the first.",
    .example = "sm4bench inspect examples/sea/sea.glsl --chip navi21",
    .options = {OPTION_FILTER, OPTION_EXCLUDE, OPTION_SET, OPTION_PROGRAM, OPTION_PRESET,
                OPTION_TIMEOUT, OPTION_SHARD, OPTION_BACKEND, OPTION_API, OPTION_DEVICE,
                OPTION_CHIP, OPTION_JSON},
    .run = inspect,
};
