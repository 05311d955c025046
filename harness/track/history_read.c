#include "harness/track/history.h"

#include "harness/io/clock.h"
#include "harness/results/machine.h"

#include <stdlib.h>
#include <string.h>

/* A run's file, of which only this much is kept: a history may hold thousands. */
typedef struct Record {
    Night night;
    const char *path;
    const char *added;
    const char *suite;
    double *values;
    int value_count;
} Record;

/* For one suite on one device: the timeline of each of its cases. */
typedef struct Routing {
    int *timelines;
    int count;
} Routing;

typedef struct Loader {
    History *history;
    const char *folder;
    Problems *problems;
    Map routed;
    Routing *routings;
} Loader;

static Names json_files(Arena *arena, const Loader *loader, const char *subfolder)
{
    const char *folder = path_join(arena, loader->folder, subfolder);
    const Names paths =
        path_exists(folder) ? folder_list(arena, folder, loader->problems) : (Names){0};
    Names files = {0};

    for (int i = 0; i < paths.count; i++) {
        if (path_has_ending(paths.items[i], ".json"))
            names_append(arena, &files, paths.items[i]);
    }
    return files;
}

static bool open_file(Arena *arena, const char *path, Problems *problems, Document *document)
{
    *document = json_read(arena, path, MAX_RESULT_BYTES, problems);
    return format_is_readable(document, HISTORY_FORMAT, "history");
}

static const char *kept(Arena *arena, const char *text)
{
    return text ? arena_text(arena, text) : NULL;
}

static Record read_record(Arena *arena, const Document *document)
{
    const cJSON *root = document->root;
    const Environment environment =
        environment_read(document, json_require(document, root, "environment", JSON_OBJECT));
    const cJSON *values = json_require(document, root, "frame_ms", JSON_ARRAY);
    const cJSON *failed = json_optional(document, root, "failed", JSON_ARRAY);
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
        .label = kept(arena, json_text(document, root, "label", NULL)),
        .device = kept(arena, device_name(document->arena, &environment)),
        .driver = driver_name(arena, &environment),
        .gl_version = kept(arena, environment.gl_version),
    };

    record.night.day = date_in_days(record.night.date);
    if (record.suite[strspn(record.suite, "0123456789abcdef")] != '\0')
        json_problem(document, json_get(root, "suite"),
                     "\"suite\" must be the hexadecimal name of a file in suites/");
    cJSON_ArrayForEach (item, values)
        record.values[record.value_count++] = time_read(document, item);
    cJSON_ArrayForEach (item, failed) {
        if (json_expect(document, item, JSON_TEXT))
            names_append(arena, &record.night.failed, arena_text(arena, item->valuestring));
    }
    return record;
}

static int by_date(const void *first, const void *second)
{
    const Record *one = first;
    const Record *other = second;
    int order = strcmp(one->night.date, other->night.date);

    order = order ? order : strcmp(one->added, other->added);
    return order ? order : strcmp(one->night.id, other->night.id);
}

static int find_index(const History *history, const char *device, const CaseIdentity *identity,
                      Clock clock)
{
    int index = map_get(&history->first_of_id, identity->id);

    for (; index >= 0; index = history->timelines[index].next_of_id) {
        const Timeline *timeline = &history->timelines[index];
        if (timeline->clock == clock && text_equal(timeline->device, device) &&
            !identity_difference(&timeline->identity, identity))
            break;
    }
    return index;
}

const Timeline *history_find(const History *history, const char *device,
                             const CaseIdentity *identity, Clock clock)
{
    const int index = find_index(history, device, identity, clock);
    return index < 0 ? NULL : &history->timelines[index];
}

static int add_timeline(History *history, const char *device, CaseIdentity identity, Clock clock)
{
    Arena *arena = history->arena;
    const int index = history->timeline_count;

    identity.id = arena_text(arena, identity.id);
    identity.workload = arena_text(arena, identity.workload);
    identity.digest = kept(arena, identity.digest);
    identity.params = identity.params ? json_copy(arena, identity.params) : NULL;
    identity.defaulted = identity.defaulted ? json_copy(arena, identity.defaulted) : NULL;
    *ARENA_PUSH(arena, history->timelines, history->timeline_count) =
        (Timeline){identity.id, device, identity, clock, .next_of_id = -1, .accepted_through = -1};

    int last = map_claim(&history->first_of_id, identity.id, index);
    while (history->timelines[last].next_of_id >= 0)
        last = history->timelines[last].next_of_id;
    if (last != index)
        history->timelines[last].next_of_id = index;
    return index;
}

static Routing read_routing(const Loader *loader, const Record *record)
{
    History *history = loader->history;
    Arena scratch = {0};
    Routing routing = {0};
    Document document;
    const char *path = arena_printf(&scratch, "%s/%s.json",
                                    path_join(&scratch, loader->folder, "suites"), record->suite);
    const cJSON *cases = open_file(&scratch, path, loader->problems, &document)
                             ? json_require(&document, document.root, "cases", JSON_ARRAY)
                             : NULL;
    const cJSON *item = NULL;

    routing.timelines = arena_alloc(history->arena, cJSON_GetArraySize(cases), sizeof(int));
    cJSON_ArrayForEach (item, cases) {
        if (!json_expect(&document, item, JSON_OBJECT))
            continue;

        const CaseIdentity identity = identity_read(&document, item);
        const Clock clock = clock_read(&document, item);
        const int index = find_index(history, record->night.device, &identity, clock);
        routing.timelines[routing.count++] =
            index >= 0 ? index : add_timeline(history, record->night.device, identity, clock);
    }

    arena_free(&scratch);
    return routing;
}

