/* Reads a history's runs into series. */
#include "harness/history/history_files.h"

#include "harness/results/machine.h"
#include "harness/system/clock.h"

#include <stdlib.h>
#include <string.h>

/* A run's file, of which only this much is kept: a history may hold thousands. */
typedef struct Record {
    Night night;
    const char *path;
    const char *added;
    const char *suite;
    double *values;
    ReferenceRatio *ratios; /* NULL without a reference */
    int value_count;
} Record;

/* For one suite on one device: the series of each of its cases. */
typedef struct Routing {
    int *series;
    int count;
} Routing;

typedef struct Loader {
    History *history;
    const char *folder;
    Problems *problems;
    Map routed;
    Routing *routings;
} Loader;

static const char *kept(Arena *arena, const char *text)
{
    return text ? arena_text(arena, text) : NULL;
}

static Names kept_names(Arena *arena, const Document *document, const char *key)
{
    const Names read = names_read(document, document->root, key);
    Names names = {0};

    for (int i = 0; i < read.count; i++)
        names_append(arena, &names, arena_text(arena, read.items[i]));
    return names;
}

static Names kept_ids(const History *history, const Document *document, const char *key)
{
    const Names ids = kept_names(history->arena, document, key);

    for (int i = 0; i < ids.count; i++)
        ids.items[i] = history_renamed(history->arena, history, RENAME_CASE, ids.items[i], "");
    return ids;
}

static ReferenceRatio *read_ratios(Arena *arena, const Document *document, int count)
{
    const cJSON *list = json_optional(document, document->root, "ratios", JSON_ARRAY);
    if (!list)
        return NULL;

    ReferenceRatio *ratios = arena_alloc(arena, count, sizeof *ratios);
    const cJSON *item = list->child;
    for (int i = 0; i < count && item; i++, item = item->next)
        ratios[i] = reference_read(arena, document, item);
    return ratios;
}

static void verify_file_name(const Document *document, const char *key, const char *subfolder)
{
    const cJSON *value = json_get(document->root, key);
    const char *name = cJSON_GetStringValue(value);

    if (name && name[strspn(name, "0123456789abcdef")] != '\0')
        json_problem(document, value, "\"%s\" must be the hexadecimal name of a file in %s/", key,
                     subfolder);
}

static Record read_record(const History *history, const Document *document)
{
    Arena *arena = history->arena;
    const cJSON *root = document->root;
    const Environment environment =
        environment_read(document, json_require(document, root, "environment", JSON_OBJECT));
    const cJSON *values = json_require(document, root, "frame_ms", JSON_ARRAY);
    const char *name = path_base(document->path);
    const cJSON *item = NULL;
    Record record = {
        .path = document->path,
        .added = arena_text(arena, json_required_text(document, root, "added")),
        .suite = arena_text(arena, json_required_text(document, root, "suite")),
        .values = arena_alloc(arena, cJSON_GetArraySize(values), sizeof(double)),
    };

    record.night = (Night){
        .id = arena_printf(arena, "%.*s", (int)(strlen(name) - strlen(".json")), name),
        .date = arena_text(arena, json_text(document, root, "date", record.added)),
        .added_day = date_in_days(record.added),
        .order = json_number(document, root, "order", order_of_date(record.added)),
        .label = kept(arena, json_text(document, root, "label", NULL)),
        .device = kept(arena, history_device(history, device_name(document->arena, &environment))),
        .is_chip = environment.chip != NULL,
        .at_once = json_bool(document, root, "at_once", false),
        .driver = driver_name(arena, &environment),
        .gl_version = kept(arena, environment.gl_version),
        .commit_date = kept(arena, json_text(document, root, "commit_date", NULL)),
        .reference = kept(arena, json_text(document, root, "reference", NULL)),
        .shaders = kept(arena, json_text(document, root, "shaders", NULL)),
        .conditions = kept_names(arena, document, "conditions"),
        .failed = kept_ids(history, document, "failed"),
        .unsupported = kept_ids(history, document, "unsupported"),
        .at_floor = kept_ids(history, document, "at_floor"),
        .sensitivity = json_number(document, root, "sensitivity_percent", 0) / 100,
    };

    record.night.day = date_in_days(record.night.date);
    verify_file_name(document, "suite", "suites");
    verify_file_name(document, "shaders", "shaders");
    cJSON_ArrayForEach (item, values)
        record.values[record.value_count++] = time_read(document, item);
    record.ratios = read_ratios(arena, document, record.value_count);
    return record;
}

