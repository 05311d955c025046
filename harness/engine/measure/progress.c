#include "harness/engine/measure/progress.h"

#include "harness/io/system/clock.h"
#include "harness/io/table.h"
#include "harness/io/terminal.h"
#include "harness/results/machine.h"

#include <math.h>
#include <string.h>

Progress progress_start(int total, int done, int workers, double expected_seconds)
{
    return (Progress){total, done, workers, 0, expected_seconds, clock_seconds()};
}

static double seconds_left(const Progress *progress, double now)
{
    enum {
        WEIGHT_OF_EXPECTATION = 16
    };
    const double pace =
        (now - progress->start_seconds + WEIGHT_OF_EXPECTATION * progress->expected_seconds) /
        (progress->workers_done + WEIGHT_OF_EXPECTATION);

    return pace * fmax(progress->workers - progress->workers_done, 1);
}

double progress_total_seconds(const Progress *progress)
{
    const double now = clock_seconds();
    return now - progress->start_seconds + seconds_left(progress, now);
}

void progress_show(Progress *progress, const char *activity)
{
    const double now = clock_seconds();
    Arena scratch = {0};

    if (now - progress->drawn_seconds < 0.5)
        return;
    progress->drawn_seconds = now;

    const long left = lround(progress->end_seconds > 0 ? fmax(progress->end_seconds - now, 1)
                                                       : seconds_left(progress, now));
    say_status(arena_printf(&scratch, "[%d/%d] about %ld:%02ld remaining; %s", progress->done,
                            progress->total, left / 60, left % 60, activity));
    arena_free(&scratch);
}

void progress_case(Progress *progress, const CaseResult *result, const char *if_ok)
{
    Arena scratch = {0};
    const char *outcome =
        result->status == STATUS_OK
            ? if_ok
            : arena_printf(&scratch, "%s: %s", status_names[result->status], result->message);

    progress->done++;
    progress->drawn_seconds = 0;

    /* A compiler's log keeps its lines. */
    int length = (int)strcspn(outcome, "\n");
    say("[%d/%d] %s  %.*s", progress->done, progress->total, result->identity.id, length, outcome);
    for (const char *line = outcome; line[length] && line[length + 1];) {
        line += length + 1;
        length = (int)strcspn(line, "\n");
        say("    %.*s", length, line);
    }
    for (int i = 0; result->status == STATUS_OK && i < result->warnings.count; i++)
        say("    warning: %s", result->warnings.items[i]);
    arena_free(&scratch);
}

static const char *describe_time(Arena *arena, const CaseResult *result)
{
    const Estimate ms = result->frame_ms;
    const char *interval = estimate_has_interval(ms)
                               ? arena_printf(arena, "%s to %s, ", format_figure(arena, ms.low),
                                              format_figure(arena, ms.high))
                               : "";
    const char *reference =
        result->reference.processes
            ? arena_printf(arena, ", %.3f times the reference", result->reference.ratio.value)
            : "";

    return arena_printf(arena, "ok  %s ms (%s%s clock)%s%s", format_figure(arena, ms.value),
                        interval, clock_names[result->clock], reference,
                        result->at_floor ? ", at the floor" : "");
}

void progress_result(Progress *progress, const CaseResult *result)
{
    Arena scratch = {0};

    progress_case(progress, result, describe_time(&scratch, result));
    arena_free(&scratch);
}

void progress_announce(const char *prefix, const Environment *environment)
{
    Arena scratch = {0};
    const char *caveat = device_caveat(&scratch, environment);

    say("%s%s, OpenGL %s", prefix, environment->renderer, environment->gl_version);
    if (caveat)
        say("%s%s", prefix, caveat);
    if (environment->steady && !environment_has_gpu(environment))
        say("%sWith --steady it is kept to one core.", prefix);
    if (!environment->timer_passed && !environment->chip)
        say("%sUsing the wall clock: %s.", prefix, environment->timer_reason);
    arena_free(&scratch);
}
