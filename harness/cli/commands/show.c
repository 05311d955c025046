#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/io/escape.h"
#include "harness/io/terminal.h"
#include "harness/worker/device/context.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/window.h"
#include "harness/worker/instance.h"

#include <math.h>

static ExitCode show(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    if (plan.case_count == 0) {
        problem(problems, "sm4bench show",
                "no case matches; --preset auto is the default sizes here");
        return EXIT_BAD_INPUT;
    }

    const Case *planned = plan.cases;
    if (case_runs_program(planned)) {
        problem(problems, planned->id,
                "another program draws this; `sm4bench verify -o DIR` saves its frame");
        return EXIT_BAD_INPUT;
    }

    const double frames = number_or(options->frames, INFINITY);
    Instance instance;
    Stage *stage = &instance.stage;

    if (plan.case_count > 1)
        say("Showing %s, the first of %d cases; --filter or --set chooses another.", planned->id,
            plan.case_count);
    instance_bind(&instance, arena, planned->scenario->workload, planned->setup.params,
                  planned->scenario->folder, planned->setup.digest);

    Window *window = window_open(stage, keyword_or(options->api, API_AUTO),
                                 escaped(arena, MARKUP_TERMINAL, planned->id));
    if (!window) {
        problem(problems, "sm4bench show", "%s; it needs a display", stage->message);
        return EXIT_ENVIRONMENT;
    }

    debug_start();
    bool open = stage_ok(stage) && instance_setup(&instance);
    for (long frame = 0; open && (double)frame < frames; frame++) {
        instance.workload->frame(instance.state, stage, (int)(frame % stage->period));
        open = window_present(window, stage) && context_healthy(stage, "while drawing");
    }
    debug_stop(stage);

    if (!stage_ok(stage))
        problem(problems, planned->id, "%s: %s", status_names[stage->status], stage->message);
    return status_is_failure(stage->status) ? EXIT_CASE_FAILED : EXIT_FINE;
}

const Command show_command = {
    .name = "show",
    .arguments = "SCENARIO",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "draw a case live in a window",
    .description = "Draws the scenario's first case in a window until it is closed, or Escape or Q "
                   "is pressed.\n"
                   "Nothing is timed.",
    .example = "sm4bench show sm4/grid --set size=512 --set technique=vtf-gs-triangles",
    .options = {OPTION_FILTER, OPTION_EXCLUDE, OPTION_SET, OPTION_PRESET, OPTION_API,
                OPTION_FRAMES},
    .run = show,
};
