#include "harness/results/store.h"

#include "harness/results/clocks.h"

#include <math.h>

static void write_passes(cJSON *json, const CaseResult *result)
{
    for (int pass = 0; pass < result->samples.passes.count; pass++) {
        if (result->pass_ms[pass].value > 0)
            fields_write(json_add_object(json, result->samples.passes.items[pass]), time_fields,
                         &result->pass_ms[pass]);
    }
}

const char *time_key(const CaseResult *result)
{
    return result->clock == CLOCK_CPU ? "driver_ms" : "frame_ms";
}

static void write_spread(cJSON *parent, SampleSpread spread)
{
    if (isnan(spread.least_ms))
        return;

    cJSON *json = json_add_object(parent, "sample_ms");
    json_add_figure(json, "min", spread.least_ms);
    json_add_figure(json, "p95", spread.p95_ms);
    json_add_figure(json, "max", spread.greatest_ms);
}

static void write_timing(cJSON *json, const CaseResult *result)
{
    fields_write(json_add_object(json, time_key(result)), time_fields, &result->frame_ms);
    write_spread(json, case_spread(result));

    for (Clock clock = 0; clock < CLOCK_COUNT; clock++) {
        if (isfinite(result->median_ms[clock]) &&
            (result->clock != CLOCK_CPU || clock >= CLOCK_SUBMIT))
            json_add_figure(json, clock_keys[clock], result->median_ms[clock]);
    }
    if (result->clock == CLOCK_CPU)
        json_add_bool(json, "checked", false);
    else
        json_add_figure(json, "fps", case_fps(result));

    fields_write(json, timing_fields, result);
    if (result->reference.processes > 0)
        fields_write(json_add_object(json, "reference"), reference_fields, &result->reference);
    if (result->samples.passes.count > 0)
        write_passes(json_add_object(json, "passes"), result);
    inspection_write(json, &result->inspection, DETAIL_KNOWN);
    samples_write(json_add_object(json, "samples"), &result->samples);
}

static void write_case(cJSON *json, const CaseResult *result)
{
    fields_write(json, identity_fields, &result->identity);
    fields_write(json, case_fields, result);

    if (result->status == STATUS_OK)
        write_timing(json, result);
    else
        json_add_text(json, "message", result->message);
}

cJSON *run_to_json(Arena *arena, const Run *run)
{
    cJSON *root = json_object(arena);

    json_add_number(root, "format", RESULT_FORMAT);
    fields_write(root, run_fields, run);

    cJSON *cases = json_add_array(root, "cases");
    for (int i = 0; i < run->case_count; i++)
        write_case(json_add_object(cases, NULL), &run->cases[i]);
    return root;
}

bool run_save(const Run *run, Problems *problems)
{
    Arena scratch = {0};
    Text csv = {0};

    run_to_csv(&csv, run);
    const bool saved =
        file_write_text(path_join(&scratch, run->folder, "results.csv"), &csv, problems) &&
        json_write(run->path, run_to_json(&scratch, run), WRITE_DURABLE, problems);
    arena_free(&scratch);
    return saved;
}
