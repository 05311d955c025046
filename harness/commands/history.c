/* The commands that keep a history and judge it. */
#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/io/terminal.h"
#include "harness/track/trend_report.h"

static ExitCode add(Arena *arena, const Options *options, Problems *problems)
{
    const char *folder = options->arguments.items[0];
    const Run *run = run_load(arena, options->arguments.items[1], problems);
    const ExitCode code =
        run && require_complete(run, problems) ? prepare_output(folder, problems) : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    const Addition addition = history_add(folder, run, options->label, problems);
    if (addition == ADDITION_FAILED)
        return EXIT_ENVIRONMENT;

    say(addition == ADDITION_MADE ? "Added %s to %s." : "%s is in %s already; nothing has changed.",
        run->path, folder);
    return EXIT_FINE;
}

const Command history_add_command = {
    .name = "history add",
    .arguments = "DIR RUN",
    .least_arguments = 2,
    .most_arguments = 2,
    .summary = "add a run to a history",
    .description = "Adds a finished run to the history in DIR, which is made if need be. Adding it "
                   "again changes\nnothing.",
    .example = "sm4bench history add history results/today --label 3f2a9c1",
    .options = {OPTION_LABEL},
    .run = add,
};

/* False after a problem. */
static bool load_trends(Arena *arena, const Options *options, Trends *trends, Problems *problems)
{
    History *history = arena_alloc(arena, 1, sizeof *history);

    *history = history_load(arena, options->arguments.items[0], problems);
    if (problems->count > 0)
        return false;

    *trends = trends_find(arena, history, threshold_from(options));
    return true;
}

static ExitCode check(Arena *arena, const Options *options, Problems *problems)
{
    Trends trends;
    if (!load_trends(arena, options, &trends, problems))
        return EXIT_BAD_INPUT;

    const Findings findings = trends_findings(arena, &trends);
    findings_print(&findings, text_format_from(options));
    return trends.regression_count > 0 ? EXIT_REGRESSION : EXIT_FINE;
}

const Command history_check_command = {
    .name = "history check",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "look for regressions in a history",
    .description = "Exits 1 while any case stands at a slower level that has not been accepted, "
                   "and names the\n"
                   "case, the size of the step and the first bad run. A step takes at least three "
                   "runs to show.",
    .example = "sm4bench history check history --format markdown",
    .options = {OPTION_THRESHOLD, OPTION_TEXT_FORMAT, OPTION_JSON},
    .run = check,
};

static ExitCode accept(Arena *arena, const Options *options, Problems *problems)
{
    Trends trends;
    if (!load_trends(arena, options, &trends, problems))
        return EXIT_BAD_INPUT;

    const Timeline **chosen = arena_alloc(arena, trends.regression_count, sizeof *chosen);
    bool *filter_used = arena_alloc(arena, options->filters.count, sizeof *filter_used);
    int count = 0;

    for (int i = 0; i < trends.regression_count; i++) {
        if (id_passes_filters(trends.items[i].timeline->identity.id, options->filters, filter_used))
            chosen[count++] = trends.items[i].timeline;
    }
    for (int i = 0; i < options->filters.count; i++) {
        if (!filter_used[i])
            problem(problems, arena_printf(arena, "--filter %s", options->filters.items[i]),
                    "matches no case that has regressed");
    }
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    if (count > 0 && !history_accept(options->arguments.items[0], trends.history, chosen, count,
                                     options->reason, problems))
        return EXIT_ENVIRONMENT;
    for (int i = 0; i < count; i++)
        say("Accepted %s.", chosen[i]->name);
    if (count == 0)
        say("There is no regression to accept.");
    return EXIT_FINE;
}

const Command history_accept_command = {
    .name = "history accept",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "accept known steps, so that they stop failing the check",
    .description =
        "Accepts the regressions that `history check` reports now, or those that match a filter.\n"
        "A later step in the same case fails the check again.",
    .example = "sm4bench history accept history --filter 'shadows/*' --reason 'the fix for the "
               "leak costs 4%'",
    .options = {OPTION_FILTER, OPTION_REASON, OPTION_THRESHOLD},
    .run = accept,
};

static ExitCode report(Arena *arena, const Options *options, Problems *problems)
{
    Trends trends;
    const ExitCode code = load_trends(arena, options, &trends, problems)
                              ? prepare_output(options->output, problems)
                              : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    trends_write_report(arena, &trends, options->output, keyword_or(options->format, PLOT_SVG),
                        problems);
    if (problems->count > 0)
        return EXIT_ENVIRONMENT;

    say("The report is %s.", path_join(arena, options->output, "index.html"));
    return EXIT_FINE;
}

const Command history_report_command = {
    .name = "history report",
    .arguments = "DIR -o OUT",
    .least_arguments = 1,
    .most_arguments = 1,
    .required = OPTION_OUTPUT,
    .summary = "plot a history's trends",
    .description = "Writes OUT/index.html with a plot of each series, worst first, its steps and "
                   "driver updates\nmarked.",
    .example = "sm4bench history report history -o trends",
    .options = {OPTION_OUTPUT, OPTION_THRESHOLD, OPTION_PLOT_FORMAT},
    .run = report,
};
