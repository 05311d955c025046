#include "harness/results/store.h"

#include "harness/io/escape.h"
#include "harness/results/clocks.h"

#include <math.h>

void identity_write(cJSON *json, const CaseIdentity *identity)
{
    json_add_text(json, "id", identity->id);
    json_add_text(json, "workload", identity->workload);
    json_add_number(json, "revision", identity->revision);
    json_add_copy(json, "params", identity->params);
    json_add_copy(json, "defaulted", identity->defaulted);
    json_add_text(json, "digest", identity->digest);
}

static void write_estimate(cJSON *json, const char *key, Estimate estimate)
{
    json_add_figure(json, key, estimate.value);
    json_add_figure(json, "low", estimate.low);
    json_add_figure(json, "high", estimate.high);
}

void reference_write(cJSON *json, const ReferenceRatio *reference)
{
    write_estimate(json, "ratio", reference->ratio);
    json_add_number(json, "processes", reference->processes);
    json_add_bool(json, "rechecked", reference->rechecked);
    if (reference->unconfirmed)
        json_add_bool(json, "unconfirmed", true);
    if (reference->raw_ratio > 0)
        json_add_figure(json, "raw_ratio", reference->raw_ratio);

    cJSON *screened = reference->screened_count > 0 ? json_add_array(json, "screened") : NULL;
    for (int i = 0; i < reference->screened_count; i++)
        json_add_figure(screened, NULL, reference->screened[i]);
}

static void write_passes(cJSON *json, const CaseResult *result)
{
    for (int pass = 0; pass < result->samples.passes.count; pass++) {
        if (result->pass_ms[pass].value > 0)
            write_estimate(json_add_object(json, result->samples.passes.items[pass]), "median",
                           result->pass_ms[pass]);
    }
}

const char *time_key(const CaseResult *result)
{
    return result->clock == CLOCK_CPU ? "driver_ms" : "frame_ms";
}

static double if_drawn(const CaseResult *result, double figure)
{
    return result->clock == CLOCK_CPU ? NAN : figure;
}

/* From the time as it is written, so that saving a run again changes no digit. */
static double fps_of(const CaseResult *result)
{
    return if_drawn(result, 1000 / json_figure(result->frame_ms.value));
}

typedef struct SampleSpread {
    double least_ms;
    double p95_ms;
    double greatest_ms;
} SampleSpread;

/* On the case's clock; NaN without samples. The percentile is a sample, by the nearest rank. */
static SampleSpread spread_of(const CaseResult *result)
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
    json_add_text(json, "clock", clock_names[result->clock]);
    json_add_text(json, "clock_reason", result->clock_reason);

    write_estimate(json_add_object(json, time_key(result)), "median", result->frame_ms);
    write_spread(json, spread_of(result));

    for (Clock clock = 0; clock < CLOCK_COUNT; clock++) {
        if (isfinite(result->median_ms[clock]) &&
            (result->clock != CLOCK_CPU || clock >= CLOCK_SUBMIT))
            json_add_figure(json, clock_keys[clock], result->median_ms[clock]);
    }
    if (result->clock == CLOCK_CPU)
        json_add_bool(json, "checked", false);
    else
        json_add_figure(json, "fps", fps_of(result));
    json_add_bool(json, "at_floor", result->at_floor);
    if (result->blank)
        json_add_bool(json, "blank", true);
    if (result->reference.processes > 0)
        reference_write(json_add_object(json, "reference"), &result->reference);
    if (result->samples.passes.count > 0)
        write_passes(json_add_object(json, "passes"), result);

    cJSON *work = json_add_object(json, "work");
    json_add_text(work, "unit", result->work.unit);
    json_add_number(work, "per_frame", result->work.per_frame);

    json_add_copy(json, "metrics", result->metrics);
    json_add_copy(json, "metric_samples", result->metric_samples);
    inspection_write(json, &result->inspection, DETAIL_KNOWN);
    if (result->gpu_bytes > 0)
        json_add_number(json, "gpu_bytes", result->gpu_bytes);
    json_add_figure(json, "timed_seconds", result->timed_seconds);
    json_add_text(json, "stopped", stop_names[result->stop]);
    json_add_text(json, "sampling", sampling_names[result->samples.sampling]);
    json_add_text(json, "heat", result->group);
    json_add_number(json, "processes", result->processes);
    if (result->disturbed.retaken || result->disturbed.kept) {
        cJSON *disturbed = json_add_object(json, "disturbed_rounds");
        json_add_number(disturbed, "retaken", result->disturbed.retaken);
        json_add_number(disturbed, "kept", result->disturbed.kept);
    }
    samples_write(json_add_object(json, "samples"), &result->samples);
}

