#include "harness/cli/commands/ab_sides.h"

#include "harness/cli/commands/common.h"
#include "harness/input/shaders/shader_files.h"

static Names argument_of(const Options *options, int side)
{
    return (Names){options->arguments.items + side, 1};
}

/* As one suite, such arguments would be refused for their two scenarios of one name. */
static bool share_a_scenario(const Options *options)
{
    Arena scratch = {0};
    Scenarios sides[2];
    bool shared = false;

    for (int side = 0; side < 2; side++)
        sides[side] = scenarios_load(&scratch, options->registry, argument_of(options, side),
                                     IGNORE_PROBLEMS);
    for (int a = 0; a < sides[0].count; a++) {
        for (int b = 0; b < sides[1].count; b++)
            shared |=
                text_equal(sides[0].items[a]->outline.name, sides[1].items[b]->outline.name) &&
                !text_equal(sides[0].items[a]->document.path, sides[1].items[b]->document.path);
    }

    arena_free(&scratch);
    return shared;
}

static SideSource source_of(const Options *options)
{
    const Names arguments = options->arguments;

    if (arguments.count != 2 || options->program.count > 0)
        return SIDES_SHARE_SCENARIOS;
    if (path_is_shader(arguments.items[0]) && path_is_shader(arguments.items[1]))
        return SIDES_ARE_SHADERS;
    return share_a_scenario(options) ? SIDES_ARE_CHECKOUTS : SIDES_SHARE_SCENARIOS;
}

/* Leaves both plans the cases that they have in common, in A's order. */
static void match_cases(Arena *arena, SidePlans *sides)
{
    Plan *first = &sides->plans[0];
    Plan *second = &sides->plans[1];
    Case *matched = arena_alloc(arena, first->case_count, sizeof *matched);
    bool *is_matched = arena_alloc(arena, second->case_count, sizeof *is_matched);
    Map places = {.arena = arena};
    int count = 0;

    for (int i = 0; i < second->case_count; i++)
        map_claim(&places, second->cases[i].id, i);

    FOR_EACH (const Case, planned, first->cases, first->case_count) {
        const int place = map_get(&places, planned->id);

        if (place == MAP_ABSENT) {
            names_append(arena, &sides->removed, planned->id);
            continue;
        }
        is_matched[place] = true;
        matched[count] = second->cases[place];
        first->cases[count++] = *planned;
    }

    for (int i = 0; i < second->case_count; i++) {
        if (!is_matched[i])
            names_append(arena, &sides->added, second->cases[i].id);
    }
    second->cases = matched;
    first->case_count = second->case_count = count;
}

static void verify_matched(const Options *options, const SidePlans *sides, Problems *problems)
{
    const Plan *plans = sides->plans;
    const char *second = options->arguments.items[1];

    if (options->shard)
        problem(problems, "--shard",
                "two checkouts may split differently; choose their cases with --filter");
    if (plans[0].case_count == 0)
        problem(problems, second, "it has no case in common with %s", options->arguments.items[0]);
    for (int i = 0; i < plans[0].case_count; i++) {
        if (plans[0].cases[i].scenario->workload != plans[1].cases[i].scenario->workload)
            problem(problems, second, "its %s has another workload; --exclude leaves that out",
                    plans[0].cases[i].id);
    }
}

const SidePlans *sides_plan(Arena *arena, const Options *options, AbSide *sides, Problems *problems)
{
    const Environment *environment = sides[0].device ? &sides[0].device->environment : NULL;
    SidePlans *planned = arena_alloc(arena, 1, sizeof *planned);

    planned->source = source_of(options);
    for (int side = 0; side < 2 && problems->count == 0; side++) {
        Options own = *options;

        if (planned->source != SIDES_SHARE_SCENARIOS)
            own.arguments = argument_of(options, side);
        planned->plans[side] = plan_from(arena, &own, environment, problems);
    }

    if (problems->count == 0 && planned->source == SIDES_ARE_CHECKOUTS) {
        match_cases(arena, planned);
        verify_matched(options, planned, problems);
    }
    if (problems->count == 0 && planned->plans[0].case_count != planned->plans[1].case_count)
        problem(problems, "sm4bench ab", "the two shaders do not have the same cases");

    for (int side = 0; side < 2 && problems->count == 0; side++) {
        sides[side].plan = &planned->plans[side];
        sides[side].setups = plan_vary(arena, sides[side].plan, options->side_sets[side],
                                       side ? "--b-set" : "--a-set", problems);
    }
    return planned;
}
