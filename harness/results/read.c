#include "harness/results/store.h"

#include "harness/results/secrets.h"

#include <limits.h>
#include <math.h>

bool format_is_readable(const Document *document, int newest, const char *what)
{
    if (!json_expect(document, document->root, JSON_OBJECT))
        return false;

    const cJSON *format = json_get(document->root, "format");
    if (!cJSON_IsNumber(format) || format->valuedouble < 1 ||
        format->valuedouble != floor(format->valuedouble))
        return json_problem(document, format ? format : document->root,
                            "not a %s file of sm4bench: it needs a \"format\" from 1 to %d", what,
                            newest);
    if (format->valuedouble > newest)
        return json_problem(document, format,
                            "format %.0f is newer than this sm4bench reads (up to %d); upgrade it",
                            format->valuedouble, newest);
    return true;
}

static int read_count(const Document *document, const cJSON *object, const char *key, int fallback)
{
    const cJSON *value = json_optional(document, object, key, JSON_NUMBER);
    double count = 0;
    return value && json_to_whole(document, value, 0, INT_MAX, &count) ? (int)count : fallback;
}

/* NaN is written as null. */
static double read_figure(const Document *document, const cJSON *object, const char *key)
{
    return cJSON_IsNull(json_get(object, key)) ? NAN : json_number(document, object, key, NAN);
}

CaseIdentity identity_read(const Document *document, const cJSON *json)
{
    return (CaseIdentity){
        .id = json_required_text(document, json, "id"),
        .workload = json_text(document, json, "workload", ""),
        .revision = read_count(document, json, "revision", 1),
        .params = json_optional(document, json, "params", JSON_OBJECT),
        .defaulted = json_optional(document, json, "defaulted", JSON_ARRAY),
        .digest = json_text(document, json, "digest", NULL),
    };
}

Clock clock_read(const Document *document, const cJSON *json)
{
    return json_keyword(document, json_require(document, json, "clock", JSON_TEXT), clock_names,
                        CLOCK_WALL);
}

Environment environment_read(const Document *document, const cJSON *json)
{
    const cJSON *audit = json_optional(document, json, "timer_audit", JSON_OBJECT);
    const cJSON *floor = json_optional(document, json, "floor_ms", JSON_OBJECT);
    Environment environment = {
        .json = json,
        .renderer = json_required_text(document, json, "renderer"),
        .gl_version = json_text(document, json, "gl_version", "unknown"),
        .cpu = json_text(document, json, "cpu", "unknown CPU"),
        .cores = read_count(document, json, "cores", 0),
        .cpu_ghz = read_figure(document, json, "cpu_ghz"),
        .software = json_bool(document, json, "software", false),
        .es = text_equal(json_text(document, json, "api", "gl"), "gles"),
        .chip = json_text(document, json, "chip", NULL),
        .steady = json_bool(document, json, "steady", false),
        .timer_passed = json_bool(document, audit, "passed", false),
        .timer_reason = json_text(document, audit, "reason", "no timer audit is on record"),
        .finished_floor_ms = json_number(document, floor, "finished", 0),
    };

    for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
        environment.floor_ms[clock] = json_number(document, floor, clock_names[clock], 0);
    return environment;
}

static Estimate read_estimate(const Document *document, const cJSON *json, const char *key)
{
    const int problems_before = document->problems->count;
    const Estimate estimate = {
        time_read(document, json_require(document, json, key, JSON_NUMBER)),
        time_read(document, json_require(document, json, "low", JSON_NUMBER)),
        time_read(document, json_require(document, json, "high", JSON_NUMBER)),
    };

    if (document->problems->count == problems_before &&
        (estimate.low > estimate.value || estimate.value > estimate.high))
        json_problem(document, json,
                     "the %s is not between \"low\" and \"high\"; the file may have been edited",
                     key);
    return estimate;
}

ReferenceRatio reference_read(Arena *arena, const Document *document, const cJSON *json)
{
    if (cJSON_IsNull(json) || !json_expect(document, json, JSON_OBJECT))
        return (ReferenceRatio){0};

    const cJSON *list = json_optional(document, json, "screened", JSON_ARRAY);
    double *screened = list ? arena_alloc(arena, cJSON_GetArraySize(list), sizeof *screened) : NULL;
    ReferenceRatio reference = {
        read_estimate(document, json, "ratio"),
        read_count(document, json, "processes", 1),
        json_bool(document, json, "rechecked", false),
        json_number(document, json, "raw_ratio", 0),
        screened,
        .unconfirmed = json_bool(document, json, "unconfirmed", false),
    };

    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        screened[reference.screened_count++] = time_read(document, item);
    return reference;
}

static void read_metric_samples(const Document *document, const cJSON *json, CaseResult *result)
{
    const cJSON *list = NULL;
    const cJSON *item = NULL;

    result->metric_samples = json_optional(document, json, "metric_samples", JSON_OBJECT);
    cJSON_ArrayForEach (list, result->metric_samples) {
        if (json_expect(document, list, JSON_ARRAY)) {
            cJSON_ArrayForEach (item, list)
                json_expect(document, item, JSON_NUMBER);
        }
    }
}

