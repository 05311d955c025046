#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/device/context.h"
#include "harness/device/window.h"
#include "harness/io/escape.h"
#include "harness/io/terminal.h"
#include "harness/worker/session.h"

#include <math.h>

static ExitCode show(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const Case *subject = plan.cases;
    const double frames = number_or(options->frames, INFINITY);
    Session session;
    Stage *stage = &session.stage;

    if (plan.case_count > 1)
        say("Showing %s, the first of %d cases; --filter or --set chooses another.", subject->id,
            plan.case_count);
    session_bind(&session, arena, subject->scenario->workload, subject->setup.params,
                 subject->scenario->folder, subject->setup.digest);

    Window *window = window_open(stage, escaped(arena, MARKUP_TERMINAL, subject->id));
    if (!window) {
        problem(problems, "sm4bench show", "%s; it needs a display", stage->message);
        return EXIT_ENVIRONMENT;
    }

    bool open = stage_ok(stage) && session_setup(&session);
    for (long frame = 0; open && (double)frame < frames; frame++) {
        session.workload->frame(session.state, stage, (int)(frame % stage->period));
        open = window_present(window, stage) && context_healthy(stage, "while drawing");
    }
    context_watch(NULL);

    if (!stage_ok(stage))
        problem(problems, subject->id, "%s: %s", status_names[stage->status], stage->message);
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
    .options = {OPTION_FILTER, OPTION_SET, OPTION_PRESET, OPTION_FRAMES},
    .run = show,
};
