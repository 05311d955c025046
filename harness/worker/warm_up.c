#include "harness/worker/warm_up.h"

#include "harness/io/system/clock.h"
#include "harness/worker/device/debug.h"
#include "harness/worker/device/describe.h"

#include <math.h>

/* Frames are tried for at least this long at a time, which dwarfs a flush and a wait. */
static const double least_trial_ms = 5;
static const double long_period_ms = 30;
static const double most_seconds = 0.25;

enum {
    STRAY_FAULTS = 4,
    MOST_FRAMES = 1 << 20,
};

/* Other workers are setting up meanwhile, so the wait for a core is taken off, up to half. */
Pace pace_of(Timing timing, Usage usage, int frames)
{
    return (Pace){fmax(timing.wall_ms - usage.waited_ms, timing.wall_ms / 2) / frames, usage};
}

static Pace try_frames(void *instance, int frames)
{
    const Usage start = usage_now();
    const Timing timing = instance_time(instance, frames);

    return pace_of(timing, usage_since(start), frames);
}

/* radeonsi builds a better variant of a shader on another thread after its first draw, and changes
 * to it whenever that is done. */
static void await_background_compiles(void)
{
    if (!context_is_software())
        threads_await_idle();
}

Pace warm_up_from(Pace pace, const Stage *stage, FrameTrial trial, void *context)
{
    int frames = stage->period;
    const double deadline = clock_seconds() + most_seconds - pace.frame_ms * frames / 1000;

    /* A long frame is not drawn a second time only to learn whether the first was slower. */
    double best_ms = pace.frame_ms * frames < long_period_ms ? INFINITY : pace.frame_ms;
    while (stage_ok(stage) && clock_seconds() < deadline) {
        const bool is_short = pace.frame_ms * frames < least_trial_ms && frames < MOST_FRAMES;
        const bool is_falling = pace.frame_ms < 0.97 * best_ms;

        if (!is_short && !is_falling && pace.usage.page_faults <= STRAY_FAULTS)
            break;
        best_ms = fmin(best_ms, pace.frame_ms);
        frames *= is_short ? 2 : 1;
        pace = trial(context, frames);
    }
    return pace;
}

Pace warm_up(Instance *instance)
{
    /* The first use of the timer touches new memory too. */
    instance_time(instance, 0);
    await_background_compiles();

    /* A driver may object to the first frames after the check. */
    debug_mark_frames(true);
    const Pace first = try_frames(instance, instance->stage.period);
    debug_stop(&instance->stage);

    await_background_compiles();
    Pace pace = warm_up_from(first, &instance->stage, try_frames, instance);

    /* To build a shader or a buffer, a software renderer has to touch new memory or to wait. */
    pace.was_warm = context_is_software() &&
                    first.frame_ms * instance->stage.period >= long_period_ms &&
                    first.usage.page_faults == 0 && first.usage.blocks == 0;
    return pace;
}