static void read_timing(const Document *document, const cJSON *json, CaseResult *result)
{
    const cJSON *work = json_optional(document, json, "work", JSON_OBJECT);
    const cJSON *samples = json_optional(document, json, "samples", JSON_OBJECT);
    const cJSON *disturbed = json_optional(document, json, "disturbed_rounds", JSON_OBJECT);

    result->clock = clock_read(document, json);
    result->clock_reason = json_text(document, json, "clock_reason", NULL);
    result->frame_ms = read_estimate(
        document, json_require(document, json, time_key(result), JSON_OBJECT), "median");
    result->median_ms[CLOCK_GPU] = read_figure(document, json, "gpu_ms");
    result->median_ms[CLOCK_WALL] =
        json_get(json, "wall_ms") ? time_read(document, json_get(json, "wall_ms")) : NAN;
    result->median_ms[CLOCK_SUBMIT] = read_figure(document, json, "submit_ms");
    result->work = (Work){json_text(document, work, "unit", "frames"),
                          json_number(document, work, "per_frame", 1)};
    result->metrics = json_optional(document, json, "metrics", JSON_OBJECT);
    result->inspection = inspection_read(document, json);
    result->timed_seconds = json_number(document, json, "timed_seconds", 0);
    result->stop = json_keyword(document, json_get(json, "stopped"), stop_names, STOP_NOT_YET);
    result->group = json_text(document, json, "heat", NULL);
    result->samples = samples_read(document, samples);
    result->samples.sampling =
        json_keyword(document, json_get(json, "sampling"), sampling_names, SAMPLING_IN_TURNS);
    result->median_ms[CLOCK_CPU] = read_figure(document, json, "cpu_ms");
    result->processes = read_count(document, json, "processes", 1);
    result->at_floor = json_bool(document, json, "at_floor", false);
    result->blank = json_bool(document, json, "blank", false);
    result->gpu_bytes = json_number(document, json, "gpu_bytes", 0);
    result->disturbed = (DisturbedRounds){read_count(document, disturbed, "retaken", 0),
                                          read_count(document, disturbed, "kept", 0)};
    result->reference = reference_read(document->arena, document, json_get(json, "reference"));
    read_metric_samples(document, json, result);

    const cJSON *passes = json_optional(document, json, "passes", JSON_OBJECT);
    for (int pass = 0; pass < result->samples.passes.count; pass++) {
        const cJSON *time =
            json_optional(document, passes, result->samples.passes.items[pass], JSON_OBJECT);
        if (time)
            result->pass_ms[pass] = read_estimate(document, time, "median");
    }

    const cJSON *item = NULL;
    const cJSON *timer_samples = result->clock == CLOCK_GPU ? json_get(samples, "gpu_ms") : NULL;
    cJSON_ArrayForEach (item, timer_samples)
        time_read(document, item);
}

static void read_case(const Document *document, const cJSON *json, Run *run)
{
    if (!json_expect(document, json, JSON_OBJECT))
        return;

    CaseResult result = {
        .identity = identity_read(document, json),
        .status = json_keyword(document, json_require(document, json, "status", JSON_TEXT),
                               status_names, STATUS_ERROR),
        .message = json_text(document, json, "message", ""),
        .image = json_text(document, json, "image", NULL),
        .warnings = names_read(document, json, "warnings"),
    };

    result.scenario =
        json_text(document, json, "scenario", path_folder(document->arena, result.identity.id));
    if (result.status == STATUS_OK)
        read_timing(document, json, &result);
    if (!run_add(run, &result))
        json_problem(document, json, "two cases have the id \"%.200s\"", result.identity.id);
}

Run *run_from_document(Document document)
{
    const int problems_before = document.problems->count;
    if (!format_is_readable(&document, RESULT_FORMAT, "result"))
        return NULL;

    secrets_hide_in_file(document.root);

    const cJSON *root = document.root;
    const cJSON *cases = json_require(&document, root, "cases", JSON_ARRAY);
    const cJSON *shard = json_optional(&document, root, "shard", JSON_OBJECT);
    Run *run = run_create(document.arena, path_folder(document.arena, document.path));

    run->document = document;
    run->path = document.path;
    run->id = json_text(&document, root, "id", NULL);
    run->label = json_text(&document, root, "label", NULL);
    run->date = json_text(&document, root, "date", NULL);
    run->tool_version = json_text(&document, root, "tool_version", NULL);
    run->command = json_optional(&document, root, "command", JSON_ARRAY);
    run->settings = json_optional(&document, root, "settings", JSON_OBJECT);
    run->complete = cJSON_IsTrue(json_require(&document, root, "complete", JSON_BOOL));
    run->shard = read_count(&document, shard, "index", 0);
    run->shard_count = read_count(&document, shard, "count", 0);
    run->shard_plan = json_text(&document, shard, "plan", NULL);
    run->wall_seconds = json_number(&document, root, "wall_seconds", 0);
    run->environment =
        environment_read(&document, json_require(&document, root, "environment", JSON_OBJECT));
    run->reference = json_optional(&document, root, "reference", JSON_OBJECT);
    if (run->reference)
        environment_read(&document, run->reference);
    run->sensitivity = json_number(&document, root, "sensitivity_percent", 0) / 100;
    run->gpu_state = json_optional(&document, root, "gpu_state", JSON_OBJECT);
    run->warnings = names_read(&document, root, "warnings");
    run->scenarios = json_optional(&document, root, "scenarios", JSON_ARRAY);

    for (const cJSON *item = cases ? cases->child : NULL; item && !problems_full(document.problems);
         item = item->next)
        read_case(&document, item, run);
    return !document.flawed && document.problems->count == problems_before &&
                   !problems_full(document.problems)
               ? run
               : NULL;
}

Run *run_load(Arena *arena, const char *path, Problems *problems)
{
    const char *file = path_is_folder(path) ? path_join(arena, path, "results.json") : path;
    return run_from_document(json_read(arena, file, MAX_RESULT_BYTES, problems));
}

Runs runs_load(Arena *arena, Names paths, Problems *problems)
{
    Runs runs = {0};

    for (int i = 0; i < paths.count; i++) {
        Run *run = run_load(arena, paths.items[i], problems);
        if (run)
            *ARENA_PUSH(arena, runs.items, runs.count) = run;
    }
    return runs;
}
