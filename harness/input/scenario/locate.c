/* From the SCENARIO arguments of a command to scenarios. */
#include "harness/input/scenario/scenario.h"

#include "base/embedded.h"
#include "base/map.h"
#include "harness/input/programs/command_words.h"
#include "harness/input/programs/trace_file.h"
#include "harness/input/scenario/params.h"
#include "harness/input/shaders/shader_files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
        names_printf(arena, &names, "%.*s", (int)(strlen(name) - strlen(".json")), name);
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

static void add_assumed(Loader *loader, const char *path, const char *workload, const cJSON *params,
                        const char *folder)
{
    Arena *arena = loader->arena;
    const char *base = path_base(path);
    const char *dot = json_get(params, "command") ? NULL : strrchr(base, '.');
    cJSON *root = json_object(arena);
    Names told = {0};

    for (const cJSON *param = params->child; param; param = param->next)
        names_printf(arena, &told, "%s=%s", param->string, param_value_text(arena, param));

    json_add_text(root, "name",
                  dot && dot > base ? arena_printf(arena, "%.*s", (int)(dot - base), base) : base);
    json_add_text(root, "description",
                  arena_printf(arena, "Assumed: %s.", names_join(arena, told, ", ")));
    json_add_text(root, "workload", workload);
    json_add_copy(root, "params", params);
    add(loader, path, json_compact(arena, root), folder);
}

static void add_trace(Loader *loader, const char *path)
{
    cJSON *params = json_object(loader->arena);

    json_add_text(params, "file", path_base(path));
    add_assumed(loader, path, "trace", params, path_folder(loader->arena, path));
}

static void add_program(Loader *loader, Names words)
{
    cJSON *params = json_object(loader->arena);

    json_add_text(params, "command", command_join(loader->arena, words));
    add_assumed(loader, words.items[0], "program", params, ".");
}

/* Every file is executable on some file systems, so the first bytes decide. */
static bool is_program(const char *path)
{
    return access(path, X_OK) == 0 &&
           (file_starts_with(path, "\177ELF") || file_starts_with(path, "#!"));
}

static void add_file(Loader *loader, const char *path)
{
    if (path_is_trace(path))
        add_trace(loader, path);
    else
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

static bool is_trace_file(Arena *arena, const char *folder, const char *path)
{
    (void)arena;
    (void)folder;
    return path_is_trace(path);
}

typedef bool (*FileTest)(Arena *arena, const char *folder, const char *path);

/* Returns how many such files it holds. */
static int add_folder(Loader *loader, const char *folder, FileTest is_wanted, int depth)
{
    const Names paths = folder_list(loader->arena, folder, loader->problems);
    int found = 0;

    for (int i = 0; i < paths.count && !problems_full(loader->problems); i++) {
        const char *path = paths.items[i];

        if (path_is_folder(path) && depth == MAX_FOLDER_DEPTH) {
            problem(loader->problems, path, "nested deeper than the limit of %d folders",
                    MAX_FOLDER_DEPTH);
        } else if (path_is_folder(path)) {
            found += add_folder(loader, path, is_wanted, depth + 1);
        } else if (is_wanted(loader->arena, folder, path)) {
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
        problem(loader->problems, wanted,
                "this folder holds no scenario (.json) files and no traces");
    else if (path_has_ending(wanted, ".json") || path_has_ending(wanted, ".trace"))
        problem(loader->problems, wanted, "no such file");
    else
        problem(
            loader->problems, wanted, "no such file, folder or built-in scenario; %s",
            suggestion_hint(loader->arena, &suggestion, "`sm4bench list` has the built-in ones"));
}

/* Where a folder has scenarios, they say which of its traces are wanted. */
static bool add_folder_contents(Loader *loader, const char *folder)
{
    const int problems_before = loader->problems->count;

    return add_folder(loader, folder, is_scenario_file, 0) > 0 ||
           (loader->problems->count == problems_before &&
            add_folder(loader, folder, is_trace_file, 0) > 0);
}

Scenarios scenarios_load(Arena *arena, Registry registry, Names arguments, Problems *problems)
{
    Loader loader = {arena, registry, problems, .paths.arena = arena, .names.arena = arena};

    for (int i = 0; i < arguments.count; i++) {
        const char *argument = arguments.items[i];

        if (is_program(argument))
            problem(problems, argument,
                    "this is a program; to measure it, end the line with --program %s", argument);
        else if (path_is_shader(argument))
            add_assumed(&loader, argument, "shader", shader_assumed_params(arena, argument),
                        path_folder(arena, argument));
        else if (path_exists(argument) && !path_is_folder(argument))
            add_file(&loader, argument);
        else if (!path_is_folder(argument) || !add_folder_contents(&loader, argument))
            add_builtin(&loader, argument);
    }
    return loader.scenarios;
}

void scenarios_add_program(Arena *arena, Registry registry, Scenarios *scenarios, Names words,
                           Problems *problems)
{
    Loader loader = {
        arena, registry, problems, *scenarios, .paths.arena = arena, .names.arena = arena};

    for (int i = 0; i < scenarios->count; i++)
        map_claim(&loader.names, scenarios->items[i]->outline.name, i);
    add_program(&loader, words);
    *scenarios = loader.scenarios;
}
