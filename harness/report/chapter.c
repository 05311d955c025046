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

static void open_chapter(Arena *arena, Chapters *chapters, const Run *run, const CaseResult *result,
                         Problems *problems)
{
    const Document document = {arena, problems, run->path, run->document.text, run->document.root};
    Chapter *chapter = ARENA_PUSH(arena, chapters->items, chapters->count);

    chapter->json = find_scenario(run, result->scenario);
    if (!chapter->json)
        chapter->json = stand_in_scenario(arena, result);

    chapter->outline = outline_read(&document, NULL, chapter->json);
    chapter->part_count = chapters->runs.count;
    chapter->parts = arena_alloc(arena, chapter->part_count, sizeof *chapter->parts);
    for (int i = 0; i < chapter->part_count; i++)
        chapter->parts[i] = (Part){.run = chapters->runs.items[i], .name = chapters->run_names[i]};
}

Chapters chapters_gather(Arena *arena, Runs runs, Problems *problems)
{
    Chapters chapters = {.runs = runs, .run_names = name_runs(arena, runs)};
    Map by_name = {.arena = arena};

    for (int r = 0; r < runs.count; r++) {
        const Run *run = runs.items[r];

        for (const CaseResult *result = run->cases; result < run->cases + run->case_count;
             result++) {
            const int index = map_claim(&by_name, result->scenario, chapters.count);
            if (!chapters.items || index == chapters.count)
                open_chapter(arena, &chapters, run, result, problems);

            Part *part = &chapters.items[index].parts[r];
            *ARENA_PUSH(arena, part->cases, part->case_count) = result;
        }
    }
    return chapters;
}

const CaseResult *part_find(const Part *part, const cJSON *selector)
{
    for (int i = 0; i < part->case_count; i++) {
        if (params_match(part->cases[i]->identity.params, selector))
            return part->cases[i];
    }
    return NULL;
}

static void note_settings(Arena *arena, const Part *part, Names *notes)
{
    const cJSON *sets = json_get(part->run->settings, "set");
    const cJSON *item = NULL;

    cJSON_ArrayForEach (item, sets) {
        const char *setting = cJSON_IsString(item) ? item->valuestring : "";
        if (json_get(part->cases[0]->identity.params,
                     arena_printf(arena, "%.*s", (int)strcspn(setting, "="), setting)))
            names_add(arena, notes,
                      arena_printf(arena, "%s was measured with --set %s.", part->name, setting));
    }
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

    for (const Part *part = chapter->parts; part < chapter->parts + chapter->part_count; part++) {
        if (part->case_count > 0)
            note_settings(arena, part, &notes);
        for (const Part *earlier = chapter->parts; earlier < part; earlier++)
            note_mismatches(arena, part, earlier, &notes);
    }
    return notes;
}
