#include "harness/results/clocks.h"

#include <math.h>

/* With the floor at over a quarter of a frame, a ratio of 2 would read as 1.75 or less. */
static const double floors_in_a_clear_frame = 4;

FloorRemedy floor_remedy(const Environment *environment, bool offers_large, const char *preset)
{
    if (environment->chip)
        return REMEDY_NONE;
    return offers_large && !text_equal(preset, "large") ? REMEDY_PRESET : REMEDY_SIZES;
}

FloorRemedy run_floor_remedy(const Run *run)
{
    return floor_remedy(&run->environment, cJSON_IsTrue(json_get(run->settings, "offers_large")),
                        json_get_text(run->settings, "preset"));
}

const char *floor_advice(FloorRemedy remedy)
{
    static const char *const advice[] = {
        [REMEDY_SIZES] = "mostly the cost of flushing a frame; raise the sizes",
        [REMEDY_PRESET] =
            "mostly the cost of flushing a frame; use --preset large, or raise the sizes",
        [REMEDY_NONE] = "mostly the cost of flushing a frame",
    };
    return advice[remedy];
}

/* A sample keeps the device busy from start to end, so a sound timer sees nearly all of it. One
 * that sees less has missed work, or the device has waited for the CPU; either way the frames did
 * not come at the timer's rate. */
const char *timer_objection(const Samples *samples)
{
    int short_readings = 0;

    FOR_EACH (const Sample, sample, samples->items, samples->count) {
        const double share = sample->ms[CLOCK_GPU] / sample->ms[CLOCK_WALL];

        if (share <= 0 || share > 1.25)
            return "the timer query gave an impossible reading for this case";
        short_readings += share < 0.75;
    }
    return 2 * short_readings > samples->count
               ? "the timer query saw under 75% of this case's wall time"
               : NULL;
}

Clock clock_of_device(const Environment *environment)
{
    if (environment->chip)
        return CLOCK_CPU;
    return environment->timer_passed ? CLOCK_GPU : CLOCK_WALL;
}

void clock_choose(CaseResult *result, const Environment *environment, bool cpu_bound)
{
    if (environment->chip) {
        result->clock = CLOCK_CPU;
        result->clock_reason = "nothing is drawn on a chip, so only the driver's CPU time is known";
        return;
    }

    result->clock_reason = !environment->timer_passed ? "the timer audit failed"
                           : cpu_bound ? "the technique's cost lies on the CPU by design"
                           : result->samples.sampling != SAMPLING_IN_TURNS
                               ? "a timer query runs on while a rival has the core"
                               : timer_objection(&result->samples);
    result->clock = result->clock_reason ? CLOCK_WALL : CLOCK_GPU;
}

bool timer_is_credible(const Environment *environment, const CaseResult *result)
{
    return result->clock == CLOCK_GPU ||
           (environment->timer_passed && !timer_objection(&result->samples));
}

Clock clock_in_common(Clock so_far, const CaseResult *result)
{
    return result->clock > so_far ? result->clock : so_far;
}

Estimate case_time(const CaseResult *result, Clock clock)
{
    if (clock == result->clock)
        return result->frame_ms;
    if (result->clock == CLOCK_CPU && clock < CLOCK_SUBMIT)
        return (Estimate){NAN, NAN, NAN};

    Arena scratch = {0};
    const Readings readings = samples_on_clock(&scratch, &result->samples, clock);
    const Estimate time =
        readings.count > 0
            ? readings_time(readings)
            : estimate_scale(result->frame_ms, result->median_ms[clock] / result->frame_ms.value);

    arena_free(&scratch);
    return time;
}

Estimate case_pass_time(const CaseResult *result, const char *name)
{
    const int pass = names_find(result->samples.passes, name);
    return pass >= 0 && result->pass_ms[pass].value > 0 ? result->pass_ms[pass]
                                                        : (Estimate){NAN, NAN, NAN};
}

bool is_at_floor(const Environment *environment, Clock clock, double frame_ms)
{
    return frame_ms < floors_in_a_clear_frame * environment->floor_ms[clock];
}

bool pass_is_at_floor(const Environment *environment, const CaseResult *result, double pass_ms)
{
    return is_at_floor(environment, result->clock, pass_ms) ||
           (result->samples.passes_finished &&
            pass_ms < floors_in_a_clear_frame * environment->finished_floor_ms);
}

double case_if_drawn(const CaseResult *result, double figure)
{
    return result->clock == CLOCK_CPU ? NAN : figure;
}

/* From the time as it is written, so that saving a run again changes no digit. */
double case_fps(const CaseResult *result)
{
    return case_if_drawn(result, 1000 / json_figure(result->frame_ms.value));
}

SampleSpread case_spread(const CaseResult *result)
{
    Arena scratch = {0};
    const Readings readings = samples_on_clock(&scratch, &result->samples, result->clock);
    double *times = arena_alloc(&scratch, readings.count, sizeof *times);
    SampleSpread spread = {NAN, NAN, NAN};

    for (int i = 0; i < readings.count; i++)
        times[i] = readings.items[i].ms;
    sort_values(times, readings.count);

    if (readings.count > 0)
        spread = (SampleSpread){times[0], times[(int)ceil(readings.count * 95.0 / 100) - 1],
                                times[readings.count - 1]};
    arena_free(&scratch);
    return spread;
}
