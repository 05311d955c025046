#include "tests/fuzz/fuzz.h"

#include "bench/registry.h"
#include "harness/input/scenario/plan.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Problems problems = {0};
    const char *text = decoded(&arena, data, size, &problems);
    Scenario *scenario =
        text ? scenario_parse(&arena, builtin_workloads, "input.json", text, &problems) : NULL;

    /* Nothing is refused without a reason. */
    if (!scenario && problems.count == 0)
        abort();

    /* Planning opens the files that a scenario names, and those stay inside the working folder. */
    if (scenario && sweep_count(&scenario->sweep) < 200 && !strchr(text, '\\') &&
        !strstr(text, "\"/") && !strstr(text, ".."))
        plan_build(&arena, (Scenarios){&scenario, 1}, &(Selection){.shard = 1, .shard_count = 2},
                   &problems);

    problems_free(&problems);
    arena_free(&arena);
    return 0;
}
