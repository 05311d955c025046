#include "harness/input/scenario/plan.h"

#include "harness/input/scenario/bind.h"
#include "harness/input/scenario/relate.h"

#include <inttypes.h>
#include <string.h>

typedef struct Planner {
    Arena *arena;
    Problems *problems;
    FileHashes files;
} Planner;

bool case_runs_program(const Case *planned)
{
    return planned->scenario->workload->drawn_by != DRAWN_BY_WORKLOAD;
}

/* The KEY=VALUE settings that a scenario has a parameter for, as a settled object. A file in the
 * current folder is named from the scenario's, so that it gives the id that a sweep would. */
static cJSON *read_settings(const Planner *planner, const Scenario *scenario, Names sets,
                            const char *option)
{
    const Workload *workload = scenario->workload;
    Arena *arena = planner->arena;
    cJSON *settings = json_object(arena);

    for (int i = 0; i < sets.count; i++) {
        const char *setting = sets.items[i];
        const size_t key_length = strcspn(setting, "=");
        const char *key = arena_printf(arena, "%.*s", (int)key_length, setting);
        const Param *param = param_find(workload, key);
        if (!param || !setting[key_length] ||
            (param == &name_param && !names_contain(scenario->outline.swept, name_param.name)))
            continue;

        const char *text = setting + key_length + 1;
        Document document = {arena, planner->problems,
                             .path = arena_printf(arena, "%s %s", option, setting)};
        const bool list = param->type == PARAM_UNIFORMS && *text == '[';
        const char *file = param_is_file(param) ? path_from(arena, scenario->folder, text) : NULL;
        cJSON *one = json_object(arena);

        if (list)
            json_add_copy(one, key, json_parse(arena, document.path, text, planner->problems).root);
        else
            json_add_text(one, key, file ? file : text);

        if (param == &name_param && !sweep_variant(&scenario->sweep, text))
            problem(planner->problems, document.path, "%s has no entry of that name in \"cases\"",
                    scenario->document.path);
        else if (params_settle(&document, workload, one))
            settings = params_merged(arena, settings, one);
    }
    return settings;
}

static void verify_settings_apply(const Planner *planner, Scenarios scenarios, Names sets,
                                  const char *option)
{
    for (int i = 0; i < sets.count; i++) {
        const char *where = arena_printf(planner->arena, "%s %s", option, sets.items[i]);
        Suggestion key = {.typed = arena_printf(planner->arena, "%.*s",
                                                (int)strcspn(sets.items[i], "="), sets.items[i])};
        bool applies = scenarios.count == 0;

        for (int s = 0; s < scenarios.count; s++) {
            const Workload *workload = scenarios.items[s]->workload;
            const Param *param = param_find(workload, key.typed);

            applies |= param && (param != &name_param ||
                                 names_contain(scenarios.items[s]->outline.swept, name_param.name));
            for (int p = 0; param_at(workload, p); p++)
                suggestion_offer(&key, param_at(workload, p)->name);
        }

        if (!strchr(sets.items[i], '='))
            problem(planner->problems, where, "expected KEY=VALUE");
        else if (!applies)
            problem(planner->problems, where, "no scenario has a parameter \"%s\"; %s", key.typed,
                    suggestion_hint(planner->arena, &key, "`sm4bench list WORKLOAD` has them"));
    }
}

static Setup make_setup(const Planner *planner, const Workload *workload, const cJSON *given)
{
    cJSON *params = params_merged(planner->arena, given, NULL);
    cJSON *defaulted = json_adopt(planner->arena, cJSON_CreateArray());
    const Param *param = NULL;
    Arena scratch = {0};

    for (int i = 0; (param = param_at(workload, i)); i++) {
        const cJSON *initial = param_default(&scratch, param);
        if (initial && !json_get(params, param->name))
            json_add_copy(params, param->name, initial);
        if (initial && cJSON_Compare(initial, json_get(params, param->name), true))
            json_add_text(defaulted, NULL, param->name);
    }
    arena_free(&scratch);
    return (Setup){params, defaulted, NULL};
}

