/* Reads a history's runs into series. */
#include "harness/history/history_files.h"

#include "harness/io/system/clock.h"
#include "harness/results/machine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run's file, of which only this much is kept: a history may hold thousands. */
typedef struct Record {
    Night night;
    const char *path;
    const char *suite;
    Figures times;
    ReferenceRatio *ratios; /* NULL without a reference */
} Record;

typedef struct Route {
    int series;
    const CaseIdentity *version; /* NULL if the case has no files */
} Route;

/* For one suite on one device: where each of its cases goes. */
typedef struct Routing {
    Route *routes;
    int count;
} Routing;

typedef struct Loader {
    History *history;
    const char *folder;
    Problems *problems;
    Map routed;
    Routing *routings;
} Loader;

static void apply_renames(const History *history, Names ids, double order)
{
    for (int i = 0; i < ids.count; i++)
        ids.items[i] = history_renamed(history->arena, history, RENAME_CASE, ids.items[i], order);
}

static ReferenceRatio *read_ratios(Arena *arena, const Document *document, const cJSON *list,
                                   int count)
{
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
    const char *name = path_base(document->path);
    NightFile file = {0};
    Night *night = &file.night;

    fields_read(document, document->root, naming_night_fields, &file, arena);
    fields_read(document, document->root, further_night_fields, &file, arena);
    verify_file_name(document, "suite", "suites");
    verify_file_name(document, "shaders", "shaders");

    night->id = arena_printf(arena, "%.*s", (int)(strlen(name) - strlen(".json")), name);
    night->date = night->date ? night->date : night->added;
    night->day = date_in_days(night->date);
    night->order = isnan(night->order) ? order_of_date(night->added) : night->order;
    night->environment.es = version_is_es(night->environment.gl_version);
    night->device = arena_text(
        arena, history_device(history, device_name(document->arena, &night->environment)));
    night->driver = driver_name(arena, &night->environment);
    night->reference = reference_without_cache(arena, night->reference);

    apply_renames(history, night->failed, night->order);
    apply_renames(history, night->unsupported, night->order);
    apply_renames(history, night->at_floor, night->order);
    return (Record){.night = *night,
                    .path = document->path,
                    .suite = file.suite,
                    .times = file.times,
                    .ratios = read_ratios(arena, document, file.ratios, file.times.count)};
}

static int by_date(const void *first, const void *second)
{
    const Record *one = first;
    const Record *other = second;
    int order = strcmp(night_place(&one->night), night_place(&other->night));

    order = order ? order : strcmp(one->night.date, other->night.date);
    order = order ? order : strcmp(one->night.added, other->night.added);
    return order ? order : strcmp(one->night.id, other->night.id);
}

/* An edited file continues its series. Releases that did not list a case's files began a new one,
 * and their runs keep those. A ratio to a reference means the same on either clock. */
static bool continues(const TimeSeries *series, SeriesKey key)
{
    return (series->clock == key.clock || key.reference || key.at_once) &&
           text_equal(series->device, key.device) && text_equal(series->reference, key.reference) &&
           !identity_difference(&series->identity, key.identity) &&
           (key.identity->files || text_equal(series->identity.digest, key.identity->digest));
}

/* Of several versions of a file the latest goes on, and of two clocks the one with more runs. */
static bool is_better(const TimeSeries *one, const TimeSeries *other)
{
    return text_equal(one->identity.digest, other->identity.digest)
               ? one->count > other->count
               : one->last_night > other->last_night;
}

static int find_index(const History *history, SeriesKey key)
{
    int found = -1;

    for (int index = map_get(&history->first_of_id, key.identity->id); index >= 0;
         index = history->series[index].next_of_id) {
        if (continues(&history->series[index], key) &&
            (found < 0 || is_better(&history->series[index], &history->series[found])))
            found = index;
    }
    return found;
}

const TimeSeries *history_find(const History *history, SeriesKey key)
{
    const int index = find_index(history, key);
    return index < 0 ? NULL : &history->series[index];
}

static const cJSON *kept_json(Arena *arena, const cJSON *value)
{
    return value ? json_copy(arena, value) : NULL;
}

