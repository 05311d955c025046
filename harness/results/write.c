#include "harness/results/store.h"

#include "harness/io/escape.h"

#include <math.h>

static const char *const clock_keys[CLOCK_COUNT] = {"gpu_ms", "wall_ms", "submit_ms"};

void identity_write(cJSON *json, const CaseIdentity *identity)
{
    json_add_text(json, "id", identity->id);
    json_add_text(json, "workload", identity->workload);
    json_add_number(json, "revision", identity->revision);
    json_add_copy(json, "params", identity->params);
    json_add_copy(json, "defaulted", identity->defaulted);
    json_add_text(json, "digest", identity->digest);
}

static void write_samples(cJSON *json, const Samples *samples)
{
    json_add_number(json, "frames", samples->frames);
    for (Clock clock = 0; clock < CLOCK_COUNT; clock++) {
        cJSON *list = json_add_array(json, clock_keys[clock]);
        for (int i = 0; i < samples->count; i++)
            json_add_figure(list, NULL, samples->ms[clock][i]);
    }
}

/* From the time as it is written, so that saving a run again changes no digit. */
static double fps_of(const CaseResult *result)
{
    return 1000 / json_figure(result->frame_ms.value);
}

static void write_timing(cJSON *json, const CaseResult *result)
{
    json_add_text(json, "clock", clock_names[result->clock]);
    json_add_text(json, "clock_reason", result->clock_reason);

    cJSON *frame_ms = json_add_object(json, "frame_ms");
    json_add_figure(frame_ms, "median", result->frame_ms.value);
    json_add_figure(frame_ms, "low", result->frame_ms.low);
    json_add_figure(frame_ms, "high", result->frame_ms.high);

    for (Clock clock = 0; clock < CLOCK_COUNT; clock++) {
        if (isfinite(result->median_ms[clock]))
            json_add_figure(json, clock_keys[clock], result->median_ms[clock]);
    }
    json_add_figure(json, "fps", fps_of(result));

    cJSON *work = json_add_object(json, "work");
    json_add_text(work, "unit", result->work.unit);
    json_add_number(work, "per_frame", result->work.per_frame);

    json_add_copy(json, "metrics", result->metrics);
    json_add_figure(json, "timed_seconds", result->timed_seconds);
    json_add_text(json, "stopped", stop_names[result->stop]);
    json_add_text(json, "heat", result->heat);
    write_samples(json_add_object(json, "samples"), &result->samples);
}

static void write_case(cJSON *json, const CaseResult *result)
{
    identity_write(json, &result->identity);
    json_add_text(json, "scenario", result->scenario);
    json_add_text(json, "status", status_names[result->status]);
    json_add_text(json, "image", result->image);

    if (result->status == STATUS_OK)
        write_timing(json, result);
    else
        json_add_text(json, "message", result->message);
}

cJSON *run_to_json(Arena *arena, const Run *run)
{
    cJSON *root = json_object(arena);

    json_add_number(root, "format", RESULT_FORMAT);
    json_add_bool(root, "complete", run->complete);
    json_add_text(root, "id", run->id);
    json_add_text(root, "label", run->label);
    json_add_text(root, "date", run->date);
    json_add_text(root, "tool_version", run->tool_version);
    json_add_copy(root, "command", run->command);
    json_add_copy(root, "settings", run->settings);

    if (run->shard) {
        cJSON *shard = json_add_object(root, "shard");
        json_add_number(shard, "index", run->shard);
        json_add_number(shard, "count", run->shard_count);
        json_add_text(shard, "plan", run->shard_plan);
    }

    json_add_figure(root, "wall_seconds", run->wall_seconds);
    json_add_copy(root, "environment", run->environment.json);
    json_add_copy(root, "scenarios", run->scenarios);

    cJSON *cases = json_add_array(root, "cases");
    for (int i = 0; i < run->case_count; i++)
        write_case(json_add_object(cases, NULL), &run->cases[i]);
    return root;
}

static void add_field(Text *out, const char *text)
{
    escape(out, MARKUP_CSV, text ? text : "");
    text_add_char(out, ',');
}

static void add_timing_fields(Text *out, const CaseResult *result)
{
    const double figures[] = {
        result->frame_ms.value,          result->frame_ms.low,
        result->frame_ms.high,           fps_of(result),
        result->median_ms[CLOCK_GPU],    result->median_ms[CLOCK_WALL],
        result->median_ms[CLOCK_SUBMIT], result->timed_seconds,
    };

    add_field(out, clock_names[result->clock]);
    for (int i = 0; i < COUNT_OF(figures); i++) {
        if (isfinite(figures[i]))
            text_printf(out, "%.7g", figures[i]);
        text_add_char(out, ',');
    }
    text_printf(out, "%d,%.15g,", result->samples.count, result->work.per_frame);
    add_field(out, result->work.unit);
}

static void collect_keys(Arena *arena, Names *keys, const cJSON *object)
{
    for (const cJSON *member = object ? object->child : NULL; member; member = member->next)
        names_add(arena, keys, member->string);
}

static void add_member_fields(Text *out, Names keys, const cJSON *object)
{
    Arena scratch = {0};

    for (int i = 0; i < keys.count; i++) {
        const cJSON *value = json_get(object, keys.items[i]);
        add_field(out, !value || cJSON_IsString(value) ? cJSON_GetStringValue(value)
                                                       : json_compact(&scratch, value));
    }
    arena_free(&scratch);
}

void run_to_csv(Text *out, const Run *run)
{
    Arena scratch = {0};
    Names params = {0};
    Names metrics = {0};

    for (int i = 0; i < run->case_count; i++) {
        collect_keys(&scratch, &params, run->cases[i].identity.params);
        collect_keys(&scratch, &metrics, run->cases[i].metrics);
    }
    names_sort(params);
    names_sort(metrics);

    text_add(out, "id,scenario,workload,status,clock,frame_ms,frame_ms_low,frame_ms_high,fps,gpu_"
                  "ms,wall_ms,submit_ms,"
                  "timed_seconds,samples,work_per_frame,work_unit,renderer,label,");
    for (int i = 0; i < params.count; i++)
        add_field(out, arena_printf(&scratch, "param.%s", params.items[i]));
    for (int i = 0; i < metrics.count; i++)
        add_field(out, arena_printf(&scratch, "metric.%s", metrics.items[i]));
    text_add(out, "message\r\n");

    for (int i = 0; i < run->case_count; i++) {
        const CaseResult *result = &run->cases[i];

        add_field(out, result->identity.id);
        add_field(out, result->scenario);
        add_field(out, result->identity.workload);
        add_field(out, status_names[result->status]);
        if (result->status == STATUS_OK)
            add_timing_fields(out, result);
        else
            text_add(out, ",,,,,,,,,,,,");

        add_field(out, run->environment.renderer);
        add_field(out, run->label);
        add_member_fields(out, params, result->identity.params);
        add_member_fields(out, metrics, result->metrics);
        escape(out, MARKUP_CSV, result->status == STATUS_OK ? "" : result->message);
        text_add(out, "\r\n");
    }
    arena_free(&scratch);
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
