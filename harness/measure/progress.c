#include "harness/measure/progress.h"

#include "harness/io/clock.h"
#include "harness/io/table.h"
#include "harness/io/terminal.h"

#include <math.h>

Progress progress_start(int total, int done, double expected_seconds)
{
    return (Progress){total, done, done, expected_seconds, .start_seconds = clock_seconds()};
}

void progress_show(Progress *progress, const char *activity)
{
    enum {
        WEIGHT_OF_EXPECTATION = 16
    };
    const double now = clock_seconds();
    Arena scratch = {0};

    if (now - progress->drawn_seconds < 0.5)
        return;
    progress->drawn_seconds = now;

    const double pace =
        (now - progress->start_seconds + WEIGHT_OF_EXPECTATION * progress->expected_seconds) /
        (progress->done - progress->done_at_start + WEIGHT_OF_EXPECTATION);
    const long left = lround(pace * (progress->total - progress->done));

    say_status(arena_printf(&scratch, "[%d/%d] about %ld:%02ld remaining; %s", progress->done,
                            progress->total, left / 60, left % 60, activity));
    arena_free(&scratch);
}

void progress_case(Progress *progress, const char *id, const char *outcome)
{
    progress->done++;
    progress->drawn_seconds = 0;
    say("[%d/%d] %s  %s", progress->done, progress->total, id, outcome);
}

void progress_result(Progress *progress, const CaseResult *result)
{
    const Estimate ms = result->frame_ms;
    Arena scratch = {0};

    if (result->status == STATUS_OK)
        progress_case(progress, result->identity.id,
                      arena_printf(&scratch, "ok  %s ms (%s to %s, %s clock)",
                                   format_figure(&scratch, ms.value),
                                   format_figure(&scratch, ms.low),
                                   format_figure(&scratch, ms.high), clock_names[result->clock]));
    else
        progress_case(
            progress, result->identity.id,
            arena_printf(&scratch, "%s: %s", status_names[result->status], result->message));
    arena_free(&scratch);
}

void progress_announce(const char *prefix, const Environment *environment)
{
    say("%s%s, OpenGL %s", prefix, environment->renderer, environment->gl_version);
    if (environment->software)
        say("%sThis is a software renderer: its figures say nothing about a GPU.", prefix);
    if (!environment->timer_passed)
        say("%sUsing the wall clock: %s.", prefix, environment->timer_reason);
}
