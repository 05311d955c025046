/* Adds files to a history. */
#include "harness/history/history_files.h"

#include "harness/results/machine.h"
#include "harness/scenario/params.h"
#include "harness/system/clock.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>

static const char *content_name(Arena *arena, const cJSON *json)
{
    return arena_printf(arena, "%016" PRIx64, hash_text(HASH_START, json_compact(arena, json)));
}

/* The digits of a date, so that a folder lists in order. */
static const char *date_prefix(Arena *arena, const char *date)
{
    enum {
        DIGITS_TO_THE_SECOND = 14
    };
    Text digits = {0};

    for (; date && *date && digits.length < DIGITS_TO_THE_SECOND; date++) {
        if (isdigit((unsigned char)*date))
            text_add_char(&digits, *date);
    }
    return arena_printf(arena, "%s%s", text_finish(&digits, arena), date ? "-" : "");
}

static const char *file_path(Arena *arena, const char *folder, const char *subfolder,
                             const char *name)
{
    return arena_printf(arena, "%s/%s.json", path_join(arena, folder, subfolder), name);
}

static bool store(Arena *arena, const char *path, const cJSON *json, Problems *problems)
{
    return path_exists(path) || (folder_prepare(path_folder(arena, path), problems) == 0 &&
                                 json_write(path, json, WRITE_ONCE, problems));
}

static cJSON *new_file(Arena *arena)
{
    cJSON *json = json_object(arena);

    json_add_number(json, "format", HISTORY_FORMAT);
    return json;
}

static void write_environment(cJSON *json, const Environment *environment)
{
    json_add_text(json, "renderer", environment->renderer);
    json_add_text(json, "gl_version", environment->gl_version);
    json_add_bool(json, "software", environment->software);
    json_add_text(json, "chip", environment->chip);
    json_add_text(json, "cpu", environment->cpu);
    json_add_number(json, "cores", environment->cores);
    if (environment->steady)
        json_add_bool(json, "steady", true);
}

static void add_condition(Arena *arena, Names *conditions, const char *words, const cJSON *value)
{
    if (value)
        names_append(arena, conditions,
                     arena_printf(arena, "%s %s", words, param_value_text(arena, value)));
}

/* All that might explain a step, beside the driver's name. */
static Names conditions_of(Arena *arena, const Run *run)
{
    const cJSON *variables = json_get(run->environment.json, "variables");
    Names conditions = {0};

    names_append(arena, &conditions,
                 arena_printf(arena, "sm4bench %s",
                              run->tool_version ? run->tool_version : "of unknown version"));
    for (const cJSON *value = cJSON_IsObject(variables) ? variables->child : NULL; value;
         value = value->next)
        names_append(arena, &conditions,
                     arena_printf(arena, "%s=%s", value->string, param_value_text(arena, value)));
    if (cJSON_IsTrue(json_get(run->settings, "quick")))
        names_append(arena, &conditions, "--quick");

    add_condition(arena, &conditions, "workers under", json_get(run->environment.json, "wrap"));
    add_condition(arena, &conditions, "driver build",
                  json_get(run->environment.json, "driver_build"));
    add_condition(arena, &conditions, "kernel", json_get(run->environment.json, "kernel"));
    add_condition(arena, &conditions, "--preset", json_get(run->settings, "preset"));
    add_condition(arena, &conditions, "--time", json_get(run->settings, "time_seconds"));
    add_condition(arena, &conditions, "--processes", json_get(run->settings, "processes"));
    add_condition(arena, &conditions, "--precision", json_get(run->settings, "precision_percent"));
    return conditions;
}

/* The parallel lists of a run's file and of its suite's. */
typedef struct Lists {
    cJSON *cases;
    cJSON *values;
    cJSON *ratios; /* NULL without a reference */
    const char *reference;
} Lists;

static void add_entry(const Lists *lists, const CaseIdentity *identity, Clock clock, double ms,
                      ReferenceRatio ratio)
{
    cJSON *entry = json_add_object(lists->cases, NULL);

    identity_write(entry, identity);
    json_add_text(entry, "clock", clock_names[clock]);
    json_add_text(entry, "reference", ratio.processes ? lists->reference : NULL);
    json_add_figure(lists->values, NULL, ms);

    if (lists->ratios && ratio.processes)
        reference_write(json_add_object(lists->ratios, NULL), &ratio);
    else if (lists->ratios)
        json_add_figure(lists->ratios, NULL, NAN);
}

/* A metric that is a time has a series of its own. */
static void add_case(Arena *arena, const Lists *lists, const CaseResult *result)
{
    const cJSON *metric = NULL;

    add_entry(lists, &result->identity, result->clock, result->frame_ms.value, result->reference);
    cJSON_ArrayForEach (metric, result->metrics) {
        CaseIdentity identity = result->identity;

        identity.id = arena_printf(arena, "%s [%s]", identity.id, metric->string);
        if (json_get(result->metric_samples, metric->string) && metric->valuedouble > 0)
            add_entry(lists, &identity, CLOCK_WALL, metric->valuedouble, (ReferenceRatio){0});
    }
}

static Addition judge_known(Arena *arena, const char *path, const char *commit_date,
                            Problems *problems)
{
    if (!commit_date)
        return ADDITION_KNOWN;

    const Document stored = json_read(arena, path, MAX_RESULT_BYTES, problems);
    if (text_equal(cJSON_GetStringValue(json_get(stored.root, "commit_date")), commit_date))
        return ADDITION_KNOWN;

    problem(problems, path,
            "this is the same run, in another place; delete this file and add the run again");
    return ADDITION_PLACED_ELSEWHERE;
}

/* A file that the nights share for as long as the compiler's output stays the same. Returns whether
 * all is well. */