static int by_date(const void *first, const void *second)
{
    const Record *one = first;
    const Record *other = second;
    int order = strcmp(night_place(&one->night), night_place(&other->night));

    order = order ? order : strcmp(one->night.date, other->night.date);
    order = order ? order : strcmp(one->added, other->added);
    return order ? order : strcmp(one->night.id, other->night.id);
}

/* The longest, if several will do. */
static int find_index(const History *history, SeriesKey key)
{
    int found = -1;

    for (int index = map_get(&history->first_of_id, key.identity->id); index >= 0;
         index = history->series[index].next_of_id) {
        const TimeSeries *series = &history->series[index];

        /* A ratio to a reference means the same on either clock. */
        if ((series->clock == key.clock || key.reference || key.at_once) &&
            text_equal(series->device, key.device) &&
            text_equal(series->reference, key.reference) &&
            !identity_difference(&series->identity, key.identity) &&
            (found < 0 || series->count > history->series[found].count))
            found = index;
    }
    return found;
}

const TimeSeries *history_find(const History *history, SeriesKey key)
{
    const int index = find_index(history, key);
    return index < 0 ? NULL : &history->series[index];
}

static int add_series(History *history, SeriesKey key)
{
    Arena *arena = history->arena;
    CaseIdentity identity = *key.identity;

    identity.id = arena_text(arena, identity.id);
    identity.workload = arena_text(arena, identity.workload);
    identity.digest = kept(arena, identity.digest);
    identity.params = identity.params ? json_copy(arena, identity.params) : NULL;
    identity.defaulted = identity.defaulted ? json_copy(arena, identity.defaulted) : NULL;
    return history_append_series(history,
                                 (TimeSeries){identity.id, key.device, identity, key.clock,
                                              kept(arena, key.reference), .accepted_through = -1});
}

/* A case keeps its old id in a suite that has the new one too: a series has one value a night. */
static const char *id_in_suite(const History *history, Map *taken, const char *id)
{
    const char *renamed = history_renamed(taken->arena, history, RENAME_CASE, id, "");
    const int count = taken->count;

    return map_claim(taken, renamed, count) == count ? renamed : id;
}

static Routing read_routing(const Loader *loader, const Record *record)
{
    History *history = loader->history;
    Arena scratch = {0};
    Routing routing = {0};
    Document document;
    const char *path = arena_printf(&scratch, "%s/%s.json",
                                    path_join(&scratch, loader->folder, "suites"), record->suite);
    const cJSON *cases = history_open_file(&scratch, path, loader->problems, &document)
                             ? json_require(&document, document.root, "cases", JSON_ARRAY)
                             : NULL;
    const cJSON *item = NULL;
    Map taken = {.arena = &scratch};

    cJSON_ArrayForEach (item, cases) {
        const char *id = cJSON_GetStringValue(json_get(item, "id"));
        if (id)
            map_claim(&taken, id, taken.count);
    }

    routing.series = arena_alloc(history->arena, cJSON_GetArraySize(cases), sizeof(int));
    cJSON_ArrayForEach (item, cases) {
        if (!json_expect(&document, item, JSON_OBJECT))
            continue;

        CaseIdentity identity = identity_read(&document, item);
        identity.id = id_in_suite(history, &taken, identity.id);

        const SeriesKey key = {record->night.device, &identity, clock_read(&document, item),
                               json_text(&document, item, "reference", NULL),
                               record->night.at_once};
        const int index = find_index(history, key);
        routing.series[routing.count++] = index >= 0 ? index : add_series(history, key);
    }

    arena_free(&scratch);
    return routing;
}

static const Routing *routing_of(Loader *loader, const Record *record)
{
    Arena *arena = loader->routed.arena;
    int count = loader->routed.count;
    const int index = map_claim(
        &loader->routed,
        arena_printf(arena, "%s %d %s", record->suite, record->night.at_once, record->night.device),
        count);

    if (!loader->routings || index == count)
        *ARENA_PUSH(arena, loader->routings, count) = read_routing(loader, record);
    return &loader->routings[index];
}