static void write_case(cJSON *json, const CaseResult *result)
{
    identity_write(json, &result->identity);
    json_add_text(json, "scenario", result->scenario);
    json_add_text(json, "status", status_names[result->status]);
    json_add_text(json, "image", result->image);
    json_add_names(json, "warnings", result->warnings);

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
    json_add_names(root, "warnings", run->warnings);
    json_add_copy(root, "environment", run->environment.json);
    json_add_copy(root, "reference", run->reference);
    if (run->sensitivity > 0)
        json_add_figure(root, "sensitivity_percent", 100 * run->sensitivity);
    json_add_copy(root, "gpu_state", run->gpu_state);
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

static void add_figures(Text *out, const double *figures, int count)
{
    for (int i = 0; i < count; i++) {
        if (isfinite(figures[i]))
            text_printf(out, "%.7g", figures[i]);
        text_add_char(out, ',');
    }
}

static void add_timing_fields(Text *out, const Run *run, const CaseResult *result)
{
    const double gpu_ms =
        timer_is_credible(&run->environment, result) ? result->median_ms[CLOCK_GPU] : NAN;
    const double figures[] = {
        if_drawn(result, result->frame_ms.value),
        if_drawn(result, result->frame_ms.low),
        if_drawn(result, result->frame_ms.high),
        fps_of(result),
        gpu_ms,
        if_drawn(result, result->median_ms[CLOCK_WALL]),
        result->median_ms[CLOCK_SUBMIT],
        result->timed_seconds,
    };

    add_field(out, clock_names[result->clock]);
    add_figures(out, figures, COUNT_OF(figures));
    text_printf(out, "%d,%.15g,", result->samples.count, result->work.per_frame);
    add_field(out, result->work.unit);
}

static const char further_columns[] =
    "cpu_ms,reference_ratio,reference_low,reference_high,processes,at_floor,steady,warnings,"
    "sample_ms_min,sample_ms_p95,sample_ms_max,chip,";

static void add_further_fields(Arena *arena, Text *out, const Run *run, const CaseResult *result)
{
    const Estimate ratio =
        result->reference.processes ? result->reference.ratio : (Estimate){NAN, NAN, NAN};
    const double figures[] = {result->median_ms[CLOCK_CPU], ratio.value, ratio.low, ratio.high,
                              result->processes};

    if (result->status == STATUS_OK) {
        add_figures(out, figures, COUNT_OF(figures));
        add_field(out, result->at_floor ? "true" : "false");
    } else {
        text_add(out, ",,,,,,");
    }
    add_field(out, run->environment.steady ? "true" : "false");
    add_field(out, names_join(arena, result->warnings, "; "));

    const SampleSpread spread = spread_of(result);
    add_figures(out, (const double[]){spread.least_ms, spread.p95_ms, spread.greatest_ms}, 3);
    add_field(out, run->environment.chip);
}

/* What the cases' inspections give, of the figures over all shaders and the counters. */
static Names known_counts(Arena *arena, const Run *run)
{
    Names known = {0};

    for (int i = 0; i < FIGURE_COUNT + COUNTER_COUNT; i++) {
        const char *key = i < FIGURE_COUNT ? figure_keys[i] : counter_keys[i - FIGURE_COUNT];

        FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
            if (!isnan(inspection_metric(&result->inspection, key)))
                names_add(arena, &known, key);
        }
    }
    return known;
}

static void add_count_fields(Text *out, Names keys, const CaseResult *result)
{
    for (int i = 0; i < keys.count; i++) {
        const double count = inspection_metric(&result->inspection, keys.items[i]);

        if (result->status == STATUS_OK && !isnan(count))
            text_printf(out, "%.15g", count);
        text_add_char(out, ',');
    }
}

static void add_pass_fields(Text *out, Names names, const CaseResult *result)
{
    for (int i = 0; i < names.count; i++) {
        const double ms =
            result->status == STATUS_OK ? case_pass_time(result, names.items[i]).value : NAN;
        add_figures(out, &ms, 1);
    }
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
    const Names counts = known_counts(&scratch, run);
    Names params = {0};
    Names metrics = {0};
    Names passes = {0};

    for (int i = 0; i < run->case_count; i++) {
        collect_keys(&scratch, &params, run->cases[i].identity.params);
        collect_keys(&scratch, &metrics, run->cases[i].metrics);
        for (int pass = 0; pass < run->cases[i].samples.passes.count; pass++)
            names_add(&scratch, &passes, run->cases[i].samples.passes.items[pass]);
    }
    names_sort(params);
    names_sort(metrics);
    names_sort(passes);

    text_add(out, "id,scenario,workload,status,clock,frame_ms,frame_ms_low,frame_ms_high,fps,gpu_"
                  "ms,wall_ms,submit_ms,"
                  "timed_seconds,samples,work_per_frame,work_unit,renderer,label,");
    for (int i = 0; i < params.count; i++)
        add_field(out, arena_printf(&scratch, "param.%s", params.items[i]));
    for (int i = 0; i < metrics.count; i++)
        add_field(out, arena_printf(&scratch, "metric.%s", metrics.items[i]));
    for (int i = 0; i < passes.count; i++)
        add_field(out, arena_printf(&scratch, "pass.%s", passes.items[i]));
    text_add(out, further_columns);
    for (int i = 0; i < counts.count; i++)
        add_field(out, counts.items[i]);
    text_add(out, "message\r\n");

    for (int i = 0; i < run->case_count; i++) {
        const CaseResult *result = &run->cases[i];

        add_field(out, result->identity.id);
        add_field(out, result->scenario);
        add_field(out, result->identity.workload);
        add_field(out, status_names[result->status]);
        if (result->status == STATUS_OK)
            add_timing_fields(out, run, result);
        else
            text_add(out, ",,,,,,,,,,,,");

        add_field(out, run->environment.renderer);
        add_field(out, run->label);
        add_member_fields(out, params, result->identity.params);
        add_member_fields(out, metrics, result->metrics);
        add_pass_fields(out, passes, result);
        add_further_fields(&scratch, out, run, result);
        add_count_fields(out, counts, result);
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
