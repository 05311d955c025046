#include "harness/input/scenario/scenario.h"

#include "base/embedded.h"
#include "harness/input/scenario/preset.h"

#include <string.h>

const char *const scenario_keys[] = {
    "workload",  "name",         "title",  "description", "source",  "params", "sweep",
    "cases",     "same_picture", "labels", "table",       "plot",    "frames", "baseline",
    "published", "differences",  "claims", "presets",     "$schema", NULL};
const char *const same_picture_keys[] = {"across", "levels", "percent", NULL};

static const Workload *read_workload(const Document *document, Registry registry)
{
    Names names = {0};

    for (Registry entry = registry; *entry; entry++)
        names_append(document->arena, &names, (*entry)->name);
    names_append(document->arena, &names, NULL);

    const int index = json_keyword(
        document, json_require(document, document->root, "workload", JSON_TEXT), names.items, -1);
    return index < 0 ? NULL : registry[index];
}

static void settle_name(const Document *document)
{
    const cJSON *name = json_get(document->root, "name");
    const char *base = path_base(document->path);

    if (!name) {
        const size_t length = strlen(base) - (path_has_ending(base, ".json") ? strlen(".json") : 0);
        json_add_text(document->root, "name",
                      length ? arena_printf(document->arena, "%.*s", (int)length, base) : base);
    } else if (cJSON_IsString(name) &&
               (!*name->valuestring || strlen(name->valuestring) > MAX_VALUE_BYTES)) {
        json_problem(document, name, "a name has 1 to %d bytes", MAX_VALUE_BYTES);
    }
}

/* Replaces the name of built-in published figures with the figures. */
static void inline_published(const Document *document)
{
    const cJSON *reference = json_get(document->root, "published");
    if (!cJSON_IsString(reference))
        return;

    const char *file = arena_printf(document->arena, "%s.json", reference->valuestring);
    const char *text = embedded_text("results/published", file);
    if (!text)
        json_problem(document, reference, "there are no built-in published figures \"%.80s\"",
                     reference->valuestring);

    /* It is kept, so that no new value takes its address and with that its place in the file. */
    json_adopt(document->arena,
               cJSON_DetachItemFromObjectCaseSensitive(document->root, "published"));
    if (text)
        json_add_copy(document->root, "published",
                      json_parse(document->arena, file, text, document->problems).root);
}

static SamePicture read_same_picture(const Document *document, Names swept)
{
    const cJSON *json = json_get(document->root, "same_picture");
    SamePicture same = {.wanted = cJSON_IsTrue(json), .across = swept};
    double levels = 4;
    double percent = 0.5;

    if (cJSON_IsString(json) && (text_is_keyword(json->valuestring, "true") ||
                                 text_is_keyword(json->valuestring, "false"))) {
        same.wanted = text_is_keyword(json->valuestring, "true");
    } else if (!cJSON_IsBool(json) && json_known_keys(document, json, same_picture_keys)) {
        same.wanted = true;
        if (json_get(json, "across"))
            same.across = swept_keys_read(document, swept, json_get(json, "across"));
        if (json_get(json, "levels"))
            json_to_whole(document, json_get(json, "levels"), 0, 254, &levels);
        if (json_get(json, "percent"))
            json_to_number(document, json_get(json, "percent"), 0, 50, &percent);
    }

    same.levels = (int)levels;
    same.share = percent / 100;
    return same;
}

static Scenario *parse(Arena *arena, Registry registry, const char *path, const char *text,
                       const char *preset, Problems *problems)
{
    const int problems_before = problems->count;
    Scenario *scenario = arena_alloc(arena, 1, sizeof *scenario);
    const Document *document = &scenario->document;

    scenario->document = json_parse(arena, path, text, problems);
    if (!json_known_keys(document, document->root, scenario_keys))
        return NULL;

    scenario->presets = presets_extract(document, preset);
    settle_name(document);
    inline_published(document);
    scenario->workload = read_workload(document, registry);
    if (scenario->workload) {
        params_settle(document, scenario->workload, json_get(document->root, "params"));
        scenario->sweep = sweep_read(document, scenario->workload, document->root);
    }

    scenario->outline = outline_read(document, scenario->workload, document->root);
    scenario->same_picture = read_same_picture(document, scenario->outline.swept);
    return problems->count == problems_before ? scenario : NULL;
}

Scenario *scenario_parse(Arena *arena, Registry registry, const char *path, const char *text,
                         Problems *problems)
{
    return parse(arena, registry, path, text, NULL, problems);
}

Scenarios scenarios_with_preset(Arena *arena, Scenarios scenarios, const char *preset,
                                Problems *problems)
{
    Scenarios changed = {0};

    for (int i = 0; i < scenarios.count; i++) {
        Scenario *scenario = scenarios.items[i];
        const Workload *const registry[] = {scenario->workload, NULL};

        if (names_contain(scenario->presets, preset))
            scenario = parse(arena, registry, scenario->document.path, scenario->document.text,
                             preset, problems);
        if (scenario) {
            scenario->folder = scenarios.items[i]->folder;
            *ARENA_PUSH(arena, changed.items, changed.count) = scenario;
        }
    }
    return changed;
}

Names scenarios_presets(Arena *arena, Scenarios scenarios)
{
    Names names = {0};

    for (int i = 0; i < scenarios.count; i++) {
        for (int p = 0; p < scenarios.items[i]->presets.count; p++)
            names_add(arena, &names, scenarios.items[i]->presets.items[p]);
    }
    return names;
}
