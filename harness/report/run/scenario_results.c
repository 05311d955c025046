#include "harness/report/run/scenario_results.h"

#include "harness/report/formats/graph.h"
#include "harness/results/machine.h"

#include <math.h>
#include <string.h>

/* "llvmpipe" for "llvmpipe (LLVM 15.0.6, 256 bits)". */
static const char *short_renderer(Arena *arena, const Run *run)
{
    const char *renderer = run->environment.renderer;
    const char *details = strstr(renderer, " (");

    if (run->environment.chip)
        return arena_printf(arena, "chip %s", run->environment.chip);
    return arena_printf(arena, "%.*s",
                        (int)(details ? (size_t)(details - renderer) : strcspn(renderer, "/")),
                        renderer);
}

static const char **name_runs(Arena *arena, Runs runs)
{
    const char **plain = arena_alloc(arena, runs.count, sizeof *plain);
    const char **names = arena_alloc(arena, runs.count, sizeof *names);

    for (int i = 0; i < runs.count; i++)
        plain[i] = arena_printf(arena, "%s%s%s",
                                runs.items[i]->label ? runs.items[i]->label
                                                     : short_renderer(arena, runs.items[i]),
                                runs.items[i]->environment.es && !runs.items[i]->label ? " ES" : "",
                                runs.items[i]->environment.steady ? " (steady)" : "");

    for (int i = 0; i < runs.count; i++) {
        int namesakes = 0;
        for (int other = 0; other < runs.count; other++)
            namesakes += text_equal(plain[i], plain[other]);
        names[i] = namesakes > 1 ? arena_printf(arena, "%s, run %d", plain[i], i + 1) : plain[i];
    }
    return names;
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

static ScenarioResults read_scenario(Arena *arena, const Run *run, const CaseResult *result,
                                     Problems *problems)
{
    Document document = run->document;
    ScenarioResults scenario = {.json = scenario_named(run->scenarios, result->scenario)};

    document.arena = arena;
    document.problems = problems;
    document.path = run->path;

    if (!scenario.json)
        scenario.json = stand_in_scenario(arena, result);
    scenario.outline = outline_read(&document, NULL, scenario.json);
    return scenario;
}

/* Runs share a scenario only if its cells and its claims mean the same in each. */
static const char *signature_of(Arena *arena, const ScenarioResults *scenario)
{
    cJSON *signature = json_object(arena);
    Names swept = {0};

    names_append_all(arena, &swept, scenario->outline.swept);
    names_sort(swept);

    json_add_text(signature, "name", scenario->outline.name);
    json_add_names(signature, "swept", swept);
    json_add_copy(signature, "baseline", scenario->outline.baseline);
    json_add_copy(signature, "claims", json_get(scenario->json, "claims"));

    cJSON *claim = NULL;
    cJSON_ArrayForEach (claim, json_get(signature, "claims"))
        cJSON_DeleteItemFromObjectCaseSensitive(claim, "label");
    return json_compact(arena, signature);
}

typedef struct Gathering {
    Arena *arena;
    GatheredResults gathered;
    Map by_signature;
    Map by_name;
} Gathering;

/* Returns the index of the scenario that is like this one, which is added if there is none. */
static int place_scenario(Gathering *gathering, ScenarioResults scenario, int run)
{
    Arena *arena = gathering->arena;
    GatheredResults *gathered = &gathering->gathered;
    const int index =
        map_claim(&gathering->by_signature, signature_of(arena, &scenario), gathered->count);

    if (gathered->items && index < gathered->count)
        return index;

    if (map_claim(&gathering->by_name, scenario.outline.name, index) != index) {
        scenario.outline.name = arena_printf(arena, "%s (run %d)", scenario.outline.name, run + 1);
        scenario.outline.title = arena_printf(arena, "%s, as %s has it", scenario.outline.title,
                                              gathered->run_names[run]);
    }

    scenario.part_count = gathered->runs.count;
    scenario.parts = arena_alloc(arena, scenario.part_count, sizeof *scenario.parts);
    for (int i = 0; i < scenario.part_count; i++)
        scenario.parts[i] = (Part){.run = gathered->runs.items[i], .name = gathered->run_names[i]};

    *ARENA_PUSH(arena, gathered->items, gathered->count) = scenario;
    return index;
}

GatheredResults results_gather(Arena *arena, Runs runs, Problems *problems)
{
    Gathering gathering = {
        arena, {.runs = runs, .run_names = name_runs(arena, runs)}, {arena}, {arena}};

    for (int r = 0; r < runs.count; r++) {
        const Run *run = runs.items[r];
        Map placed = {.arena = arena};

        FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
            int index = map_get(&placed, result->scenario);
            if (index == MAP_ABSENT || !gathering.gathered.items)
                index = map_claim(
                    &placed, result->scenario,
                    place_scenario(&gathering, read_scenario(arena, run, result, problems), r));

            Part *part = &gathering.gathered.items[index].parts[r];
            *ARENA_PUSH(arena, part->cases, part->case_count) = result;
        }
    }
    return gathering.gathered;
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

        if (other && part->run->environment.steady != earlier->run->environment.steady)
            names_add(arena, notes,
                      arena_printf(arena,
                                   "Only one of %s and %s was measured with --steady, so their "
                                   "figures cannot be compared.",
                                   earlier->name, part->name));
        if (difference)
            names_add(
                arena, notes,
                arena_printf(arena,
                             "%s and %s differ in %s, so their figures are not for the same work.",
                             earlier->name, part->name, difference));
    }
}

