#include "harness/results/merge.h"
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/io/terminal.h"

static ExitCode merge(Arena *arena, const Options *options, Problems *problems)
{
    const Runs parts = runs_load(arena, options->arguments, problems);
    Run *merged = problems->count == 0 ? runs_merge(arena, parts, options->output, problems) : NULL;

    if (merged && !options->allow_mixed)
        runs_verify_one_occasion(parts, problems);
    if (!merged || problems->count > 0)
        return EXIT_BAD_INPUT;

    ExitCode code = claim_output(arena, options, "results.json", problems);
    if (code == EXIT_FINE)
        code = prepare_output(path_join(arena, options->output, "frames"), problems);
    if (code != EXIT_FINE)
        return code;

    merged->command = json_add_names(json_object(arena), "command", options->command_line);
    merged->label = options->label ? options->label : merged->label;
    if (!runs_copy_frames(parts, merged, problems) || !run_save(merged, problems))
        return EXIT_ENVIRONMENT;

    say("Merged %s from %s into %s.", plural(arena, merged->case_count, "case"),
        plural(arena, parts.count, "run"), merged->folder);
    if (!merged->complete)
        say("A shard is missing or unfinished, so the result is marked incomplete. To complete it, "
            "merge all the shards afresh.");
    return EXIT_FINE;
}

const Command merge_command = {
    .name = "merge",
    .arguments = "RUN... -o DIR",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .required = OPTION_OUTPUT,
    .summary = "join shards into one run",
    .description = "Joins runs of different cases into one. It refuses runs that differ in device, "
                   "driver or CPU,\nand those that differ in label or are over half a day apart.",
    .example = "sm4bench merge shards/* -o results/today",
    .options = {OPTION_OUTPUT, OPTION_LABEL, OPTION_FORCE, OPTION_ALLOW_MIXED},
    .run = merge,
};
