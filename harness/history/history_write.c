/* Adds files to a history. */
#include "harness/history/history_files.h"

#include "harness/input/scenario/params.h"
#include "harness/io/system/clock.h"
#include "harness/results/machine.h"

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

static void add_condition(Arena *arena, Names *conditions, const char *words, const cJSON *value)
{
    if (value)
        names_printf(arena, conditions, "%s %s", words, param_value_text(arena, value));
}

/* All that might explain a step, beside the driver's name. */
static Names conditions_of(Arena *arena, const Run *run)
{
    const cJSON *variables = json_get(run->environment.json, "variables");
    Names conditions = {0};

    names_printf(arena, &conditions, "sm4bench %s",
                 run->tool_version ? run->tool_version : "of unknown version");
    for (const cJSON *value = cJSON_IsObject(variables) ? variables->child : NULL; value;
         value = value->next)
        names_printf(arena, &conditions, "%s=%s", value->string, param_value_text(arena, value));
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
    Arena *arena;
    cJSON *cases;
    double *times;
    int count;
    cJSON *ratios; /* NULL without a reference */
    const char *reference;
} Lists;

static void add_entry(Lists *lists, const CaseIdentity *identity, Clock clock, double ms,
                      ReferenceRatio ratio)
{
    cJSON *entry = json_add_object(lists->cases, NULL);

    fields_write(entry, identity_fields, identity);
    fields_write(
        entry, suite_case_fields,
        &(SeriesKey){.clock = clock, .reference = ratio.processes ? lists->reference : NULL});
    *ARENA_PUSH(lists->arena, lists->times, lists->count) = ms;

    if (lists->ratios && ratio.processes)
        fields_write(json_add_object(lists->ratios, NULL), reference_fields, &ratio);
    else if (lists->ratios)
        json_add_figure(lists->ratios, NULL, NAN);
}

/* A metric that is a time has a series of its own. */
static void add_case(Arena *arena, Lists *lists, const CaseResult *result)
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
    if (text_equal(json_get_text(stored.root, "commit_date"), commit_date))
        return ADDITION_KNOWN;

    problem(problems, path,
            "this is the same run, in another place; delete this file and add the run again");
    return ADDITION_PLACED_ELSEWHERE;
}

/* A file that the nights share for as long as the compiler's output stays the same. Returns whether
 * all is well. */
static bool store_shaders(Arena *arena, const char *folder, const Run *run, Night *night,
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

    night->shaders = content_name(arena, file);
    return store(arena, file_path(arena, folder, "shaders", night->shaders), file, problems);
}

/* A clock that was once fast must not keep what was added then ahead of all that follows. */
static double order_after(double last_order, const char *now)
{
    return fmax(order_of_date(now), last_order + 1);
}

/* Adds the run's cases to `suite`. */
static NightFile night_of(Arena *arena, const Run *run, Placement placement, cJSON *suite)
{
    const char *now = clock_date(arena);
    Night night = {
        .date = run->date,
        .commit_date = placement.commit_date,
        .added = now,
        .run = run->id,
        .order = order_after(placement.last_order, now),
        .label = placement.label ? placement.label : run->label,
        .environment = run->environment,
        .reference = reference_name(arena, run->reference),
        .conditions = conditions_of(arena, run),
        .sensitivity = run->sensitivity,
    };
    Lists lists = {.arena = arena,
                   .cases = json_add_array(suite, "cases"),
                   .ratios = night.reference ? json_adopt(arena, cJSON_CreateArray()) : NULL,
                   .reference = night.reference};

    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        if (status_is_failure(result->status))
            names_append(arena, &night.failed, result->identity.id);
        if (result->status == STATUS_UNSUPPORTED)
            names_append(arena, &night.unsupported, result->identity.id);
        if (result->status != STATUS_OK)
            continue;

        if (result->at_floor)
            names_append(arena, &night.at_floor, result->identity.id);
        night.at_once |= result->samples.sampling != SAMPLING_IN_TURNS;
        add_case(arena, &lists, result);
    }
    return (NightFile){.night = night,
                       .suite = content_name(arena, suite),
                       .times = {lists.times, lists.count},
                       .ratios = lists.ratios};
}

Addition history_add(const char *folder, const Run *run, Placement placement, Problems *problems)
{
    Arena arena = {0};
    cJSON *suite = new_file(&arena);
    cJSON *json = new_file(&arena);
    NightFile file = night_of(&arena, run, placement, suite);

    fields_write(json, naming_night_fields, &file);
    const char *path = file_path(
        &arena, folder, "runs",
        arena_printf(&arena, "%s%s", date_prefix(&arena, run->date), content_name(&arena, json)));
    const Addition addition = path_exists(path)
                                  ? judge_known(&arena, path, placement.commit_date, problems)
                                  : ADDITION_MADE;

    bool stored = store(&arena, file_path(&arena, folder, "suites", file.suite), suite, problems) &&
                  store_shaders(&arena, folder, run, &file.night, problems);
    fields_write(json, further_night_fields, &file);
    stored = stored && store(&arena, path, json, problems);

    arena_free(&arena);
    return stored ? addition : ADDITION_FAILED;
}

/* Frees the arena. */
static bool store_decision(Arena *arena, const History *history, const char *subfolder,
                           cJSON *record, Problems *problems)
{
    const char *date = clock_date(arena);

    json_add_text(record, "date", date);
    if (!json_get(record, "order"))
        json_add_number(record, "order", order_after(history->last_order, date));

    const char *name =
        arena_printf(arena, "%s%s", date_prefix(arena, date), content_name(arena, record));
    const bool stored =
        store(arena, file_path(arena, history->folder, subfolder, name), record, problems);
    arena_free(arena);
    return stored;
}

bool history_add_settings(const History *history, const CaseSetting *settings, int count,
                          Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);
    cJSON *cases = json_add_array(record, "cases");

    FOR_EACH (const CaseSetting, setting, settings, count)
        fields_write(json_add_object(cases, NULL), setting_fields, setting);
    return store_decision(&arena, history, "settings", record, problems);
}

bool history_add_rename(const History *history, const Rename *rename, const char *reason,
                        Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);

    fields_write(record, rename_fields, rename);
    json_add_text(record, "reason", reason);
    return store_decision(&arena, history, "renames", record, problems);
}

bool history_accept(const History *history, const Acceptance *items, int count, const char *reason,
                    Problems *problems)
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

    return store_decision(&arena, history, "accepted", record, problems);
}
