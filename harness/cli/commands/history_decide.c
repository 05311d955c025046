/* The commands that record a person's decision in a history. */
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/cli/commands/history_common.h"
#include "harness/io/terminal.h"

typedef struct Chosen {
    Arena *arena;
    FilterTally tally;
    Acceptance *items;
    int count;
    Names names; /* for each */
} Chosen;

static void choose(Chosen *chosen, Acceptance acceptance, const char *name)
{
    *ARENA_PUSH(chosen->arena, chosen->items, chosen->count) = acceptance;
    names_append(chosen->arena, &chosen->names, name);
}

static void choose_steps(Chosen *chosen, const HistoryCheck *check, bool overall)
{
    FOR_EACH (const Regression, regression, check->regressions, check->regression_count) {
        const TimeSeries *series = regression->trend->series;
        const Night *last = &regression->trends->history->nights[series->nights[series->count - 1]];

        if (series_is_overall(series) != overall)
            continue;

        if (!overall)
            filter_tally_pass(&chosen->tally, series->identity.id);
        choose(chosen, (Acceptance){series->identity.id, last, false}, series->name);
    }
}

static void choose_losses(Chosen *chosen, const HistoryCheck *check)
{
    FOR_EACH (const Coverage, coverage, check->coverages, check->coverage_count) {
        FOR_EACH (const CoveredCase, covered, coverage->cases, coverage->case_count) {
            const char *id = covered->judgement.id;
            if (!check_can_accept(check, covered))
                continue;

            filter_tally_pass(&chosen->tally, id);
            choose(chosen, (Acceptance){id, &check->history->nights[covered->night], true},
                   arena_printf(chosen->arena, "that %s %s", id,
                                covered->is_new                            ? "is in a new series"
                                : covered->judgement.reason == REASON_LOST ? "is unsupported"
                                                                           : "has no ratio"));
        }
    }
}

static void choose_shaders(Chosen *chosen, const HistoryCheck *check)
{
    FOR_EACH (const ShaderChange, change, check->shaders.items, check->shaders.count) {
        const char *name = arena_printf(chosen->arena, "the shaders of %s", change->id);
        const Night *last = &check->history->nights[history_last_added(check->history)];

        if (!change->fails || names_contain(chosen->names, name))
            continue;
        filter_tally_pass(&chosen->tally, change->id);
        choose(chosen, (Acceptance){shader_acceptance_id(chosen->arena, change->id), last, true},
               name);
    }
}

static ExitCode accept(Arena *arena, const Options *options, Problems *problems)
{
    const HistoryCheck *check = history_check_from(arena, options, problems);
    if (!check)
        return EXIT_BAD_INPUT;

    const Filters filters = options->filters;
    Chosen chosen = {arena, filter_tally(arena, (Filters){.include = filters.include})};
    choose_steps(&chosen, check, false);
    choose_losses(&chosen, check);
    choose_shaders(&chosen, check);

    /* An accepted case no longer counts in the mean, so that may need no acceptance of its own. */
    const int case_count = chosen.count;
    if (case_count == 0 || filters.include.count + filters.exclude.count == 0)
        choose_steps(&chosen, check, true);
    if (chosen.count == case_count &&
        !filter_tally_verify(&chosen.tally, "matches no case that has regressed", problems))
        return EXIT_BAD_INPUT;

    if (chosen.count == 0) {
        say("There is no regression to accept.");
        return EXIT_FINE;
    }

    if (!history_accept(check->history, chosen.items, chosen.count, options->reason, problems))
        return EXIT_ENVIRONMENT;
    for (int i = 0; i < chosen.names.count; i++)
        say("Accepted %s.", chosen.names.items[i]);
    return EXIT_FINE;
}

const Command history_accept_command = {
    .name = "history accept",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "accept known steps, so that they stop failing the check",
    .description =
        "Accepts the regressions that `history check` reports now, or those that match a filter;\n"
        "and so too the cases that are newly unsupported, have lost their reference or are in a "
        "new series.\n"
        "A later step in the same case fails the check again.",
    .example = "sm4bench history accept history --filter 'shadows/*' --reason 'the fix for the "
               "leak costs 4%'",
    .options = {OPTION_FILTER, OPTION_EXCLUDE, OPTION_REASON, OPTION_THRESHOLD,
                OPTION_COUNT_THRESHOLD},
    .run = accept,
};

static void list_settings(Arena *arena, const History *history)
{
    Table table = {.arena = arena};

    table_column(&table, "Cases", ALIGN_LEFT);
    table_column(&table, "Setting", ALIGN_LEFT);
    table_column(&table, "Reason", ALIGN_LEFT);
    FOR_EACH (const CaseSetting, setting, history->settings, history->setting_count) {
        table_text(&table, setting->exclude.count == 0
                               ? setting->filter
                               : arena_printf(arena, "%s, but not %s", setting->filter,
                                              names_join(arena, setting->exclude, " or ")));
        table_text(&table, setting->muted ? "muted"
                           : setting->threshold > 0
                               ? arena_printf(arena, "threshold %g%%", 100 * setting->threshold)
                               : "the defaults");
        table_text(&table, setting->reason);
    }
    table_print(&table);
}

static ExitCode set(Arena *arena, const Options *options, Problems *problems)
{
    const History *history = history_from(arena, options, problems);
    const Names filters = options->filters.include;
    const double threshold = number_or(options->threshold_percent, 0) / 100;
    CaseSetting *settings = arena_alloc(arena, filters.count, sizeof *settings);

    if ((filters.count || options->filters.exclude.count || options->mute || threshold > 0 ||
         options->reason) &&
        !(filters.count && options->reason))
        problem(problems, "sm4bench history set", "a setting needs a --filter and a --reason");
    if (!history || problems->count > 0)
        return EXIT_BAD_INPUT;

    if (filters.count == 0) {
        list_settings(arena, history);
        return EXIT_FINE;
    }

    for (int i = 0; i < filters.count; i++)
        settings[i] = (CaseSetting){filters.items[i], threshold, options->mute, options->reason,
                                    options->filters.exclude};
    return history_add_settings(history, settings, filters.count, problems) ? EXIT_FINE
                                                                            : EXIT_ENVIRONMENT;
}

const Command history_set_command = {
    .name = "history set",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "give cases their own threshold, or mute them",
    .description = "Keeps a setting in the history, for `history check` and `compare --history`. "
                   "The latest that\n"
                   "matches a case counts; one with neither --threshold nor --mute restores the "
                   "defaults. Without\n"
                   "options it lists the settings.",
    .example =
        "sm4bench history set history --filter 'water/*' --threshold 10 --reason 'noisy uploads'",
    .options = {OPTION_FILTER, OPTION_EXCLUDE, OPTION_THRESHOLD, OPTION_MUTE, OPTION_REASON},
    .run = set,
};
