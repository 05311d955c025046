#include "harness/results/store.h"

#include "harness/io/escape.h"
#include "harness/results/clocks.h"

#include <math.h>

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
        case_if_drawn(result, result->frame_ms.value),
        case_if_drawn(result, result->frame_ms.low),
        case_if_drawn(result, result->frame_ms.high),
        case_fps(result),
        gpu_ms,
        case_if_drawn(result, result->median_ms[CLOCK_WALL]),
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

    const SampleSpread spread = case_spread(result);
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
