#include "harness/report/run/report.h"
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/cli/commands/figures.h"
#include "harness/io/terminal.h"
#include "harness/report/run/choices.h"
#include "harness/report/run/terminal_report.h"

static ExitCode report(Arena *arena, const Options *options, Problems *problems)
{
    const FigureStyle style = figure_style_from(arena, options);
    GatheredResults gathered =
        results_gather(arena, runs_load(arena, options->arguments, problems), problems);

    if (problems->count == 0)
        results_choose(arena, &gathered,
                       (ReportChoices){.filters = options->filters,
                                       .published = options->published,
                                       .renames = style.renames},
                       problems);
    const ExitCode code =
        problems->count > 0 ? EXIT_BAD_INPUT : prepare_output(options->output, problems);
    if (code != EXIT_FINE)
        return code;

    const JudgedClaims claims = claims_judge(arena, &gathered);
    report_write(arena, &claims, options->output, &style, problems);
    if (options->json)
        json_print(claims_to_json(arena, &claims));
    else
        report_print_outcome(arena, &claims);
    warn_of_unused_renames(&style);
    if (problems->count > 0)
        return EXIT_ENVIRONMENT;

    say("The report is %s.", path_join(arena, options->output, "index.html"));
    return EXIT_FINE;
}

const Command report_command = {
    .name = "report",
    .arguments = "RUN... -o DIR",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .required = OPTION_OUTPUT,
    .summary = "make tables, graphs and verdicts from runs",
    .description =
        "Writes index.html, report.md, report.tex, claims.json, plots/ and tables/ in DIR. It "
        "needs\n"
        "gnuplot, and no GL. A RUN is a run's folder or its results.json; each gets a column or a\n"
        "line of its own. --json prints the claims.",
    .example = "sm4bench report results/today -o paper --format pdf --width 85mm --style print",
    .options = {OPTION_OUTPUT, OPTION_FILTER, OPTION_EXCLUDE, OPTION_JSON, OPTION_PLOT_FORMAT,
                OPTION_WIDTH, OPTION_STYLE, OPTION_RENAME, OPTION_PUBLISHED},
    .run = report,
};