Names scenario_departures(Arena *arena, const ScenarioResults *scenario)
{
    Names notes = {0};

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        const char *settings = part_settings(arena, part);
        if (settings)
            names_printf(arena, &notes, "%s was measured with %s.", part->name, settings);
        for (const Part *earlier = scenario->parts; earlier < part; earlier++)
            note_mismatches(arena, part, earlier, &notes);
    }
    return notes;
}

const char *results_hardware(Arena *arena, Runs runs, const char *const *names)
{
    Names devices = {0};

    for (int i = 0; i < runs.count; i++) {
        const Environment *environment = &runs.items[i]->environment;
        const bool by_name = runs.count > 1 && !environment_has_gpu(environment);

        names_add(
            arena, &devices,
            device_description(arena, environment,
                               by_name || environment->chip ? names[i] : environment->renderer));
    }
    return arena_printf(arena, "%s.", names_join(arena, devices, "; "));
}

const char *timing_words(const CaseResult *result)
{
    static const char *const clocks[CLOCK_COUNT] = {[CLOCK_GPU] = "timer queries",
                                                    [CLOCK_WALL] = "wall clock",
                                                    [CLOCK_SUBMIT] = "time to submit",
                                                    [CLOCK_CPU] = "the driver's CPU time"};

    return result->clock == CLOCK_WALL && result->samples.sampling != SAMPLING_IN_TURNS
               ? "CPU time on a shared core"
               : clocks[result->clock];
}

static const char *method_of(Arena *arena, const Part *part, bool named)
{
    const Environment *environment = &part->run->environment;
    const char *settings = part_settings(arena, part);
    Names ways = {0};
    Range processes = {INFINITY, 0};

    for (int i = 0; i < part->case_count; i++) {
        const CaseResult *result = part->cases[i];
        if (result->status != STATUS_OK)
            continue;

        names_add(arena, &ways, timing_words(result));
        processes = (Range){fmin(processes.least, result->processes),
                            fmax(processes.most, result->processes)};
    }
    if (ways.count == 0)
        return NULL;

    return arena_printf(
        arena, "%s%s, OpenGL %s; %s; %s%.0f process%s a case%s.",
        named ? arena_printf(arena, "%s: ", part->name) : "",
        device_description(arena, environment, environment->renderer), environment->gl_version,
        names_join(arena, ways, " and "),
        processes.least < processes.most ? arena_printf(arena, "%.0f to ", processes.least) : "",
        processes.most, processes.most > 1 ? "es" : "",
        settings ? arena_printf(arena, "; with %s", settings) : "");
}

const char *scenario_method(Arena *arena, const ScenarioResults *scenario)
{
    Names sentences = {0};

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        const char *method = method_of(arena, part, scenario->part_count > 1);
        if (method)
            names_append(arena, &sentences, method);
    }
    if (scenario->outline.published_source)
        names_printf(arena, &sentences, "Published figures: %s.",
                     scenario->outline.published_source);
    return names_join(arena, sentences, " ");
}

bool case_is_silent_on(const CaseResult *result, const char *key)
{
    const char *id = result->identity.id;
    const bool has_default = json_list_has(result->identity.defaulted, key);

    for (const char *at = id; *at && (at = strstr(at + 1, key));) {
        if (strchr("/,", at[-1]) && at[strlen(key)] == '=')
            return false;
    }
    return !json_get(result->identity.params, key) || (has_default && strchr(id, '='));
}

const char *case_label(Arena *arena, const ScenarioResults *scenario, const Part *part,
                       const CaseResult *result)
{
    const Outline *outline = &scenario->outline;
    Names words = {0};

    if (scenario->part_count > 1)
        names_append(arena, &words, part->name);

    /* A key's label would leave no room for the values. */
    for (int i = 0; i < outline->swept.count; i++) {
        const char *key = outline->swept.items[i];
        const cJSON *value = json_get(result->identity.params, key);
        const char *label = outline_value_label(arena, outline, key, value);
        const bool bare = !text_equal(label, outline_describe(arena, outline, key, value));

        if (!case_is_silent_on(result, key))
            names_append(arena, &words, bare ? arena_printf(arena, "%s=%s", key, label) : label);
    }
    return words.count ? names_join(arena, words, ", ") : outline->name;
}
