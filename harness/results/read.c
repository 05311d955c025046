#include "harness/results/store.h"

#include "harness/results/secrets.h"

#include <math.h>
#include <string.h>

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

Environment environment_read(const Document *document, const cJSON *json)
{
    Environment environment = {.json = json};

    fields_read(document, json, environment_fields, &environment, NULL);
    fields_read(document, json, machine_fields, &environment, NULL);
    environment.es = text_equal(json_text(document, json, "api", "gl"), "gles") ||
                     version_is_es(environment.gl_version);
    return environment;
}

/* `estimate` is a part of the record, and the table's first field is its value. */
static void read_with_interval(const Document *document, const cJSON *json, const Field *table,
                               void *record, const Estimate *estimate, Arena *keeper)
{
    const int problems_before = document->problems->count;

    fields_read(document, json, table, record, keeper);
    if (document->problems->count == problems_before &&
        (estimate->low > estimate->value || estimate->value > estimate->high))
        json_problem(document, json,
                     "the %s is not between \"low\" and \"high\"; the file may have been edited",
                     table->key);
}

ReferenceRatio reference_read(Arena *arena, const Document *document, const cJSON *json)
{
    ReferenceRatio reference = {0};

    if (cJSON_IsNull(json) || !json_expect(document, json, JSON_OBJECT))
        return reference;

    read_with_interval(document, json, reference_fields, &reference, &reference.ratio, arena);
    reference.summary = reference.fresh.count > 0
                            ? figures_log_summary(reference.fresh)
                            : summary_from_interval(reference.ratio, reference.processes);
    return reference;
}

static void verify_metric_samples(const Document *document, const CaseResult *result)
{
    const cJSON *list = NULL;
    const cJSON *item = NULL;

    cJSON_ArrayForEach (list, result->metric_samples) {
        if (json_expect(document, list, JSON_ARRAY)) {
            cJSON_ArrayForEach (item, list)
                json_expect(document, item, JSON_NUMBER);
        }
    }
}

static void read_timing(const Document *document, const cJSON *json, CaseResult *result)
{
    const cJSON *samples = json_optional(document, json, "samples", JSON_OBJECT);

    result->samples = samples_read(document, samples);
    fields_read(document, json, timing_fields, result, NULL);
    read_with_interval(document, json_require(document, json, time_key(result), JSON_OBJECT),
                       time_fields, &result->frame_ms, &result->frame_ms, NULL);
    result->inspection = inspection_read(document, json);
    result->reference = reference_read(document->arena, document, json_get(json, "reference"));
    verify_metric_samples(document, result);

    for (Clock clock = 0; clock < CLOCK_COUNT; clock++) {
        const cJSON *time = json_get(json, clock_keys[clock]);

        result->median_ms[clock] = time && clock == CLOCK_WALL ? time_read(document, time)
                                   : cJSON_IsNull(time)
                                       ? NAN
                                       : json_number(document, json, clock_keys[clock], NAN);
    }

    const cJSON *passes = json_optional(document, json, "passes", JSON_OBJECT);
    for (int pass = 0; pass < result->samples.passes.count; pass++) {
        const cJSON *time =
            json_optional(document, passes, result->samples.passes.items[pass], JSON_OBJECT);
        if (time)
            read_with_interval(document, time, time_fields, &result->pass_ms[pass],
                               &result->pass_ms[pass], NULL);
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

    CaseResult result = {.message = json_text(document, json, "message", "")};

    fields_read(document, json, identity_fields, &result.identity, NULL);
    fields_read(document, json, case_fields, &result, NULL);
    if (!result.scenario)
        result.scenario = arena_printf(document->arena, "%.*s",
                                       (int)strcspn(result.identity.id, "/"), result.identity.id);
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
    Run *run = run_create(document.arena, path_folder(document.arena, document.path));

    run->document = document;
    run->path = document.path;
    fields_read(&document, root, run_fields, run, NULL);
    run->environment = environment_read(&document, run->environment.json);
    if (run->reference)
        environment_read(&document, run->reference);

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