/* Checks what only a whole case can show, and makes the digest of its files. */
static void verify_setup(Planner *planner, const Case *planned, Setup *setup)
{
    const Scenario *scenario = planned->scenario;
    const Workload *workload = scenario->workload;
    const Document *document = &scenario->document;
    Arena scratch = {0};
    Stage stage = {.arena = &scratch};

    const char *objection = workload->validate
                                ? workload->validate(bind_values(workload, setup->params, &stage))
                                : NULL;
    if (objection)
        json_problem(document, document->root, "in the case %s, %s", planned->id, objection);

    cJSON *files = json_object(planner->arena);
    setup->digest = files_digest(&planner->files, workload, setup->params, scenario->folder, files,
                                 planner->problems);
    setup->files = files->child ? files : NULL;
    arena_free(&scratch);
}

const char *case_id(Arena *arena, const char *name, const cJSON *combination, const cJSON *values)
{
    Arena scratch = {0};
    Names keys = {0};
    Text id = {0};

    for (const cJSON *member = combination->child; member; member = member->next)
        names_append(&scratch, &keys, member->string);
    names_sort(keys);

    text_add(&id, name);
    for (int i = 0; i < keys.count; i++)
        text_printf(&id, "%c%s=%s", i ? ',' : '/', keys.items[i],
                    param_value_text(&scratch, json_get(values, keys.items[i])));

    arena_free(&scratch);
    return text_finish(&id, arena);
}

/* A setting of the name chooses another variant, with all its values. */
static const cJSON *given_in(Arena *arena, const Scenario *scenario, const cJSON *combination,
                             const cJSON *settings)
{
    const Sweep *sweep = &scenario->sweep;
    const cJSON *variant = sweep_variant(sweep, json_get_text(settings, name_param.name));

    if (variant)
        combination =
            params_merged(arena, sweep_distinguishing(arena, sweep, combination), variant);
    return params_merged(
        arena, params_merged(arena, json_get(scenario->document.root, "params"), combination),
        settings);
}

/* Settings can make several combinations the same case, of which the first is kept. */
static Plan expand(const Planner *planner, const Scenario *scenario, const cJSON *settings)
{
    const Document *document = &scenario->document;
    Map ids = {.arena = planner->arena};
    Plan plan = {0};

    for (int i = 0; i < sweep_count(&scenario->sweep); i++) {
        Arena scratch = {0};
        const cJSON *combination = sweep_combination(&scratch, &scenario->sweep, i);
        const cJSON *given = given_in(&scratch, scenario, combination, settings);
        const char *id =
            case_id(planner->arena, scenario->outline.name,
                    sweep_distinguishing(&scratch, &scenario->sweep, combination), given);

        if (map_claim(&ids, id, i) == i)
            *ARENA_PUSH(planner->arena, plan.cases, plan.case_count) =
                (Case){id, scenario, .setup = make_setup(planner, scenario->workload, given),
                       .combination = i, .settings = settings};
        else if (!settings)
            json_problem(document,
                         json_get(document->root, scenario->sweep.listed_count ? "cases" : "sweep"),
                         "the case %s is there twice", id);
        arena_free(&scratch);
    }
    return plan;
}

static void add_scenario(Planner *planner, Plan *plan, const Scenario *scenario,
                         const Selection *selection, FilterTally *tally)
{
    const cJSON *settings = read_settings(planner, scenario, selection->sets, "--set");
    const int first = plan->case_count;
    Plan own = expand(planner, scenario, NULL);

    verify_selectors(scenario, own.cases, own.case_count);
    if (settings->child)
        own = expand(planner, scenario, settings);

    FOR_EACH (Case, candidate, own.cases, own.case_count) {
        if (!filter_tally_pass(tally, candidate->id))
            continue;
        verify_setup(planner, candidate, &candidate->setup);
        *ARENA_PUSH(planner->arena, plan->cases, plan->case_count) = *candidate;
    }

    if (plan->case_count > first)
        relate_cases(plan->cases + first, plan->case_count - first, first);
}

