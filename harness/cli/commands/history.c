/* The commands that add to a history and judge it. */
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/cli/commands/figures.h"
#include "harness/cli/commands/history_common.h"
#include "harness/io/terminal.h"
#include "harness/report/changes/history_findings.h"
#include "harness/report/changes/trend_report.h"

/* A history that cannot be read is for `history check` to report. */
static void warn_of_returning_label(Arena *arena, const char *folder, const char *date)
{
    const History history = history_load(arena, folder, IGNORE_PROBLEMS);

    for (int i = 0; i < history.night_count; i++) {
        if (text_equal(history.nights[i].date, date) && history_returning_label(&history, i))
            say("Warning: %s", returning_label_warning(arena, history.nights[i].label));
    }
}

static double last_order_in(const char *folder)
{
    Arena scratch = {0};
    const double order = history_load(&scratch, folder, IGNORE_PROBLEMS).last_order;

    arena_free(&scratch);
    return order;
}

static ExitCode add(Arena *arena, const Options *options, Problems *problems)
{
    const char *folder = options->arguments.items[0];
    const Run *run = run_load(arena, options->arguments.items[1], problems);
    const char *commit_date = date_from(arena, "--commit-date", options->commit_date, problems);

    if (options->commit_date && !commit_date)
        return EXIT_BAD_INPUT;

    const ExitCode code =
        run && require_complete(run, problems) ? prepare_output(folder, problems) : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    const Placement placement = {options->label, commit_date, last_order_in(folder)};
    const Addition addition = history_add(folder, run, placement, problems);
    if (addition == ADDITION_PLACED_ELSEWHERE)
        return EXIT_BAD_INPUT;
    if (addition == ADDITION_FAILED)
        return EXIT_ENVIRONMENT;

    say(addition == ADDITION_MADE ? "Added %s to %s." : "%s is in %s already; nothing has changed.",
        run->path, folder);
    if (addition == ADDITION_MADE && (options->label || run->label))
        warn_of_returning_label(arena, folder, run->date);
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
    .options = {OPTION_LABEL, OPTION_COMMIT_DATE},
    .run = add,
};

static ExitCode check(Arena *arena, const Options *options, Problems *problems)
{
    const HistoryCheck *outcome = history_check_from(arena, options, problems);
    if (!outcome)
        return EXIT_BAD_INPUT;

    if (outcome->history->night_count == 0) {
        problem(problems, options->arguments.items[0],
                "it has no run, so there is nothing to check; `sm4bench history add` adds one");
        return EXIT_BAD_INPUT;
    }

    const Findings findings = history_findings(arena, outcome);
    findings_print(&findings, text_format_from(options));
    return judgements_exit_code(&outcome->judgements);
}

const Command history_check_command = {
    .name = "history check",
    .arguments = "DIR",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "look for regressions in a history",
    .description =
        "Exits 1 while a case, or their mean, stands at a slower level that has not been "
        "accepted,\n"
        "and names the case, the size of the step and the first bad run. A step takes three runs "
        "to\n"
        "show, or one with a reference. Otherwise it exits 3 if, in the last run, a case failed, "
        "is\n"
        "newly unsupported, has lost its reference or looks slower without proof; or if none could "
        "be\n"
        "compared with an established history. It says how many cases it could not judge.",
    .example = "sm4bench history check history --format markdown",
    .options = {OPTION_THRESHOLD, OPTION_COUNT_THRESHOLD, OPTION_FILTER, OPTION_EXCLUDE,
                OPTION_SINCE, OPTION_LAST, OPTION_OWN_RUN, OPTION_ALL_JUDGED, OPTION_TEXT_FORMAT,
                OPTION_JSON},
    .run = check,
};

static ExitCode report(Arena *arena, const Options *options, Problems *problems)
{
    const HistoryCheck *outcome = history_check_from(arena, options, problems);
    const ExitCode code = outcome ? prepare_output(options->output, problems) : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    const FigureStyle style = figure_style_from(arena, options);
    trends_write_report(arena, outcome, options->output, &style, problems);
    warn_of_unused_renames(&style);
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
    .description =
        "Writes OUT/index.html with a plot of each series, worst first, and marks its steps\n"
        "and the driver updates beside them.",
    .example = "sm4bench history report history -o trends",
    .options = {OPTION_OUTPUT, OPTION_THRESHOLD, OPTION_FILTER, OPTION_EXCLUDE, OPTION_SINCE,
                OPTION_LAST, OPTION_PLOT_FORMAT, OPTION_WIDTH, OPTION_STYLE, OPTION_RENAME},
    .run = report,
};
