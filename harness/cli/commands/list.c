#include "harness/cli/commands/commands.h"
#include "harness/cli/manual/workloads.h"
#include "harness/input/scenario/scenario.h"

static void print_workloads(Arena *arena, Registry registry)
{
    Table table = params_table(arena, stage_params);

    table.caption = "Every workload";
    table_print(&table);

    for (; *registry; registry++) {
        table = params_table(arena, (*registry)->params);
        table.caption = arena_printf(arena, "%s: %s", (*registry)->name, (*registry)->summary);
        table_print(&table);
    }
}

static ExitCode list(Arena *arena, const Options *options, Problems *problems)
{
    const Names names = builtin_scenario_names(arena);
    cJSON *root = json_object(arena);
    cJSON *workloads = json_add_array(root, "workloads");
    cJSON *scenarios = json_add_array(root, "scenarios");
    Table table = {.arena = arena, .caption = "Built-in scenarios"};

    table_column(&table, "Name", ALIGN_LEFT);
    table_column(&table, "Cases", ALIGN_RIGHT);
    table_column(&table, "Title", ALIGN_LEFT);

    for (Registry entry = options->registry; *entry; entry++)
        workload_to_json(arena, json_add_object(workloads, NULL), *entry);

    for (int i = 0; i < names.count; i++) {
        const Scenario *scenario =
            builtin_scenario(arena, options->registry, names.items[i], problems);
        if (!scenario)
            return EXIT_BAD_INPUT;

        cJSON *json = json_add_object(scenarios, NULL);
        json_add_text(json, "name", names.items[i]);
        json_add_text(json, "title", scenario->outline.title);
        json_add_text(json, "workload", scenario->workload->name);
        json_add_number(json, "cases", sweep_count(&scenario->sweep));

        table_text(&table, names.items[i]);
        table_text(&table, arena_printf(arena, "%d", sweep_count(&scenario->sweep)));
        table_text(&table, scenario->outline.title);
    }

    if (options->json) {
        json_print(root);
    } else {
        print_workloads(arena, options->registry);
        table_print(&table);
    }
    return EXIT_FINE;
}

const Command list_command = {
    .name = "list",
    .arguments = "",
    .summary = "show the workloads and the built-in scenarios",
    .description = "Shows the workloads with their parameters, and the built-in scenarios.",
    .example = "sm4bench list",
    .options = {OPTION_JSON},
    .run = list,
};
