#include "harness/results/samples.h"

#include "harness/results/fields.h"

#include <limits.h>

const char *const clock_names[] = {"gpu", "wall", "submit", "cpu", NULL};
const char *const clock_keys[] = {"gpu_ms", "wall_ms", "submit_ms", "cpu_ms"};
const char *const sampling_names[] = {"in-turns", "at-once", "mixed", NULL};

/* Where a figure lies in each sample. */
typedef size_t Column;

static Column clock_column(Clock clock)
{
    return offsetof(Sample, ms) + clock * sizeof(double);
}

static Column pass_column(int pass)
{
    return offsetof(Sample, pass_ms) + pass * sizeof(double);
}

static double *figure_at(const Samples *samples, int index, Column column)
{
    return (double *)(void *)((char *)&samples->items[index] + column);
}

static Readings readings_of(Arena *arena, const Samples *samples, Column ms)
{
    Reading *items = arena_alloc(arena, samples->count, sizeof *items);
    int count = 0;

    for (int i = 0; i < samples->count; i++) {
        if (*figure_at(samples, i, ms) > 0)
            items[count++] = (Reading){*figure_at(samples, i, ms), samples->items[i].process};
    }
    return (Readings){items, count};
}

Readings samples_on_clock(Arena *arena, const Samples *samples, Clock clock)
{
    const Readings readings = readings_of(arena, samples, clock_column(clock));
    return readings.count == samples->count ? readings : (Readings){0};
}

Readings samples_of_pass(Arena *arena, const Samples *samples, int pass)
{
    return readings_of(arena, samples, pass_column(pass));
}

static void write_list(cJSON *json, const char *key, const Samples *samples, Column column)
{
    cJSON *list = json_add_array(json, key);

    for (int i = 0; i < samples->count; i++)
        json_add_figure(list, NULL, *figure_at(samples, i, column));
}

static void write_if_known(cJSON *json, const char *key, const Samples *samples, Column column)
{
    bool known = false;

    for (int i = 0; i < samples->count; i++)
        known |= *figure_at(samples, i, column) > 0;
    if (known)
        write_list(json, key, samples, column);
}

void samples_write(cJSON *json, const Samples *samples)
{
    json_add_number(json, "frames", samples->frames);
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        (clock == CLOCK_CPU ? write_if_known : write_list)(json, clock_keys[clock], samples,
                                                           clock_column(clock));

    cJSON *processes = json_add_array(json, "process");
    for (int i = 0; i < samples->count; i++)
        json_add_number(processes, NULL, samples->items[i].process);

    cJSON *passes = samples->passes.count ? json_add_object(json, "pass_ms") : NULL;
    for (int pass = 0; pass < samples->passes.count; pass++)
        write_list(passes, samples->passes.items[pass], samples, pass_column(pass));
    if (samples->passes_finished)
        json_add_bool(json, "passes_finished", true);

    /* Nothing reads these any more, but an older run keeps them when it is merged or resumed. */
    json_add_copy(json, "core_speed", json_get(samples->stored, "core_speed"));
    json_add_copy(json, "pass_core_speed", json_get(samples->stored, "pass_core_speed"));
}

/* The list's first item, if it has one for each sample. */
static const cJSON *first_of(const Document *document, const cJSON *list, const Samples *samples)
{
    if (!json_expect(document, list, JSON_ARRAY))
        return NULL;
    if (cJSON_GetArraySize(list) == samples->count)
        return list->child;

    json_problem(document, list, "%d samples here, but %d on the wall clock",
                 cJSON_GetArraySize(list), samples->count);
    return NULL;
}

static void read_list(const Document *document, const cJSON *list, const Samples *samples,
                      Column column)
{
    /* A timer that failed its audit may have read anything, and the other figures may be 0. */
    const bool is_time = column == clock_column(CLOCK_WALL) || column == clock_column(CLOCK_SUBMIT);
    int index = 0;

    for (const cJSON *item = first_of(document, list, samples); item; item = item->next)
        *figure_at(samples, index++, column) = is_time ? time_read(document, item)
                                               : json_expect(document, item, JSON_NUMBER)
                                                   ? item->valuedouble
                                                   : 0;
}

Samples samples_read(const Document *document, const cJSON *json)
{
    const cJSON *frames = json_optional(document, json, "frames", JSON_NUMBER);
    const cJSON *passes = json_optional(document, json, "pass_ms", JSON_OBJECT);
    Samples samples = {
        .frames = 1,
        .count = cJSON_GetArraySize(json_require(document, json, "wall_ms", JSON_ARRAY)),
        .passes_finished = json_bool(document, json, "passes_finished", false),
        .stored = json,
    };
    double whole = 0;
    int index = 0;

    if (frames && json_to_whole(document, frames, 0, INT_MAX, &whole))
        samples.frames = (int)whole;
    samples.items = arena_alloc(document->arena, samples.count, sizeof *samples.items);

    for (Clock clock = 0; json && clock < CLOCK_COUNT; clock++)
        read_list(document,
                  (clock == CLOCK_CPU ? json_optional : json_require)(
                      document, json, clock_keys[clock], JSON_ARRAY),
                  &samples, clock_column(clock));

    for (const cJSON *item = first_of(document, json_get(json, "process"), &samples); item;
         item = item->next)
        samples.items[index++].process =
            json_to_whole(document, item, 0, INT_MAX, &whole) ? (int)whole : 0;

    for (const cJSON *list = passes ? passes->child : NULL; list; list = list->next) {
        if (samples.passes.count == STAGE_MAX_PASSES) {
            json_problem(document, list, "more passes than the limit of %d", STAGE_MAX_PASSES);
            break;
        }
        read_list(document, list, &samples, pass_column(samples.passes.count));
        names_append(document->arena, &samples.passes, list->string);
    }
    return samples;
}
