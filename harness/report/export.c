#include "harness/report/export.h"

#include "harness/report/formats/findings.h"
#include "harness/results/machine.h"

#include <math.h>

static void add_google_context(Arena *arena, cJSON *context, const Run *run)
{
    const Environment *environment = &run->environment;

    json_add_text(context, "date", run->date ? arena_printf(arena, "%.19s+00:00", run->date) : "");
    json_add_text(context, "executable", "sm4bench");
    json_add_number(context, "num_cpus", environment->cores);
    json_add_number(context, "mhz_per_cpu",
                    isnan(environment->cpu_ghz) ? 0 : round(1000 * environment->cpu_ghz));
    json_add_array(context, "caches");
    json_add_text(context, "library_build_type", "release");
    json_add_text(context, "renderer", environment->renderer);
    json_add_text(context, "gl_version", environment->gl_version);
    json_add_text(context, "chip", environment->chip);
}

/* A chip's times must never join those of the same case on a GPU. */
static const char *suffix_for(Arena *arena, const Run *run, bool qualifies)
{
    const char *preset = json_get_text(run->settings, "preset");
    Environment device = run->environment;

    if (!qualifies)
        return device.chip ? arena_printf(arena, " [CPU time on %s]", device.chip) : "";

    device.es = false;
    return arena_printf(arena, " [%s, %s, %s]", preset ? preset : "default",
                        run->environment.es ? "gles" : "gl", device_name(arena, &device));
}

static const char *name_of(Arena *arena, const char *suffix, const CaseResult *result)
{
    return arena_printf(arena, "%s%s", result->identity.id, suffix);
}

/* Cases that are not ok are left out of the three formats for times: their readers would chart
 * a placeholder as a time. */
static cJSON *to_google(Arena *arena, const Run *run, const char *suffix)
{
    cJSON *root = json_object(arena);

    add_google_context(arena, json_add_object(root, "context"), run);
    cJSON *list = json_add_array(root, "benchmarks");

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        if (result->status != STATUS_OK)
            continue;

        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "name", name_of(arena, suffix, result));
        json_add_number(json, "family_index", (double)(result - run->cases));
        json_add_number(json, "per_family_instance_index", 0);
        json_add_text(json, "run_name", name_of(arena, suffix, result));
        json_add_text(json, "run_type", "iteration");
        json_add_number(json, "repetitions", 1);
        json_add_number(json, "repetition_index", 0);
        json_add_number(json, "threads", 1);
        json_add_number(json, "iterations",
                        fmax(1, (double)result->samples.frames * result->samples.count));

        /* compare.py prints times as whole numbers. */
        json_add_figure(json, "real_time", 1e6 * result->frame_ms.value);
        json_add_figure(json, "cpu_time",
                        1e6 * (isnan(result->median_ms[CLOCK_SUBMIT])
                                   ? result->frame_ms.value
                                   : result->median_ms[CLOCK_SUBMIT]));
        json_add_text(json, "time_unit", "ns");
        if (!run->environment.chip)
            json_add_figure(json, "items_per_second",
                            1000 * result->work.per_frame / result->frame_ms.value);
    }
    return root;
}

static cJSON *to_github_action(Arena *arena, const Run *run, const char *suffix)
{
    cJSON *list = json_adopt(arena, cJSON_CreateArray());

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        const Estimate ms = result->frame_ms;
        if (result->status != STATUS_OK)
            continue;

        cJSON *json = json_add_object(list, NULL);
        json_add_text(json, "name", name_of(arena, suffix, result));
        json_add_text(json, "unit", "ms");
        json_add_figure(json, "value", ms.value);
        json_add_text(json, "range",
                      arena_printf(arena, "± %.3g", fmax(ms.high - ms.value, ms.value - ms.low)));
        json_add_text(json, "extra",
                      arena_printf(arena, "%s\n%s clock", run->environment.renderer,
                                   clock_names[result->clock]));
    }
    return list;
}

static cJSON *to_bencher(Arena *arena, const Run *run, const char *suffix)
{
    cJSON *root = json_object(arena);

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        const Estimate ns = estimate_scale(result->frame_ms, 1e6);
        if (result->status != STATUS_OK)
            continue;

        cJSON *latency =
            json_add_object(json_add_object(root, name_of(arena, suffix, result)), "latency");
        json_add_figure(latency, "value", ns.value);
        json_add_figure(latency, "lower_value", ns.low);
        json_add_figure(latency, "upper_value", ns.high);
    }
    return root;
}

static void print_junit(Arena *arena, const Run *run, const char *suffix)
{
    static const TestOutcome outcomes[] = {
        [STATUS_OK] = TEST_PASSED,     [STATUS_UNSUPPORTED] = TEST_SKIPPED,
        [STATUS_WRONG] = TEST_FAILED,  [STATUS_CRASHED] = TEST_ERROR,
        [STATUS_TIMEOUT] = TEST_ERROR, [STATUS_ERROR] = TEST_ERROR,
    };
    Judgements whole = {arena};

    if (!run->complete)
        judgements_add(&whole,
                       not_judged("(run)", REASON_NOT_MEASURED,
                                  "the run is incomplete: it was stopped, or it lacks shards"));

    Findings findings = findings_of(&whole, "sm4bench");
    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        const Estimate ms = result->frame_ms;
        const char *message =
            result->status == STATUS_OK
                ? arena_printf(arena, "%.6g ms a frame (%.6g to %.6g) on %s", ms.value, ms.low,
                               ms.high, run->environment.renderer)
                : arena_printf(arena, "%s: %s", status_names[result->status], result->message);

        findings_add_test(&findings,
                          (TestCase){name_of(arena, suffix, result), outcomes[result->status],
                                     message, result->timed_seconds});
    }
    findings_print(&findings, FORMAT_JUNIT);
}

void run_export(Arena *arena, const Run *run, ExportFormat format, bool qualifies)
{
    static cJSON *(*const converters[])(Arena *, const Run *, const char *) = {
        [EXPORT_GOOGLE_BENCHMARK] = to_google,
        [EXPORT_GITHUB_ACTION_BENCHMARK] = to_github_action,
        [EXPORT_BENCHER] = to_bencher,
    };
    const char *suffix = suffix_for(arena, run, qualifies);

    if (format == EXPORT_JUNIT)
        print_junit(arena, run, suffix);
    else
        json_print(converters[format](arena, run, suffix));
}
