#include "harness/engine/measure/gpu_load.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/engine/measure/sampling.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

/* A smaller fall is within what boost clocks do from moment to moment. */
static const double notable_clock_share = 0.9;

typedef struct StateReader {
    const Environment *environment;
    GpuState state;
    atomic_bool done;
} StateReader;

static void *read_state(void *context)
{
    const struct timespec until_awake = {0, 250000000};
    StateReader *reader = context;

    nanosleep(&until_awake, NULL);
    reader->state = gpu_state_read(reader->environment);
    atomic_store(&reader->done, true);
    return NULL;
}

static GpuState state_under_load(Measurement *measurement, int core)
{
    StateReader reader = {&measurement->device->environment, {NAN, NAN, NAN}};
    const int kept = measurement->result.samples.count;
    pthread_t thread;

    if (pthread_create(&thread, NULL, read_state, &reader) != 0)
        return reader.state;

    while (!atomic_load(&reader.done) && measurement->phase == PHASE_READY && !interrupted()) {
        sampling_take(&measurement, 1, (SampleOrder){.core = core}, &(RoundUse){0});
        if (measurement->result.samples.count > kept)
            measurement->result.samples.count = kept;
    }
    pthread_join(thread, NULL);
    return reader.state;
}

/* While our workers are idle. The GPU's figure lags, so it is given time to forget their work. */
static const char *other_users(Arena *arena, const Environment *environment)
{
    enum {
        READINGS = 7
    };
    const struct timespec between_readings = {0, 200000000};
    const double desktop_percent = 10;
    const Names programs = gpu_other_programs(arena, environment);
    double percent = gpu_state_read(environment).busy_percent;

    for (int i = 1; i < READINGS && percent > desktop_percent && !interrupted(); i++) {
        nanosleep(&between_readings, NULL);
        percent = gpu_state_read(environment).busy_percent;
    }

    if (percent > desktop_percent && !interrupted())
        return arena_printf(arena, "it was %.0f%% busy while sm4bench drew nothing", percent);
    return programs.count
               ? arena_printf(arena, "it is open in %s", names_join(arena, programs, ", "))
               : NULL;
}

void gpu_watch_begin(GpuWatch *watch, Measurement *measurement, int core)
{
    if (watch->load.planned || measurement->phase != PHASE_READY ||
        !environment_has_gpu(&measurement->device->environment))
        return;

    watch->load = measurement_again(measurement);
    watch->others = other_users(measurement->arena, &measurement->device->environment);
    watch->before = state_under_load(measurement, core);
}

static const cJSON *report(Arena *arena, const GpuState *states, Names *warnings)
{
    cJSON *json = json_object(arena);

    for (int i = 0; i < 2; i++) {
        cJSON *state = json_add_object(json, i ? "after" : "before");
        json_add_figure(state, "clock_mhz", states[i].clock_mhz);
        json_add_figure(state, "temperature_c", states[i].temperature_c);
    }

    if (states[1].clock_mhz < notable_clock_share * states[0].clock_mhz)
        names_printf(arena, warnings,
                     "The GPU's clock fell from %.0f to %.0f MHz%s. Later cases may "
                     "read slower for that; rivals met the same clock.",
                     states[0].clock_mhz, states[1].clock_mhz,
                     isnan(states[1].temperature_c)
                         ? ""
                         : arena_printf(arena, ", at %.0f °C", states[1].temperature_c));
    return json;
}

const cJSON *gpu_watch_end(GpuWatch *watch, int core, Names *warnings)
{
    Measurement *load = &watch->load;
    GpuState states[2] = {watch->before, {NAN, NAN, NAN}};

    if (!load->planned)
        return NULL;

    const char *others =
        watch->others ? watch->others : other_users(load->arena, &load->device->environment);
    if (others)
        names_printf(load->arena, warnings,
                     "Another program uses this GPU: %s. Its work can be in these times.", others);
    if (isnan(watch->before.clock_mhz) && isnan(watch->before.temperature_c))
        return NULL;

    measurement_launch(load);
    measurements_await_one(&load, 1);
    if (load->phase == PHASE_READY)
        states[1] = state_under_load(load, core);
    measurement_withdraw(load);
    return report(load->arena, states, warnings);
}
