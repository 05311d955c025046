#include "harness/engine/ab.h"
#include "harness/cli/commands/ab_sides.h"
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/engine/measure/pairs.h"
#include "harness/history/history.h"
#include "harness/io/system/clock.h"
#include "harness/results/machine.h"

#include <math.h>

enum {
    QUICK_PAIRS = 5,
    PAIRS_A_CASE = 12, /* on average, among which --time is shared */
};

/* Of samples for a case, where --processes is given without --time. */
static const double seconds_with_processes = 10;

/* One case, or a few, are wanted more precisely than each of a suite. */
static const double least_budget_seconds = 20;

/* Says how the sides were told to differ. */
static void note_differences(Comparison *comparison, const Options *options, bool own_files)
{
    Arena *arena = comparison->arena;
    bool any = false;

    for (int side = 0; side < 2; side++) {
        const Names sets = options->side_sets[side];

        if (sets.count > 0)
            names_printf(arena, &comparison->notes, "%s has %s.", comparison->side_names[side],
                         names_join(arena, sets, " "));
        if (own_files)
            names_printf(arena, &comparison->notes, "%s is %s.", comparison->side_names[side],
                         options->arguments.items[side]);
        any |= own_files || sets.count > 0 || options->side_variables[side].count > 0 ||
               options->side_devices[side] || options->side_wraps[side] ||
               keyword_or(options->side_apis[side], API_AUTO) != API_AUTO;
    }

    if (!any)
        names_append(arena, &comparison->notes,
                     "The sides are the same, so this is a test of the noise.");
}