static bool store_shaders(Arena *arena, const char *folder, const Run *run, cJSON *night,
                          Problems *problems)
{
    cJSON *file = new_file(arena);
    cJSON *cases = json_add_array(file, "cases");

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        if (result->status != STATUS_OK || result->inspection.shaders.count == 0)
            continue;

        cJSON *entry = json_add_object(cases, NULL);
        json_add_text(entry, "id", result->identity.id);
        inspection_write(entry, &result->inspection, DETAIL_FIGURES);
    }
    if (!cases->child)
        return true;

    const char *name = content_name(arena, file);
    json_add_text(night, "shaders", name);
    return store(arena, file_path(arena, folder, "shaders", name), file, problems);
}

Addition history_add(const char *folder, const Run *run, Placement placement, Problems *problems)
{
    Arena arena = {0};
    cJSON *suite = new_file(&arena);
    cJSON *night = new_file(&arena);
    Names failed = {0};
    Names unsupported = {0};
    Names at_floor = {0};
    bool at_once = false;

    json_add_text(night, "date", run->date);
    write_environment(json_add_object(night, "environment"), &run->environment);

    Lists lists = {json_add_array(suite, "cases"), json_add_array(night, "frame_ms"),
                   .reference = reference_name(&arena, run->reference)};
    json_add_text(night, "reference", lists.reference);
    lists.ratios = lists.reference ? json_add_array(night, "ratios") : NULL;

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        if (status_is_failure(result->status))
            names_append(&arena, &failed, result->identity.id);
        if (result->status == STATUS_UNSUPPORTED)
            names_append(&arena, &unsupported, result->identity.id);
        if (result->status == STATUS_OK && result->at_floor)
            names_append(&arena, &at_floor, result->identity.id);
        at_once |= result->samples.sampling != SAMPLING_IN_TURNS;
        if (result->status == STATUS_OK)
            add_case(&arena, &lists, result);
    }

    const char *suite_name = content_name(&arena, suite);
    json_add_names(night, "failed", failed);
    json_add_text(night, "suite", suite_name);

    /* The name is fixed before the rest goes in: that does not make it another run, and a run that
     * the first release added has to keep its name. */
    const char *path = file_path(
        &arena, folder, "runs",
        arena_printf(&arena, "%s%s", date_prefix(&arena, run->date), content_name(&arena, night)));
    Addition addition = path_exists(path)
                            ? judge_known(&arena, path, placement.commit_date, problems)
                            : ADDITION_MADE;

    json_add_names(night, "unsupported", unsupported);
    json_add_names(night, "at_floor", at_floor);
    json_add_bool(night, "at_once", at_once);
    json_add_names(night, "conditions", conditions_of(&arena, run));
    if (run->sensitivity > 0)
        json_add_figure(night, "sensitivity_percent", 100 * run->sensitivity);
    json_add_text(night, "commit_date", placement.commit_date);
    json_add_text(night, "run", run->id);
    json_add_text(night, "label", placement.label ? placement.label : run->label);

    const char *now = clock_date(&arena);
    json_add_text(night, "added", now);
    json_add_number(night, "order", fmax(order_of_date(now), placement.last_order + 1));
    if (!store(&arena, file_path(&arena, folder, "suites", suite_name), suite, problems) ||
        !store_shaders(&arena, folder, run, night, problems) ||
        !store(&arena, path, night, problems))
        addition = ADDITION_FAILED;

    arena_free(&arena);
    return addition;
}

static bool store_dated(Arena *arena, const char *folder, const char *subfolder, cJSON *record,
                        Problems *problems)
{
    const char *date = clock_date(arena);

    json_add_text(record, "date", date);
    const char *name =
        arena_printf(arena, "%s%s", date_prefix(arena, date), content_name(arena, record));
    return store(arena, file_path(arena, folder, subfolder, name), record, problems);
}

bool history_add_settings(const char *folder, const CaseSetting *settings, int count,
                          Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);
    cJSON *cases = json_add_array(record, "cases");

    FOR_EACH (const CaseSetting, setting, settings, count) {
        cJSON *entry = json_add_object(cases, NULL);

        json_add_text(entry, "filter", setting->filter);
        if (setting->exclude.count > 0)
            json_add_names(entry, "exclude", setting->exclude);
        json_add_figure(entry, "threshold_percent", 100 * setting->threshold);
        json_add_bool(entry, "muted", setting->muted);
        json_add_text(entry, "reason", setting->reason);
    }

    const bool stored = store_dated(&arena, folder, "settings", record, problems);
    arena_free(&arena);
    return stored;
}

bool history_add_rename(const char *folder, const Rename *rename, const char *reason,
                        Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);

    json_add_text(record, "kind", rename_kinds[rename->kind]);
    json_add_text(record, "from", rename->from);
    json_add_text(record, "to", rename->to);
    json_add_text(record, "reason", reason);

    const bool stored = store_dated(&arena, folder, "renames", record, problems);
    arena_free(&arena);
    return stored;
}

bool history_accept(const char *folder, const History *history, const Acceptance *items, int count,
                    const char *reason, Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);

    json_add_text(record, "reason", reason);
    json_add_number(record, "order", history->nights[history_last_added(history)].order);

    cJSON *steps = json_add_array(record, "cases");
    cJSON *losses = json_add_array(record, "losses");
    FOR_EACH (const Acceptance, item, items, count) {
        cJSON *entry = json_add_object(item->is_loss ? losses : steps, NULL);

        json_add_text(entry, "id", item->id);
        json_add_text(entry, "through", item->through->id);
    }

    const bool stored = store_dated(&arena, folder, "accepted", record, problems);
    arena_free(&arena);
    return stored;
}