static const Routing *routing_of(Loader *loader, const Record *record)
{
    Arena *arena = loader->routed.arena;
    int count = loader->routed.count;
    const int index = map_claim(
        &loader->routed, arena_printf(arena, "%s %s", record->suite, record->night.device), count);

    if (!loader->routings || index == count)
        *ARENA_PUSH(arena, loader->routings, count) = read_routing(loader, record);
    return &loader->routings[index];
}

/* Counts first, so that each timeline is allocated once and at its size. */
static void fill_timelines(Loader *loader, const Record *records)
{
    History *history = loader->history;

    for (int night = 0; night < history->night_count && loader->problems->count == 0; night++) {
        const Routing *routing = routing_of(loader, &records[night]);

        if (routing->count != records[night].value_count && loader->problems->count == 0)
            problem(loader->problems, records[night].path,
                    "it has %d times, and its suite %d cases; one of them has been edited",
                    records[night].value_count, routing->count);
        for (int i = 0; i < routing->count; i++)
            history->timelines[routing->timelines[i]].count++;
    }

    for (int i = 0; i < history->timeline_count; i++) {
        Timeline *timeline = &history->timelines[i];
        timeline->values = arena_alloc(history->arena, timeline->count, sizeof *timeline->values);
        timeline->nights = arena_alloc(history->arena, timeline->count, sizeof *timeline->nights);
        timeline->count = 0;
    }

    for (int night = 0; night < history->night_count && loader->problems->count == 0; night++) {
        const Routing *routing = routing_of(loader, &records[night]);

        for (int i = 0; history->timelines && i < routing->count; i++) {
            Timeline *timeline = &history->timelines[routing->timelines[i]];
            timeline->values[timeline->count] = records[night].values[i];
            timeline->nights[timeline->count++] = night;
        }
    }
}

/* An acceptance names a case and a run, which together lie on one timeline. */
static void apply_acceptance(History *history, const char *id, int night)
{
    for (int index = map_get(&history->first_of_id, id); history->timelines && index >= 0;
         index = history->timelines[index].next_of_id) {
        Timeline *timeline = &history->timelines[index];

        for (int i = 0; i < timeline->count && night > timeline->accepted_through; i++) {
            if (timeline->nights[i] == night)
                timeline->accepted_through = night;
        }
    }
}

static void read_acceptances(Arena *scratch, const Loader *loader)
{
    History *history = loader->history;
    const Names paths = json_files(scratch, loader, "accepted");
    Map nights = {.arena = scratch};

    for (int i = 0; i < history->night_count; i++)
        map_claim(&nights, history->nights[i].id, i);

    for (int i = 0; i < paths.count; i++) {
        Document document;
        const cJSON *cases = open_file(scratch, paths.items[i], loader->problems, &document)
                                 ? json_require(&document, document.root, "cases", JSON_ARRAY)
                                 : NULL;
        const cJSON *item = NULL;

        cJSON_ArrayForEach (item, cases) {
            if (json_expect(&document, item, JSON_OBJECT))
                apply_acceptance(history, json_required_text(&document, item, "id"),
                                 map_get(&nights, json_required_text(&document, item, "through")));
        }
    }
}

static void name_timelines(History *history)
{
    for (int index = 0; index < history->timeline_count; index++) {
        Timeline *timeline = &history->timelines[index];
        const int first = map_get(&history->first_of_id, timeline->identity.id);
        int ordinal = 1;

        for (int other = first; other != index; other = history->timelines[other].next_of_id)
            ordinal += text_equal(history->timelines[other].device, timeline->device);
        if (first != index || timeline->next_of_id >= 0)
            timeline->name = arena_printf(history->arena, "%s [%s, series %d]",
                                          timeline->identity.id, timeline->device, ordinal);
    }
}

History history_load(Arena *arena, const char *folder, Problems *problems)
{
    History history = {.arena = arena, .first_of_id.arena = arena};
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

    const Names paths = json_files(&scratch, &loader, "runs");
    Record *records = arena_alloc(&scratch, paths.count, sizeof *records);

    for (int i = 0; i < paths.count && !problems_full(problems); i++) {
        Arena file = {0};
        Document document;

        if (open_file(&file, paths.items[i], problems, &document))
            records[history.night_count++] = read_record(arena, &document);
        arena_free(&file);
    }

    qsort(records, history.night_count, sizeof *records, by_date);
    history.nights = arena_alloc(arena, history.night_count, sizeof *history.nights);
    for (int i = 0; i < history.night_count; i++)
        history.nights[i] = records[i].night;

    fill_timelines(&loader, records);
    read_acceptances(&scratch, &loader);
    name_timelines(&history);
    arena_free(&scratch);
    return history;
}

const char *night_name(Arena *arena, const Night *night)
{
    return night->label ? night->label : arena_printf(arena, "%.19s", night->date);
}
