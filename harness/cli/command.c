#include "harness/cli/command.h"

#include "harness/cli/version.h"
#include "harness/results/secrets.h"

#include <stdio.h>
#include <string.h>

const char *const exit_meanings[] = {
    [EXIT_FINE] = "fine; unsupported cases are no failure",
    [EXIT_REGRESSION] = "a regression was found",
    [EXIT_BAD_INPUT] = "bad command line or input file; nothing was measured or changed",
    [EXIT_CASE_FAILED] = "a case failed, or could not be judged; the others were measured",
    [EXIT_ENVIRONMENT] = "the environment failed: no GL, no gnuplot, disk full",
};

const char *command_usage(Arena *arena, const Command *command)
{
    return arena_printf(arena, "sm4bench %s%s%s [OPTION]...", command->name,
                        *command->arguments ? " " : "", command->arguments);
}

static void print_option(const char *synopsis, const char *help)
{
    const int width = 26;

    if ((int)strlen(synopsis) >= width) {
        printf("  %s\n", synopsis);
        synopsis = "";
    }
    printf("  %-*s%s\n", width, synopsis, help);
}

void command_print_help(const Command *command)
{
    static const char *const headings[GROUP_COUNT] = {
        [GROUP_MAIN] = "Options",
        [GROUP_FIGURES] = "Figures",
        [GROUP_FINE_TIMING] = "Finer control than --quick and --time give",
    };
    Arena arena = {0};

    printf("Usage: %s\n\n%s\n", command_usage(&arena, command), command->description);
    for (OptionGroup group = 0; group < GROUP_COUNT; group++) {
        int printed = 0;

        for (const OptionId *id = command->options; *id != OPTION_END; id++) {
            if (option_table[*id].group != group)
                continue;
            if (printed++ == 0)
                printf("\n%s:\n", headings[group]);
            print_option(option_synopsis(&arena, &option_table[*id]), option_table[*id].help);
        }
        if (group == GROUP_MAIN)
            print_option("-h, --help", "show this help");
    }
    printf("\nExample:\n  %s\n", command->example);
    arena_free(&arena);
}

/* All the commands, or those of a group such as "history ". */
static void print_overview(FILE *stream, const Command *const *commands, const char *group)
{
    const char *example = NULL;

    fprintf(
        stream,
        "Usage: sm4bench %sCOMMAND [ARGUMENT]... [OPTION]...\n\n"
        "Times OpenGL rendering techniques, tests the claims of the Shader Model 3 and 4 papers,\n"
        "and tracks regressions.\n\nCommands:\n",
        group);
    for (; *commands; commands++) {
        if (text_starts_with((*commands)->name, group)) {
            fprintf(stream, "  %-17s%s\n", (*commands)->name, (*commands)->summary);
            example = example ? example : (*commands)->example;
        }
    }

    fputs("\nExit codes:\n", stream);
    for (int code = 0; code < COUNT_OF(exit_meanings); code++)
        fprintf(stream, "  %d  %s\n", code, exit_meanings[code]);
    fprintf(stream,
            "\nExample:\n  %s\n\n`sm4bench COMMAND --help` says more, and `sm4bench --version` "
            "gives the version.\n",
            example);
}

static bool asks_for_help(Names words)
{
    for (int i = 0; i < words.count; i++) {
        if (text_equal(words.items[i], "--") ||
            text_starts_with(words.items[i], option_table[OPTION_PROGRAM].name))
            return false;
        if (text_equal(words.items[i], "--help") || text_equal(words.items[i], "-h"))
            return true;
    }
    return false;
}

static Names after(Names words, int skipped)
{
    return (Names){words.items + skipped, words.count - skipped};
}

static bool is_given(const Options *options, const Option *option)
{
    const void *field = (const char *)options + option->offset;
    return option->type == OPTION_IS_KEYWORD ? *(const int *)field != KEYWORD_NOT_GIVEN
                                             : *(const char *const *)field != NULL;
}

/* A problem may quote what was typed. */
static void print_without_secrets(Arena *arena, Problems *problems)
{
    const char *lines = secrets_hidden(arena, text_string(&problems->lines));

    text_free(&problems->lines);
    text_add(&problems->lines, lines);
    problems_print(problems);
}

