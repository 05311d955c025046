#include "harness/cli/commands/commands.h"
#include "harness/cli/manual/workloads.h"
#include "harness/input/scenario/scenario.h"
#include "harness/io/terminal.h"

#include <stdio.h>
#include <unistd.h>

/* The workloads and built-in scenarios that are to be shown. */
typedef struct Listing {
    Arena *arena;
    const Workload **workloads;
    int workload_count;
    Names names;
    const Scenario **scenarios; /* one for each name */
} Listing;

/* A workload brings its scenarios with it. Without a name, everything is wanted. */
static Listing gather(Arena *arena, Registry registry, const char *wanted, Problems *problems)
{
    const Names names = builtin_scenario_names(arena);
    Listing listing = {.arena = arena,
                       .scenarios = arena_alloc(arena, names.count, sizeof *listing.scenarios)};
    Suggestion suggestion = {.typed = wanted ? wanted : ""};

    for (Registry entry = registry; *entry; entry++) {
        suggestion_offer(&suggestion, (*entry)->name);
        if (!wanted || text_is_keyword(wanted, (*entry)->name))
            *ARENA_PUSH(arena, listing.workloads, listing.workload_count) = *entry;
    }

    for (int i = 0; i < names.count; i++) {
        const char *suite = path_folder(arena, names.items[i]);
        const Scenario *scenario = builtin_scenario(arena, registry, names.items[i], problems);

        suggestion_offer(&suggestion, suite);
        suggestion_offer(&suggestion, names.items[i]);
        if (scenario &&
            (!wanted || text_is_keyword(wanted, suite) || text_is_keyword(wanted, names.items[i]) ||
             text_is_keyword(wanted, scenario->workload->name))) {
            listing.scenarios[listing.names.count] = scenario;
            names_append(arena, &listing.names, names.items[i]);
        }
    }

    if (listing.workload_count + listing.names.count == 0)
        problem(problems, wanted, "no such workload, suite or built-in scenario; %s",
                suggestion_hint(arena, &suggestion, "`sm4bench list` names them"));
    return listing;
}

static void print_json(const Listing *listing)
{
    cJSON *root = json_object(listing->arena);
    cJSON *workloads = json_add_array(root, "workloads");
    cJSON *scenarios = json_add_array(root, "scenarios");

    for (int i = 0; i < listing->workload_count; i++)
        workload_to_json(listing->arena, json_add_object(workloads, NULL), listing->workloads[i]);

    for (int i = 0; i < listing->names.count; i++) {
        const Scenario *scenario = listing->scenarios[i];
        cJSON *json = json_add_object(scenarios, NULL);

        json_add_text(json, "name", listing->names.items[i]);
        json_add_text(json, "title", scenario->outline.title);
        json_add_text(json, "workload", scenario->workload->name);
        json_add_number(json, "cases", sweep_count(&scenario->sweep));
    }
    json_print(root);
}

static void print_tables(const Listing *listing)
{
    Arena *arena = listing->arena;
    Table table = params_table(arena, stage_params);

    table.caption = "Every workload";
    if (listing->workload_count > 0 && listing->workloads[0]->drawn_by == DRAWN_BY_WORKLOAD)
        table_print(&table);

    for (int i = 0; i < listing->workload_count; i++) {
        const Workload *workload = listing->workloads[i];

        table = params_table(arena, workload->params);
        table.caption = arena_printf(arena, "%s: %s", workload->name, workload->summary);
        table_print(&table);
    }

    table = (Table){.arena = arena, .caption = "Built-in scenarios"};
    table_column(&table, "Name", ALIGN_LEFT);
    table_column(&table, "Cases", ALIGN_RIGHT);
    table_column(&table, "Title", ALIGN_LEFT);
    for (int i = 0; i < listing->names.count; i++) {
        table_text(&table, listing->names.items[i]);
        table_text(&table, arena_printf(arena, "%d", sweep_count(&listing->scenarios[i]->sweep)));
        table_text(&table, listing->scenarios[i]->outline.title);
    }
    table_print_if_filled(table);
}

static void print_overview(const Listing *listing)
{
    Arena *arena = listing->arena;
    Table table = {.arena = arena};
    Names workloads = {0};

    table_column(&table, "Suite", ALIGN_LEFT);
    table_column(&table, "Scenarios", ALIGN_RIGHT);
    table_column(&table, "Cases", ALIGN_RIGHT);
    for (int first = 0, end = 0; first < listing->names.count; first = end) {
        const char *suite = path_folder(arena, listing->names.items[first]);
        int cases = 0;

        for (; end < listing->names.count &&
               text_equal(suite, path_folder(arena, listing->names.items[end]));
             end++)
            cases += sweep_count(&listing->scenarios[end]->sweep);
        table_text(&table, suite);
        table_text(&table, arena_printf(arena, "%d", end - first));
        table_text(&table, arena_printf(arena, "%d", cases));
    }
    table_print(&table);

    for (int i = 0; i < listing->workload_count; i++)
        names_append(arena, &workloads, listing->workloads[i]->name);
    names_sort(workloads);
    print_paragraph(arena_printf(arena, "Workloads: %s.", names_join(arena, workloads, ", ")));
    puts("\n`sm4bench list NAME` shows a suite's scenarios, or a workload's parameters.");
}

static ExitCode list(Arena *arena, const Options *options, Problems *problems)
{
    const char *wanted = options->arguments.count > 0 ? options->arguments.items[0] : NULL;
    const Listing listing = gather(arena, options->registry, wanted, problems);

    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    if (options->json)
        print_json(&listing);
    else if (!wanted && isatty(STDOUT_FILENO))
        print_overview(&listing);
    else
        print_tables(&listing);
    return EXIT_FINE;
}

const Command list_command = {
    .name = "list",
    .arguments = "[NAME]",
    .most_arguments = 1,
    .summary = "show the workloads and the built-in scenarios",
    .description =
        "Names the suites and the workloads. With NAME, it shows a suite's scenarios or a\n"
        "workload's parameters. Piped, or with --json, it gives all of those.",
    .example = "sm4bench list shader",
    .options = {OPTION_JSON},
    .run = list,
};
