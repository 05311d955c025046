#include "harness/cli/commands/commands.h"
#include "harness/cli/manual/manual.h"
#include "harness/cli/manual/schema.h"
#include "harness/cli/manual/workloads.h"

#include <stdio.h>

static ExitCode generate(Arena *arena, const Options *options, Problems *problems)
{
    const char *what = options->arguments.items[0];
    Text text = {0};

    if (text_is_keyword(what, "schema"))
        json_format(&text, scenario_schema(arena, options->registry));
    else if (text_is_keyword(what, "workloads"))
        workload_reference(&text, options->registry);
    else if (text_is_keyword(what, "man"))
        manual_page(&text, options->commands);
    else if (text_is_keyword(what, "completion"))
        bash_completion(&text, options->commands);
    else
        problem(problems, "sm4bench generate",
                "expected schema, workloads, man or completion, not \"%s\"", what);

    fputs(text_finish(&text, arena), stdout);
    return problems->count > 0 ? EXIT_BAD_INPUT : EXIT_FINE;
}

const Command generate_command = {
    .name = "generate",
    .arguments = "schema|workloads|man|completion",
    .least_arguments = 1,
    .most_arguments = 1,
    .summary = "print the JSON Schema of scenarios, or a manual",
    .description = "Prints the JSON Schema of scenario files, the workload reference in Markdown, "
                   "the manual page,\n"
                   "or the completion script for bash.",
    .example = "sm4bench generate schema > sm4bench.schema.json",
    .run = generate,
};
