#include "harness/cli/commands/history_common.h"

#include "harness/cli/commands/common.h"
#include "harness/io/system/clock.h"

#include <string.h>

const char *date_from(Arena *arena, const char *option, const char *text, Problems *problems)
{
    const char *date = text ? date_in_utc(arena, text) : NULL;

    if (text && !date)
        problem(problems, option,
                "expected a date such as 2026-01-31 or 2026-01-31T23:59:59+01:00, not \"%s\"",
                text);
    return date;
}

static bool verify_filters(const History *history, Filters filters, Problems *problems)
{
    FilterTally tally = filter_tally(history->arena, filters);

    FOR_EACH (const TimeSeries, series, history->series, history->series_count)
        filter_tally_pass(&tally, series->identity.id);
    FOR_EACH (const Night, night, history->nights, history->night_count) {
        for (int i = 0; i < night->failed.count; i++)
            filter_tally_pass(&tally, night->failed.items[i]);
        for (int i = 0; i < night->unsupported.count; i++)
            filter_tally_pass(&tally, night->unsupported.items[i]);
    }
    return filter_tally_verify(&tally, "matches no case of the history", problems);
}

const History *history_from(Arena *arena, const Options *options, Problems *problems)
{
    History *history = arena_alloc(arena, 1, sizeof *history);

    *history = history_load(arena, options->arguments.items[0], problems);
    return problems->count == 0 && verify_filters(history, options->filters, problems) ? history
                                                                                       : NULL;
}

RunWindow run_window_from(Arena *arena, const Options *options, const History *history,
                          Problems *problems)
{
    const RunWindow window = {date_from(arena, "--since", options->since, problems),
                              (int)number_or(options->last_runs, 0)};
    const char *newest =
        history->night_count ? night_place(&history->nights[history->night_count - 1]) : NULL;

    if (window.since && newest && strcmp(newest, window.since) < 0)
        problem(problems, arena_printf(arena, "--since %s", options->since),
                "%s has no run since then; its newest is from %.19s", options->arguments.items[0],
                newest);
    return window;
}

static const History *history_of_own_run(Arena *arena, const Options *options, const History *whole,
                                         Problems *problems)
{
    const Run *run = run_load(arena, options->own_run, problems);
    const History *history = run ? history_as_known_to(arena, whole, run) : NULL;

    if (run && !history)
        problem(problems, run->path, "this run is not in %s; `sm4bench history add` adds it",
                whole->folder);
    return history;
}

const HistoryCheck *history_check_from(Arena *arena, const Options *options, Problems *problems)
{
    const History *history = history_from(arena, options, problems);
    if (history && options->own_run)
        history = history_of_own_run(arena, options, history, problems);
    if (!history)
        return NULL;

    const CheckSpec spec = {
        .threshold = threshold_from(options),
        .filters = options->filters,
        .window = run_window_from(arena, options, history, problems),
        .count_limit = count_limit_from(options),
        .strict = options->strict,
    };
    const HistoryCheck *check =
        problems->count == 0 ? history_check(arena, history, &spec, problems) : NULL;
    return problems->count == 0 ? check : NULL;
}
