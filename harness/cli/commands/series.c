/* The commands that write and read plain series of values. */
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/cli/commands/history_common.h"

#include <float.h>

enum {
    MAX_SERIES_VALUES = 100000
};

static ExitCode export_series(Arena *arena, const Options *options, Problems *problems)
{
    const History *whole = history_from(arena, options, problems);
    if (!whole)
        return EXIT_BAD_INPUT;

    const RunWindow window = run_window_from(arena, options, whole, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const History *history = history_part(arena, whole, window_nights(arena, whole, window));
    cJSON *root = json_object(arena);
    cJSON *list = json_add_array(root, "series");

    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "name", series->name);
        json_add_text(json, "id", series->identity.id);
        json_add_text(json, "device", series->device);
        json_add_text(json, "clock", clock_names[series->clock]);
        json_add_text(json, "reference", series->reference);

        cJSON *values = json_add_array(json, "values");
        cJSON *runs = json_add_array(json, "runs");
        for (int i = 0; i < series->count; i++) {
            json_add_number(values, NULL, series->values[i]);
            json_add_text(runs, NULL, night_name(arena, &history->nights[series->nights[i]]));
        }
    }

    json_print(root);
    return EXIT_FINE;
}

const Command history_export_command = {
    .name = "history export",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "print a history's series as JSON",
    .description = "Prints {\"series\": [{\"name\", \"values\": [...]}]}, oldest first: "
                   "milliseconds, or ratios to\nthe series' \"reference\".",
    .example = "sm4bench history export history > series.json",
    .options = {OPTION_SINCE, OPTION_LAST, OPTION_JSON},
    .run = export_series,
};

typedef struct Input {
    const char *name;
    double *values;
    int *indexes; /* of each in the file, where null stands for a missing night */
    int count;
} Input;

static Input read_input(const Document *document, const cJSON *series)
{
    const cJSON *list = json_require(document, series, "values", JSON_ARRAY);
    Input input = {json_required_text(document, series, "name"),
                   arena_alloc(document->arena, cJSON_GetArraySize(list), sizeof(double)),
                   arena_alloc(document->arena, cJSON_GetArraySize(list), sizeof(int)), 0};
    int index = -1;
    const cJSON *item = NULL;

    if (cJSON_GetArraySize(list) > MAX_SERIES_VALUES)
        json_problem(document, list, "more values in a series than the limit of %d",
                     MAX_SERIES_VALUES);

    cJSON_ArrayForEach (item, list) {
        index++;
        if (cJSON_IsNull(item))
            continue;

        input.indexes[input.count] = index;
        double *value = &input.values[input.count++];
        if (json_to_number(document, item, -DBL_MAX, DBL_MAX, value) && *value <= 0)
            json_problem(document, item, "steps are ratios, so a value must be above 0");
    }
    return input;
}

/* One for each input. That of an empty one has no segments. */
static Segmentation *segment_all(Arena *arena, const Input *inputs, int count, double threshold)
{
    Segmentation *found = arena_alloc(arena, count, sizeof *found);
    Noise *estimates = arena_alloc(arena, count, sizeof *estimates);
    int filled = 0;

    for (int i = 0; i < count; i++) {
        if (inputs[i].count > 0)
            estimates[filled++] = steps_noise(inputs[i].values, inputs[i].count);
    }
    noise_pool(estimates, filled);

    for (int i = 0; i < count; i++) {
        if (inputs[i].count > 0)
            found[i] = steps_find(arena, inputs[i].values, inputs[i].count,
                                  noise_to_rely_on(*estimates++), threshold);
    }
    return found;
}

static void print_steps(Arena *arena, const Input *inputs, const Segmentation *found, int count,
                        bool as_json)
{
    cJSON *root = json_object(arena);
    cJSON *list = json_add_array(root, "series");
    Table table = {.arena = arena};

    table_column(&table, "Series", ALIGN_LEFT);
    table_column(&table, "Index", ALIGN_RIGHT);
    table_column(&table, "Ratio", ALIGN_RIGHT);

    for (int s = 0; s < count; s++) {
        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "name", inputs[s].name);
        cJSON *steps = json_add_array(json, "change_points");

        for (int i = 1; i < found[s].count; i++) {
            const Segment *segment = &found[s].segments[i];
            const double ratio = segment->level / segment[-1].level;
            cJSON *step = json_add_object(steps, NULL);

            json_add_number(step, "index", inputs[s].indexes[segment->start]);
            json_add_figure(step, "ratio", ratio);
            table_text(&table, inputs[s].name);
            table_text(&table, arena_printf(arena, "%d", inputs[s].indexes[segment->start]));
            table_text(&table, arena_printf(arena, "%.3f", ratio));
        }
    }

    if (as_json)
        json_print(root);
    else
        table_print(&table);
}

static ExitCode detect(Arena *arena, const Options *options, Problems *problems)
{
    const Document document =
        json_read(arena, options->arguments.items[0], MAX_RESULT_BYTES, problems);
    const cJSON *list = json_expect(&document, document.root, JSON_OBJECT)
                            ? json_require(&document, document.root, "series", JSON_ARRAY)
                            : NULL;
    Input *inputs = arena_alloc(arena, cJSON_GetArraySize(list), sizeof *inputs);
    const cJSON *series = NULL;
    int count = 0;

    cJSON_ArrayForEach (series, list) {
        if (json_expect(&document, series, JSON_OBJECT))
            inputs[count++] = read_input(&document, series);
    }
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    print_steps(arena, inputs, segment_all(arena, inputs, count, threshold_from(options)), count,
                options->json);
    return EXIT_FINE;
}

const Command history_detect_command = {
    .name = "history detect",
    .arguments = "FILE",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "find the steps in any series of values",
    .description =
        "Reads {\"series\": [{\"name\", \"values\": [...]}]} and prints each step: the "
        "index of the first\n"
        "value at the new level, from 0, and the new level over the old. null is a missing night.",
    .example = "sm4bench history detect series.json --json",
    .options = {OPTION_THRESHOLD, OPTION_JSON},
    .run = detect,
};
