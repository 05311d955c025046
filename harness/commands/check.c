#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/io/escape.h"

#include <stdio.h>

static ExitCode check(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    cJSON *root = json_object(arena);
    cJSON *cases = json_add_array(root, "cases");

    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    FOR_EACH (const Case, subject, plan.cases, plan.case_count) {
        if (!options->json) {
            puts(escaped(arena, MARKUP_TERMINAL, subject->id));
            continue;
        }

        cJSON *json = json_add_object(cases, NULL);
        json_add_text(json, "id", subject->id);
        json_add_text(json, "workload", subject->scenario->workload->name);
        json_add_copy(json, "params", subject->setup.params);
        json_add_text(json, "digest", subject->setup.digest);
    }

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
                   "A SCENARIO is a file, a folder of them, or a built-in name.",
    .example = "sm4bench check sm4/grid --filter '*size=256*'",
    .options = {OPTION_FILTER, OPTION_SET, OPTION_PRESET, OPTION_SHARD, OPTION_JSON},
    .run = check,
};