static ExitCode find_devices(Arena *arena, const Options *options, AbSide *sides,
                             Problems *problems)
{
    const DeviceQuery common = device_query_from(arena, options, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    for (int side = 0; side < 2; side++) {
        DeviceQuery query = common;
        Devices found;

        query.launcher.variables = options->side_variables[side];
        query.launcher.second_side = side == 1;
        query.launcher.wrap = options->side_wraps[side];
        query.api = keyword_or(options->side_apis[side], (int)query.api);
        query.device = options->side_devices[side] ? options->side_devices[side] : query.device;

        const ExitCode code = open_device(arena, &query, side ? "B: " : "A: ", &found, problems);
        if (code != EXIT_FINE)
            return code;
        sides[side].device = found.items;
    }
    return verify_drivers_differ(sides[0].device, sides[1].device, problems);
}

static const CaseRule *rules_for(Arena *arena, const History *history, const AbSide *side)
{
    const char *device = device_name(arena, &side->device->environment);
    CaseRule *rules = arena_alloc(arena, side->plan->case_count, sizeof *rules);

    for (int i = 0; i < side->plan->case_count; i++)
        rules[i] = history_rule(history, device, side->plan->cases[i].id);
    return rules;
}

static void verify_budget(const Options *options, Problems *problems)
{
    if (!isnan(options->budget_seconds) &&
        (options->quick || !isnan(options->processes) || !isnan(options->time_seconds)))
        problem(problems, "sm4bench ab",
                "--budget leaves it to sm4bench how the time is spent, and so does not go with "
                "--quick, --processes or --time");
}

static void verify_apis(const Options *options, const Plan *plan, Problems *problems)
{
    FOR_EACH (const Case, planned, plan->cases, plan->case_count) {
        if (case_runs_program(planned) && keyword_or(options->side_apis[0], API_AUTO) !=
                                              keyword_or(options->side_apis[1], API_AUTO))
            problem(
                problems, planned->id,
                "a trace or a program has its own API, which --a-api and --b-api cannot change");
    }
}

static void set_budget(AbJob *job, const Options *options, int case_count)
{
    const int fixed_pairs = (int)number_or(options->processes, options->quick ? QUICK_PAIRS : 0);
    const int pairs = fixed_pairs ? fixed_pairs * case_count : PAIRS_A_CASE * (case_count + 1);

    job->rules =
        screening_rules_from(options, job->sides->device, case_count, least_budget_seconds);
    job->rules.every_ratio = true;
    job->rules.fixed_pairs = fixed_pairs;
    if (!isnan(options->precision_percent))
        job->rules.precision = fmax(options->precision_percent / 100, 1e-6);

    job->counts_pairs = fixed_pairs > 0 || !isnan(options->time_seconds);
    job->pair_seconds =
        job->counts_pairs ? job->budget->seconds * case_count / fmax(pairs, 1) / 2 : PAIR_SECONDS;
    if (job->counts_pairs) {
        job->rules.budget = pairs;
        job->rules.may_grow = false;
    } else {
        announce_budget(&job->rules, case_count);
    }
}

static ExitCode conclude(const Comparison *comparison, const Options *options, Problems *problems)
{
    const ExitCode code = conclude_comparison(comparison, options, problems);
    const bool is_empty_shard = comparison->case_count == 0;
    if (code != EXIT_FINE || comparison_count(comparison, VERDICT_NONE) < comparison->case_count ||
        is_empty_shard)
        return code;

    problem(problems, "sm4bench ab", "not one case could be compared");
    return EXIT_BAD_INPUT;
}

static ExitCode ab(Arena *arena, const Options *options, Problems *problems)
{
    const double start_seconds = clock_seconds();
    Budget budget = budget_from(options, seconds_with_processes);
    AbJob job = {.budget = &budget};
    const AbSide *sides = job.sides;

    /* Where the number of pairs is free, --precision is reached through that. */
    if (isnan(options->processes))
        budget.precision = 0;
    verify_budget(options, problems);
    const History history =
        options->history ? history_load(arena, options->history, problems) : (History){0};

    const SidePlans *planned = sides_plan(arena, options, job.sides, problems);
    verify_apis(options, planned->plans, problems);
    ExitCode code =
        problems->count > 0 ? EXIT_BAD_INPUT : find_devices(arena, options, job.sides, problems);
    if (code == EXIT_FINE && text_equal(options->preset, "auto")) {
        planned = sides_plan(arena, options, job.sides, problems);
        code = problems->count > 0 ? EXIT_BAD_INPUT : EXIT_FINE;
    }
    if (code == EXIT_FINE && options->output)
        code = claim_output(arena, options, comparison_file, problems);
    if (code != EXIT_FINE)
        return code;

    const bool own_files = planned->source != SIDES_SHARE_SCENARIOS;
    Comparison comparison = {
        .arena = arena,
        .title = "sm4bench ab",
        .side_names = {"A", "B"},
        .environments = {&sides[0].device->environment, &sides[1].device->environment},
        .threshold = threshold_from(options),
        .added = planned->added,
        .removed = planned->removed,
        .shaders = {arena, count_limit_from(options)},
    };
    comparison.floor_remedy =
        floor_remedy(comparison.environments[0],
                     names_contain(scenarios_presets(arena, planned->plans->scenarios), "large"),
                     preset_from(options, comparison.environments[0]));
    if (options->label)
        names_append(arena, &comparison.notes, options->label);
    comparison_note_devices(&comparison);
    note_differences(&comparison, options, own_files);

    const AbCases cases = ab_cases(arena, sides);
    job.case_rules = rules_for(arena, options->history ? &history : NULL, sides);
    job.compares_pictures = own_files;
    set_budget(&job, options, cases.count);
    job.spent_seconds = clock_seconds() - start_seconds;

    interrupt_catch();
    ab_measure(&job, cases, &comparison, problems);
    if (interrupted() || problems->count > 0)
        names_append(arena, &comparison.warnings, "It was cut short.");
    return conclude(&comparison, options, problems);
}

const Command ab_command = {
    .name = "ab",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "measure two configurations against each other",
    .description =
        "Measures each case on side A and on side B, and says whether B is slower or faster.\n"
        "Every case gets a few pairs of workers, and the suspects get the rest of the budget.\n"
        "Exits 1 if a case, a scenario or the whole is slower. With no difference given it\n"
        "tests the noise. Two shader files, or two checkouts of the same scenarios, are sides\n"
        "A and B, and their pictures are compared too. -o also writes comparison.json, .md\n"
        "and .xml, and a plot of the ratios.",
    .example = "sm4bench ab sm4/grid --set size=512 --steady --b-env "
               "LD_LIBRARY_PATH=$HOME/mesa/lib -o results/ab",
    .options = {OPTION_A_ENV,     OPTION_B_ENV,     OPTION_A_WRAP,     OPTION_B_WRAP,
                OPTION_A_SET,     OPTION_B_SET,     OPTION_A_API,      OPTION_B_API,
                OPTION_A_DEVICE,  OPTION_B_DEVICE,  OPTION_THRESHOLD,  OPTION_COUNT_THRESHOLD,
                OPTION_HISTORY,   OPTION_FILTER,    OPTION_EXCLUDE,    OPTION_SET,
                OPTION_PROGRAM,   OPTION_PRESET,    OPTION_QUICK,      OPTION_STEADY,
                OPTION_STRICT,    OPTION_PROCESSES, OPTION_BUDGET,     OPTION_TIME,
                OPTION_PRECISION, OPTION_TIMEOUT,   OPTION_SHARD,      OPTION_BACKEND,
                OPTION_API,       OPTION_DEVICE,    OPTION_CHIP,       OPTION_LABEL,
                OPTION_OUTPUT,    OPTION_FORCE,     OPTION_ANY_FORMAT, OPTION_WIDTH,
                OPTION_STYLE,     OPTION_RENAME,    OPTION_JSON},
    .run = ab,
};
