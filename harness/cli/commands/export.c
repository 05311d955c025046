#include "harness/report/export.h"
#include "harness/cli/commands/commands.h"
#include "harness/io/terminal.h"
#include "harness/results/store.h"

static ExitCode export_run(Arena *arena, const Options *options, Problems *problems)
{
    const Run *run = run_load(arena, options->arguments.items[0], problems);
    if (!run)
        return EXIT_BAD_INPUT;

    if (!run->complete)
        say("%s is incomplete: cases are missing from it.", run->path);
    if (options->format != EXPORT_JUNIT && run_failure_count(run) > 0)
        say("Left out: %s that failed.", plural(arena, run_failure_count(run), "case"));

    run_export(arena, run, options->format, options->qualify);
    return EXIT_FINE;
}

const Command export_command = {
    .name = "export",
    .arguments = "RUN --format F",
    .least_arguments = 1,
    .most_arguments = 1,
    .required = OPTION_EXPORT_FORMAT,
    .summary = "print a run in another tool's format",
    .description =
        "Prints a run in another tool's format. Only junit includes cases that are not ok.",
    .example = "sm4bench export results/today --format bencher --qualify > bencher.json",
    .options = {OPTION_EXPORT_FORMAT, OPTION_QUALIFY},
    .run = export_run,
};