/* Deals out whole families, each to the shard that has the fewest cases so far. */
static void keep_shard(Arena *arena, Plan *plan, const Selection *selection)
{
    int *family_size = arena_alloc(arena, plan->case_count, sizeof(int));
    int *family_shard = arena_alloc(arena, plan->case_count, sizeof(int));
    int *shard_size = arena_alloc(arena, selection->shard_count, sizeof(int));
    int kept = 0;

    for (int i = 0; i < plan->case_count; i++)
        family_size[plan->cases[i].family]++;

    for (int family = 0; family < plan->case_count; family++) {
        for (int shard = 1; family_size[family] && shard < selection->shard_count; shard++) {
            if (shard_size[shard] < shard_size[family_shard[family]])
                family_shard[family] = shard;
        }
        shard_size[family_shard[family]] += family_size[family];
    }

    for (int i = 0; i < plan->case_count; i++) {
        if (family_shard[plan->cases[i].family] == selection->shard - 1)
            plan->cases[kept++] = plan->cases[i];
    }
    plan->case_count = kept;
}

static const char *plan_digest(Arena *arena, const Plan *plan)
{
    uint64_t hash = HASH_START;

    FOR_EACH (const Case, planned, plan->cases, plan->case_count) {
        hash = hash_text(hash, planned->id);
        hash = hash_text(hash, json_compact(arena, planned->setup.params));
        hash = hash_text(hash, planned->setup.digest ? planned->setup.digest : "");
    }
    return arena_printf(arena, "%016" PRIx64, hash);
}

/* A name may hold a slash, so two scenarios can arrive at one id. */
static void verify_unique(Arena *arena, const Plan *plan)
{
    Map ids = {.arena = arena};

    for (int i = 0; i < plan->case_count; i++) {
        const Document *document = &plan->cases[i].scenario->document;
        if (map_claim(&ids, plan->cases[i].id, i) != i)
            json_problem(document, document->root, "another scenario also has the case %s",
                         plan->cases[i].id);
    }
}

Plan plan_build(Arena *arena, Scenarios scenarios, const Selection *selection, Problems *problems)
{
    Planner planner = {arena, problems, .files.paths.arena = arena};
    FilterTally tally = filter_tally(arena, selection->filters);
    Plan plan = {.scenarios = scenarios};
    const bool all_loaded = problems->count == 0;

    if (all_loaded)
        verify_settings_apply(&planner, scenarios, selection->sets, "--set");

    for (int i = 0; i < scenarios.count; i++) {
        add_scenario(&planner, &plan, scenarios.items[i], selection, &tally);
        if (plan.case_count > MAX_CASES) {
            problem(problems, scenarios.items[i]->document.path,
                    "with this scenario there are more cases than the limit of %d", MAX_CASES);
            return plan;
        }
    }
    verify_unique(arena, &plan);

    if (all_loaded && !selection->filters_may_miss)
        filter_tally_verify(&tally,
                            "matches no case; `sm4bench check` lists the ids, and a filter has to "
                            "match a whole one",
                            problems);

    if (selection->shard) {
        plan.digest = plan_digest(arena, &plan);
        keep_shard(arena, &plan, selection);
    }
    return plan;
}

Setup *plan_vary(Arena *arena, const Plan *plan, Names sets, const char *option, Problems *problems)
{
    Planner planner = {arena, problems, .files.paths.arena = arena};
    Setup *setups = arena_alloc(arena, plan->case_count, sizeof *setups);

    verify_settings_apply(&planner, plan->scenarios, sets, option);
    for (int i = 0; i < plan->case_count; i++) {
        const Case *planned = &plan->cases[i];
        const Workload *workload = planned->scenario->workload;
        const cJSON *settings = read_settings(&planner, planned->scenario, sets, option);
        const cJSON *combination =
            sweep_combination(arena, &planned->scenario->sweep, planned->combination);

        setups[i] = make_setup(&planner, workload,
                               given_in(arena, planned->scenario, combination,
                                        params_merged(arena, planned->settings, settings)));
        verify_setup(&planner, planned, &setups[i]);
    }
    return setups;
}
