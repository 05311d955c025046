/* From the SCENARIO arguments of a command to scenarios. */
#include "harness/input/scenario/scenario.h"

#include "base/embedded.h"
#include "base/map.h"
#include "harness/input/scenario/params.h"
#include "harness/input/shaders/shader_files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_FOLDER_DEPTH = 16
};

static const char builtin_folder[] = "scenarios";

typedef struct Loader {
    Arena *arena;
    Registry registry;
    Problems *problems;
    Scenarios scenarios;
    Map paths; /* a file that two arguments reach is loaded once */
    Map names;
} Loader;

Names builtin_scenario_names(Arena *arena)
{
    Names names = {0};

    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (!text_starts_with(file->path, builtin_folder))
            continue;

        const char *name = file->path + sizeof builtin_folder;
        names_append(arena, &names,
                     arena_printf(arena, "%.*s", (int)(strlen(name) - strlen(".json")), name));
    }
    return names;
}

Scenario *builtin_scenario(Arena *arena, Registry registry, const char *name, Problems *problems)
{
    const char *file = arena_printf(arena, "%s.json", name);
    return scenario_parse(arena, registry, file, embedded_text(builtin_folder, file), problems);
}

static void add(Loader *loader, const char *path, const char *text, const char *folder)
{
    Scenarios *scenarios = &loader->scenarios;
    const int known_paths = loader->paths.count;

    if (!text || map_claim(&loader->paths, path, known_paths) != known_paths)
        return;

    Scenario *scenario =
        scenario_parse(loader->arena, loader->registry, path, text, loader->problems);
    if (!scenario)
        return;

    scenario->folder = folder;
    const int holder = map_claim(&loader->names, scenario->outline.name, scenarios->count);
    if (holder == scenarios->count) {
        *ARENA_PUSH(loader->arena, scenarios->items, scenarios->count) = scenario;
        return;
    }

    json_problem(&scenario->document, json_get(scenario->document.root, "name"),
                 "two scenarios have the name \"%.80s\"; the other is %s", scenario->outline.name,
                 scenarios->items[holder]->document.path);
}

/* For a shader that is named in place of a scenario. */
static const char *assumed_scenario(Arena *arena, const char *path)
{
    const cJSON *params = shader_assumed_params(arena, path);
    const char *base = path_base(path);
    const char *dot = strrchr(base, '.');
    cJSON *root = json_object(arena);
    Names told = {0};

    for (const cJSON *param = params->child; param; param = param->next)
        names_append(arena, &told,
                     arena_printf(arena, "%s=%s", param->string, param_value_text(arena, param)));

    json_add_text(root, "name",
                  dot && dot > base ? arena_printf(arena, "%.*s", (int)(dot - base), base) : base);
    json_add_text(root, "description",
                  arena_printf(arena, "Assumed: %s.", names_join(arena, told, ", ")));
    json_add_text(root, "workload", "shader");
    json_add_copy(root, "params", params);
    return json_compact(arena, root);
}

static void add_file(Loader *loader, const char *path)
{
    add(loader, path, file_read_text(loader->arena, path, MAX_SCENARIO_BYTES, loader->problems),
        path_folder(loader->arena, path));
}

/* A folder may also hold the schema, Shadertoy exports, and what sm4bench has written there. */
static bool is_scenario_file(Arena *arena, const char *folder, const char *path)
{
    const char *name = path_base(path);

    if (text_equal(name, "results.json") || text_equal(name, "comparison.json"))
        return false;
    if (text_equal(name, "claims.json") && path_exists(path_join(arena, folder, "report.md")))
        return false;
    return path_has_ending(name, ".json") && !path_has_ending(name, ".schema.json") &&
           !path_is_shadertoy_export(path);
}

/* Returns how many scenario files it holds. */
static int add_folder(Loader *loader, const char *folder, int depth)
{
    const Names paths = folder_list(loader->arena, folder, loader->problems);
    int found = 0;

    for (int i = 0; i < paths.count && !problems_full(loader->problems); i++) {
        const char *path = paths.items[i];

        if (path_is_folder(path) && depth == MAX_FOLDER_DEPTH) {
            problem(loader->problems, path, "nested deeper than the limit of %d folders",
                    MAX_FOLDER_DEPTH);
        } else if (path_is_folder(path)) {
            found += add_folder(loader, path, depth + 1);
        } else if (is_scenario_file(loader->arena, folder, path)) {
            add_file(loader, path);
            found++;
        }
    }
    return found;
}

/* The registry follows the papers. A workload's namesake comes before its other scenarios. */
static int in_paper_order(const void *first, const void *second, void *context)
{
    const Scenario *one = *(Scenario *const *)first;
    const Scenario *other = *(Scenario *const *)second;
    const Loader *loader = context;

    if (one->workload == other->workload) {
        const int lead = text_equal(other->outline.name, other->workload->name) -
                         text_equal(one->outline.name, one->workload->name);
        return lead ? lead : strcmp(one->outline.name, other->outline.name);
    }

    Registry entry = loader->registry;
    while (*entry != one->workload && *entry != other->workload)
        entry++;
    return *entry == one->workload ? -1 : 1;
}

static void add_builtin(Loader *loader, const char *wanted)
{
    const Names names = builtin_scenario_names(loader->arena);
    const int first = loader->scenarios.count;
    Suggestion suggestion = {.typed = wanted};
    bool found = false;

    for (int i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *suite = path_folder(loader->arena, name);

        suggestion_offer(&suggestion, name);
        suggestion_offer(&suggestion, suite);
        if (text_is_keyword(wanted, name) || text_is_keyword(wanted, suite)) {
            const char *file = arena_printf(loader->arena, "%s.json", name);
            add(loader, file, embedded_text(builtin_folder, file), ".");
            found = true;
        }
    }

    if (loader->scenarios.count > first)
        qsort_r(loader->scenarios.items + first, loader->scenarios.count - first,
                sizeof(Scenario *), in_paper_order, loader);
    if (found)
        return;
    if (path_is_folder(wanted))
        problem(loader->problems, wanted, "this folder holds no scenario (.json) files");
    else if (path_has_ending(wanted, ".json"))
        problem(loader->problems, wanted, "no such file");
    else
        problem(
            loader->problems, wanted, "no such file, folder or built-in scenario; %s",
            suggestion_hint(loader->arena, &suggestion, "`sm4bench list` has the built-in ones"));
}

Scenarios scenarios_load(Arena *arena, Registry registry, Names arguments, Problems *problems)
{
    Loader loader = {arena, registry, problems, .paths.arena = arena, .names.arena = arena};

    for (int i = 0; i < arguments.count; i++) {
        const char *argument = arguments.items[i];

        if (path_is_shader(argument))
            add(&loader, argument, assumed_scenario(arena, argument), path_folder(arena, argument));
        else if (path_exists(argument) && !path_is_folder(argument))
            add_file(&loader, argument);
        else if (!path_is_folder(argument) || add_folder(&loader, argument, 0) == 0)
            add_builtin(&loader, argument);
    }
    return loader.scenarios;
}