static ExitCode run_command(Arena *arena, const Command *command, const Options *program,
                            Names words)
{
    const char *where = arena_printf(arena, "sm4bench %s", command->name);
    Problems problems = {0};
    Options options = options_parse(arena, command->name, command->options, words, &problems);
    ExitCode code = EXIT_BAD_INPUT;

    options.registry = program->registry;
    options.commands = program->commands;
    options.command_line = secrets_hidden_in_words(arena, program->command_line);
    options.label = options.label ? secrets_hidden(arena, options.label) : NULL;
    if (options.arguments.count < command->least_arguments && options.program.count == 0)
        problem(&problems, where, "too few arguments; the usage is: %s",
                command_usage(arena, command));
    else if (options.arguments.count > command->most_arguments && problems.count == 0)
        problem(&problems, where, "unexpected argument \"%s\"; the usage is: %s",
                options.arguments.items[command->most_arguments], command_usage(arena, command));
    if (command->required && !is_given(&options, &option_table[command->required]))
        problem(&problems, where, "%s is required",
                option_synopsis(arena, &option_table[command->required]));

    if (problems.count == 0)
        code = command->run(arena, &options, &problems);

    if (fflush(stdout) != 0 || ferror(stdout)) {
        problem(&problems, where, "cannot write to standard output");
        code = EXIT_ENVIRONMENT;
    }
    print_without_secrets(arena, &problems);
    return code;
}

static ExitCode dispatch(Arena *arena, const Command *const *commands, Registry registry,
                         Names command_line)
{
    const bool help_word = command_line.count > 1 && text_equal(command_line.items[1], "help");
    const Names words = after(command_line, 1 + help_word);
    const bool help = help_word || asks_for_help(words);
    const char *first = words.count > 0 ? words.items[0] : "";
    const char *both = arena_printf(arena, "%s %s", first, words.count > 1 ? words.items[1] : "");
    const char *group = "";

    for (const Command *const *entry = commands; *entry; entry++) {
        const Command *command = *entry;
        const int length = text_equal(command->name, both) ? 2 : text_equal(command->name, first);

        if (length > 0 && !help)
            return run_command(arena, command, &(Options){registry, commands, command_line},
                               after(words, length));
        if (length > 0) {
            command_print_help(command);
            return EXIT_FINE;
        }
        if (text_starts_with(command->name, arena_printf(arena, "%s ", first)))
            group = arena_printf(arena, "%s ", first);
    }

    if (words.count == (*group != '\0') || (help && (*group || *first == '-'))) {
        print_overview(help ? stdout : stderr, commands, group);
        return help ? EXIT_FINE : EXIT_BAD_INPUT;
    }

    Suggestion suggestion = {.typed = *group ? both : first};
    Problems problems = {0};
    Arena scratch = {0};
    for (; *commands; commands++)
        suggestion_offer(&suggestion, (*commands)->name);

    problem(&problems, "sm4bench", "unknown command \"%s\"; %s", suggestion.typed,
            suggestion_hint(&scratch, &suggestion, "`sm4bench --help` lists them"));
    arena_free(&scratch);
    problems_print(&problems);
    return EXIT_BAD_INPUT;
}

/* The first part of the contract that it lacks, or NULL. */
static const char *lack_of(const Workload *workload)
{
    const bool draws = workload->drawn_by == DRAWN_BY_WORKLOAD;
    const struct {
        const char *name;
        bool is_there;
    } parts[] = {
        {"name", workload->name != NULL},     {"summary", workload->summary != NULL},
        {"proof", workload->proof != NULL},   {"params", workload->params != NULL},
        {"setup", workload->setup || !draws}, {"frame", workload->frame || !draws},
        {"check", workload->check || !draws},
    };

    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (!parts[i].is_there)
            return parts[i].name;
    }
    return NULL;
}

static bool workloads_are_whole(Registry registry)
{
    Problems problems = {0};

    for (; *registry; registry++) {
        if (lack_of(*registry))
            problem(&problems, "sm4bench", "the workload %s has no .%s; see bench/workload.h",
                    (*registry)->name ? (*registry)->name : "that was added", lack_of(*registry));
    }

    const bool whole = problems.count == 0;
    problems_print(&problems);
    return whole;
}

ExitCode commands_dispatch(const Command *const *commands, Registry registry, Names command_line)
{
    Arena arena = {0};

    if (command_line.count == 2 && text_equal(command_line.items[1], "--version")) {
        puts("sm4bench " SM4BENCH_VERSION);
        return EXIT_FINE;
    }

    const ExitCode code = !workloads_are_whole(registry)
                              ? EXIT_BAD_INPUT
                              : dispatch(&arena, commands, registry, command_line);
    arena_free(&arena);
    return code;
}