static const CaseIdentity *kept_identity(Arena *arena, const CaseIdentity *identity)
{
    CaseIdentity *kept = arena_alloc(arena, 1, sizeof *kept);

    *kept = (CaseIdentity){
        .id = arena_text(arena, identity->id),
        .workload = arena_text(arena, identity->workload),
        .revision = identity->revision,
        .params = kept_json(arena, identity->params),
        .defaulted = kept_json(arena, identity->defaulted),
        .digest = identity->digest ? arena_text(arena, identity->digest) : NULL,
        .files = kept_json(arena, identity->files),
    };
    return kept;
}

static Route route_of(History *history, SeriesKey key)
{
    Arena *arena = history->arena;
    const int index = find_index(history, key);
    const CaseIdentity *identity =
        index < 0 || key.identity->digest ? kept_identity(arena, key.identity) : NULL;

    if (index >= 0)
        return (Route){index, identity};

    const TimeSeries series = {.name = identity->id,
                               .device = key.device,
                               .identity = *identity,
                               .clock = key.clock,
                               .reference = key.reference ? arena_text(arena, key.reference) : NULL,
                               .accepted_through = -1};
    return (Route){history_append_series(history, series), identity->digest ? identity : NULL};
}

/* A case keeps its old id in a suite that has the new one too: a series has one value a night. */
static const char *id_in_suite(const History *history, Map *taken, const char *id, double order)
{
    const char *renamed = history_renamed(taken->arena, history, RENAME_CASE, id, order);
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
        const char *id = json_get_text(item, "id");
        if (id)
            map_claim(&taken, id, taken.count);
    }

    routing.routes = arena_alloc(history->arena, cJSON_GetArraySize(cases), sizeof(Route));
    cJSON_ArrayForEach (item, cases) {
        if (!json_expect(&document, item, JSON_OBJECT))
            continue;

        CaseIdentity identity = {0};
        SeriesKey key = {.device = record->night.device,
                         .identity = &identity,
                         .at_once = record->night.at_once};

        fields_read(&document, item, identity_fields, &identity, NULL);
        fields_read(&document, item, suite_case_fields, &key, NULL);
        identity.id = id_in_suite(history, &taken, identity.id, record->night.order);
        key.reference = reference_without_cache(&scratch, key.reference);
        routing.routes[routing.count++] = route_of(history, key);
    }

    arena_free(&scratch);
    return routing;
}

static const Routing *routing_of(Loader *loader, const Record *record)
{
    Arena *arena = loader->routed.arena;
    int count = loader->routed.count;
    int renames = 0;

    FOR_EACH (const Rename, rename, loader->history->renames, loader->history->rename_count)
        renames += rename->order >= record->night.order;

    const int index = map_claim(&loader->routed,
                                arena_printf(arena, "%s %d %d %s", record->suite,
                                             record->night.at_once, renames, record->night.device),
                                count);

    if (!loader->routings || index == count)
        *ARENA_PUSH(arena, loader->routings, count) = read_routing(loader, record);
    return &loader->routings[index];
}

static void add_value(TimeSeries *series, const Record *record, int index, int night,
                      Problems *problems)
{
    series->times[series->count] = record->times.items[index];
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

        if (routing->count != records[night].times.count && loader->problems->count == 0)
            problem(loader->problems, records[night].path,
                    "it has %d times, and its suite %d cases; one of them has been edited",
                    records[night].times.count, routing->count);
        FOR_EACH (const Route, route, routing->routes, routing->count) {
            history->series[route->series].count++;
            history->series[route->series].last_night = night;
        }
    }

    FOR_EACH (TimeSeries, series, history->series, history->series_count)
        series_make_room(history->arena, series);

    for (int night = 0; night < history->night_count && loader->problems->count == 0; night++) {
        const Routing *routing = routing_of(loader, &records[night]);

        for (int i = 0; history->series && i < routing->count; i++) {
            TimeSeries *series = &history->series[routing->routes[i].series];

            if (series->versions)
                series->versions[series->count] = routing->routes[i].version;
            add_value(series, &records[night], i, night, loader->problems);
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

    history_read_renames(&history, problems);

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
    for (int i = 0; i < history.night_count; i++) {
        history.nights[i] = records[i].night;
        history.last_order = fmax(history.last_order, records[i].night.order);
    }

    fill_series(&loader, records);
    history_read_acceptances(&history, problems);
    history_read_settings(&history, problems);
    name_series(&history);
    arena_free(&scratch);
    return history;
}