static void add_value(TimeSeries *series, const Record *record, int index, int night,
                      Problems *problems)
{
    series->values[series->count] = record->values[index];
    if (series->reference && record->ratios && record->ratios[index].processes) {
        series->ratios[series->count] = record->ratios[index];
        series->values[series->count] = reference_value(&record->ratios[index]);
    } else if (series->reference) {
        problem(problems, record->path, "it lacks the ratio of %s; it or its suite has been edited",
                series->identity.id);
    }
    series->nights[series->count++] = night;
}

/* Counts first, so that each series is allocated once and at its size. */
static void fill_series(Loader *loader, const Record *records)
{
    History *history = loader->history;

    for (int night = 0; night < history->night_count && loader->problems->count == 0; night++) {
        const Routing *routing = routing_of(loader, &records[night]);

        if (routing->count != records[night].value_count && loader->problems->count == 0)
            problem(loader->problems, records[night].path,
                    "it has %d times, and its suite %d cases; one of them has been edited",
                    records[night].value_count, routing->count);
        for (int i = 0; i < routing->count; i++)
            history->series[routing->series[i]].count++;
    }

    for (int i = 0; i < history->series_count; i++) {
        TimeSeries *series = &history->series[i];
        series->values = arena_alloc(history->arena, series->count, sizeof *series->values);
        series->nights = arena_alloc(history->arena, series->count, sizeof *series->nights);
        if (series->reference)
            series->ratios = arena_alloc(history->arena, series->count, sizeof *series->ratios);
        series->count = 0;
    }

    for (int night = 0; night < history->night_count && loader->problems->count == 0; night++) {
        const Routing *routing = routing_of(loader, &records[night]);

        for (int i = 0; history->series && i < routing->count; i++) {
            add_value(&history->series[routing->series[i]], &records[night], i, night,
                      loader->problems);
        }
    }
}

static void name_series(History *history)
{
    for (int index = 0; index < history->series_count; index++) {
        TimeSeries *series = &history->series[index];
        const int first = map_get(&history->first_of_id, series->identity.id);
        int ordinal = 1;

        for (int other = first; other != index; other = history->series[other].next_of_id)
            ordinal += text_equal(history->series[other].device, series->device);
        if (first != index || series->next_of_id >= 0)
            series->name = arena_printf(history->arena, "%s [%s, series %d]", series->identity.id,
                                        series->device, ordinal);
    }
}

History history_load(Arena *arena, const char *folder, Problems *problems)
{
    History history = {.arena = arena, .folder = folder, .first_of_id.arena = arena};
    Arena scratch = {0};
    Loader loader = {&history, folder, problems, .routed.arena = &scratch};

    if (!path_is_folder(folder))
        problem(problems, folder, "no such folder; `sm4bench history add` starts a history");
    else if (!path_exists(path_join(&scratch, folder, "runs")) &&
             !path_exists(path_join(&scratch, folder, "suites")) &&
             folder_list(&scratch, folder, problems).count > 0)
        problem(problems, folder, "this is not a history; `sm4bench history add` starts one");
    else if (path_is_folder(path_join(&scratch, folder, "history/suites")))
        problem(problems, folder, "this is not a history, but the folder \"history\" in it is");

    history_read_renames(&history, folder, problems);

    const Names paths = history_files(&scratch, folder, "runs", problems);
    Record *records = arena_alloc(&scratch, paths.count, sizeof *records);

    for (int i = 0; i < paths.count && !problems_full(problems); i++) {
        Arena file = {0};
        Document document;

        if (history_open_file(&file, paths.items[i], problems, &document))
            records[history.night_count++] = read_record(&history, &document);
        arena_free(&file);
    }

    qsort(records, history.night_count, sizeof *records, by_date);
    history.nights = arena_alloc(arena, history.night_count, sizeof *history.nights);
    for (int i = 0; i < history.night_count; i++)
        history.nights[i] = records[i].night;

    fill_series(&loader, records);
    history_read_acceptances(&history, folder, problems);
    history_read_settings(&history, folder, problems);
    name_series(&history);
    arena_free(&scratch);
    return history;
}
