/* A command of the program. Each lives in a file of its own, in harness/commands. */
#ifndef HARNESS_CLI_COMMAND_H
#define HARNESS_CLI_COMMAND_H

#include "harness/cli/options.h"
#include "harness/judge/exit_code.h"

enum {
    ANY_NUMBER = 1 << 30,
    MAX_COMMAND_OPTIONS = 48
};

typedef struct Command {
    const char *name; /* one word, or two */
    const char *arguments;
    int least_arguments;
    int most_arguments;
    OptionId required; /* a text option or a keyword that has to be given, if any */
    const char *summary;
    const char *description;
    const char *example;
    OptionId options[MAX_COMMAND_OPTIONS];

    /* The arena lasts as long as the call. Problems are printed after it. */
    ExitCode (*run)(Arena *arena, const Options *options, Problems *problems);
} Command;

/* "sm4bench run SCENARIO... -o DIR" and its options, and the whole of --help. */
const char *command_usage(Arena *arena, const Command *command);
void command_print_help(const Command *command);

/* Runs the command of the NULL-ended table that the command line names. */
ExitCode commands_dispatch(const Command *const *commands, Registry registry, Names command_line);

/* What each exit code means, by code. */
extern const char *const exit_meanings[EXIT_ENVIRONMENT + 1];

#endif
