#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/progress.h"
#include "harness/track/duel.h"

static const double default_budget_seconds = 10;

/* Says how the sides were told to differ. */
static void note_differences(Comparison *comparison, const Options *options)
{
    Arena *arena = comparison->arena;
    bool any = false;

    for (int side = 0; side < 2; side++) {
        const Names sets = options->side_sets[side];

        if (sets.count > 0)
            names_append(arena, &comparison->notes,
                         arena_printf(arena, "%s has %s.", comparison->side_names[side],
                                      names_join(arena, sets, " ")));
        any |= sets.count > 0 || options->side_variables[side].count > 0 ||
               options->side_devices[side];
    }

    if (!any)
        names_append(arena, &comparison->notes,
                     "The sides are the same, so this is a test of the noise.");
}

static ExitCode find_devices(Arena *arena, const Options *options, DuelSide *sides,
                             Problems *problems)
{
    for (int side = 0; side < 2; side++) {
        DeviceQuery query = device_query_from(options);
        query.variables = options->side_variables[side];
        query.device = options->side_devices[side] ? options->side_devices[side] : query.device;

        const Devices devices = devices_choose(arena, &query, problems);
        if (devices.count == 0)
            return devices_outcome(devices);

        sides[side].device = devices.items;
        progress_announce(side ? "B: " : "A: ", &devices.items->environment);
    }
    return EXIT_FINE;
}

static ExitCode ab(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    const Budget budget = budget_from(options, default_budget_seconds);
    DuelSide sides[2] = {0};

    for (int side = 0; side < 2 && problems->count == 0; side++)
        sides[side].setups = plan_vary(arena, &plan, options->side_sets[side],
                                       side ? "--b-set" : "--a-set", problems);

    ExitCode code =
        problems->count > 0 ? EXIT_BAD_INPUT : find_devices(arena, options, sides, problems);
    if (code == EXIT_FINE && options->output)
        code = claim_output(arena, options, comparison_file, problems);
    if (code != EXIT_FINE)
        return code;

    Comparison comparison = {arena,
                             "sm4bench ab",
                             {"A", "B"},
                             {&sides[0].device->environment, &sides[1].device->environment},
                             threshold_from(options)};
    if (options->label)
        names_append(arena, &comparison.notes, options->label);
    comparison_note_devices(&comparison);
    note_differences(&comparison, options);

    interrupt_catch();
    duels_run(&plan, sides, &budget, &comparison);
    if (interrupted())
        names_append(arena, &comparison.notes,
                     arena_printf(arena, "Interrupted after %d cases.", comparison.case_count));

    bool failed = false;
    for (int i = 0; i < comparison.case_count; i++)
        failed |= status_is_failure(comparison.cases[i].status);
    return conclude_comparison(&comparison, failed, options, problems);
}

const Command ab_command = {
    .name = "ab",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "measure two configurations against each other",
    .description =
        "Measures each case on side A and on side B in turns, with several pairs of workers, and "
        "says\n"
        "whether B is slower, faster or the same. Exits 1 if any case is slower. With no "
        "difference\n"
        "given it tests the noise. -o also writes comparison.json and a plot of the ratios.",
    .example =
        "sm4bench ab sm4/grid --set size=512 --b-env LD_LIBRARY_PATH=$HOME/mesa/lib -o results/ab",
    .options = {OPTION_A_ENV,       OPTION_B_ENV,    OPTION_A_SET,     OPTION_B_SET,
                OPTION_A_DEVICE,    OPTION_B_DEVICE, OPTION_THRESHOLD, OPTION_FILTER,
                OPTION_SET,         OPTION_PRESET,   OPTION_QUICK,     OPTION_TIME,
                OPTION_PRECISION,   OPTION_TIMEOUT,  OPTION_SHARD,     OPTION_BACKEND,
                OPTION_DEVICE,      OPTION_LABEL,    OPTION_OUTPUT,    OPTION_FORCE,
                OPTION_TEXT_FORMAT, OPTION_JSON},
    .run = ab,
};
