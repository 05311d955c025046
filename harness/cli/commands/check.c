#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/input/shaders/shader_files.h"
#include "harness/io/escape.h"

#include <stdio.h>

/* A mistake in a preset should not wait for the machine on which it is first used. */
static void check_presets(Arena *arena, const Plan *plan, Problems *problems)
{
    const Names presets = scenarios_presets(arena, plan->scenarios);

    for (int i = 0; i < presets.count && problems->count == 0; i++) {
        plan_build(arena, scenarios_with_preset(arena, plan->scenarios, presets.items[i], problems),
                   &(Selection){0}, problems);
        if (problems->count > 0)
            problem(problems, "sm4bench check", "that is with --preset %s", presets.items[i]);
    }
}

static ExitCode check(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    cJSON *root = json_object(arena);
    cJSON *cases = json_add_array(root, "cases");

    if (text_equal(options->preset, "auto"))
        problem(problems, "--preset auto",
                "this depends on the device, which `check` does not open; give large or default");
    if (!options->preset && options->sets.count == 0)
        check_presets(arena, &plan, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    FOR_EACH (const Case, planned, plan.cases, plan.case_count) {
        if (!options->json) {
            puts(escaped(arena, MARKUP_TERMINAL, planned->id));
            continue;
        }

        cJSON *json = json_add_object(cases, NULL);
        json_add_text(json, "id", planned->id);
        json_add_text(json, "workload", planned->scenario->workload->name);
        json_add_copy(json, "params", planned->setup.params);
        json_add_text(json, "digest", planned->setup.digest);
    }

    if (options->arguments.count == 1 && path_is_shader(options->arguments.items[0]))
        json_add_copy(root, "scenario", plan.scenarios.items[0]->document.root);
    if (options->json)
        json_print(root);
    return EXIT_FINE;
}

const Command check_command = {
    .name = "check",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "validate scenarios and print their case ids",
    .description = "Validates scenarios without GL, and prints the case ids, one a line.\n"
                   "A SCENARIO is a file, a folder of them, a built-in name, or a shader. For a "
                   "shader, --json also\ngives the scenario that is assumed, to save and extend.",
    .example = "sm4bench check sm4/grid --filter '*size=256*'",
    .options = {OPTION_FILTER, OPTION_EXCLUDE, OPTION_SET, OPTION_PROGRAM, OPTION_PRESET,
                OPTION_SHARD, OPTION_JSON},
    .run = check,
};
