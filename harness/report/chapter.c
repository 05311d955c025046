#include "harness/report/chapter.h"

#include <string.h>

/* "llvmpipe" for "llvmpipe (LLVM 15.0.6, 256 bits)". */
static const char *short_renderer(Arena *arena, const Run *run)
{
    const char *renderer = run->environment.renderer;
    const char *details = strstr(renderer, " (");
    return arena_printf(arena, "%.*s",
                        (int)(details ? (size_t)(details - renderer) : strcspn(renderer, "/")),
                        renderer);
}

static const char **name_runs(Arena *arena, Runs runs)
{
    const char **plain = arena_alloc(arena, runs.count, sizeof *plain);
    const char **names = arena_alloc(arena, runs.count, sizeof *names);

    for (int i = 0; i < runs.count; i++)
        plain[i] =
            runs.items[i]->label ? runs.items[i]->label : short_renderer(arena, runs.items[i]);

    for (int i = 0; i < runs.count; i++) {
        int namesakes = 0;
        for (int other = 0; other < runs.count; other++)
            namesakes += text_equal(plain[i], plain[other]);
        names[i] = namesakes > 1 ? arena_printf(arena, "%s, run %d", plain[i], i + 1) : plain[i];
    }
    return names;
}

static const cJSON *find_scenario(const Run *run, const char *name)
{
    const cJSON *json = NULL;

    cJSON_ArrayForEach (json, run->scenarios) {
        if (text_equal(cJSON_GetStringValue(json_get(json, "name")), name))
            return json;
    }
    return NULL;
}

/* Takes the keys in the first case's id for the swept ones. */
static const cJSON *stand_in_scenario(Arena *arena, const CaseResult *result)
{
    cJSON *json = json_object(arena);
    cJSON *sweep = json_add_object(json, "sweep");
    const cJSON *value = NULL;

    json_add_text(json, "name", result->scenario);
    cJSON_ArrayForEach (value, result->identity.params) {
        if (strstr(result->identity.id, arena_printf(arena, "%s=", value->string)))
            json_add_array(sweep, value->string);
    }
    return json;
}

static Chapter read_chapter(Arena *arena, const Run *run, const CaseResult *result,
                            Problems *problems)
{
    Document document = run->document;
    Chapter chapter = {.json = find_scenario(run, result->scenario)};

    document.arena = arena;
    document.problems = problems;
    document.path = run->path;

    if (!chapter.json)
        chapter.json = stand_in_scenario(arena, result);
    chapter.outline = outline_read(&document, NULL, chapter.json);
    return chapter;
}

/* Runs share a chapter only if its cells and its claims mean the same in each. */
static const char *signature_of(Arena *arena, const Chapter *chapter)
{
    cJSON *signature = json_object(arena);
    Names swept = {0};

    for (int i = 0; i < chapter->outline.swept.count; i++)
        names_append(arena, &swept, chapter->outline.swept.items[i]);
    names_sort(swept);

    json_add_text(signature, "name", chapter->outline.name);
    json_add_names(signature, "swept", swept);
    json_add_copy(signature, "baseline", chapter->outline.baseline);
    json_add_copy(signature, "claims", json_get(chapter->json, "claims"));
    return json_compact(arena, signature);
}

typedef struct Gathering {
    Arena *arena;
    Chapters chapters;
    Map by_signature;
    Map by_name;
} Gathering;

/* Returns the index of the chapter that is like this one, which is added if there is none. */
static int place_chapter(Gathering *gathering, Chapter chapter, int run)
{
    Arena *arena = gathering->arena;
    Chapters *chapters = &gathering->chapters;
    const int index =
        map_claim(&gathering->by_signature, signature_of(arena, &chapter), chapters->count);

    if (chapters->items && index < chapters->count)
        return index;

    if (map_claim(&gathering->by_name, chapter.outline.name, index) != index) {
        chapter.outline.name = arena_printf(arena, "%s (run %d)", chapter.outline.name, run + 1);
        chapter.outline.title = arena_printf(arena, "%s, as %s has it", chapter.outline.title,
                                             chapters->run_names[run]);
    }

    chapter.part_count = chapters->runs.count;
    chapter.parts = arena_alloc(arena, chapter.part_count, sizeof *chapter.parts);
    for (int i = 0; i < chapter.part_count; i++)
        chapter.parts[i] = (Part){.run = chapters->runs.items[i], .name = chapters->run_names[i]};

    *ARENA_PUSH(arena, chapters->items, chapters->count) = chapter;
    return index;
}

Chapters chapters_gather(Arena *arena, Runs runs, Problems *problems)
{
    Gathering gathering = {
        arena, {.runs = runs, .run_names = name_runs(arena, runs)}, {arena}, {arena}};

    for (int r = 0; r < runs.count; r++) {
        const Run *run = runs.items[r];
        Map placed = {.arena = arena};

        FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
            int index = map_get(&placed, result->scenario);
            if (index == MAP_ABSENT || !gathering.chapters.items)
                index = map_claim(
                    &placed, result->scenario,
                    place_chapter(&gathering, read_chapter(arena, run, result, problems), r));

            Part *part = &gathering.chapters.items[index].parts[r];
            *ARENA_PUSH(arena, part->cases, part->case_count) = result;
        }
    }
    return gathering.chapters;
}

const CaseResult *part_find(const Part *part, const cJSON *selector)
{
    for (int i = 0; i < part->case_count; i++) {
        if (params_match(part->cases[i]->identity.params, selector))
            return part->cases[i];
    }
    return NULL;
}

const char *part_settings(Arena *arena, const Part *part)
{
    const cJSON *sets = part->case_count > 0 ? json_get(part->run->settings, "set") : NULL;
    const cJSON *item = NULL;
    Names applied = {0};

    cJSON_ArrayForEach (item, sets) {
        const char *setting = cJSON_IsString(item) ? item->valuestring : "";
        const char *key = arena_printf(arena, "%.*s", (int)strcspn(setting, "="), setting);
        const cJSON *param = NULL;

        cJSON_ArrayForEach (param, part->cases[0]->identity.params) {
            if (text_is_keyword(key, param->string))
                names_add(arena, &applied, arena_printf(arena, "--set %s", setting));
        }
    }
    return applied.count ? names_join(arena, applied, " ") : NULL;
}

static void note_mismatches(Arena *arena, const Part *part, const Part *earlier, Names *notes)
{
    for (int i = 0; i < part->case_count; i++) {
        const CaseResult *result = part->cases[i];
        const CaseResult *other = run_find(earlier->run, result->identity.id);
        const char *difference =
            other ? identity_difference(&result->identity, &other->identity) : NULL;

        if (difference)
            names_add(
                arena, notes,
                arena_printf(arena,
                             "%s and %s differ in %s, so their figures are not for the same work.",
                             earlier->name, part->name, difference));
    }
}

Names chapter_departures(Arena *arena, const Chapter *chapter)
{
    Names notes = {0};

    FOR_EACH (const Part, part, chapter->parts, chapter->part_count) {
        const char *settings = part_settings(arena, part);
        if (settings)
            names_append(arena, &notes,
                         arena_printf(arena, "%s was measured with %s.", part->name, settings));
        for (const Part *earlier = chapter->parts; earlier < part; earlier++)
            note_mismatches(arena, part, earlier, &notes);
    }
    return notes;
}
