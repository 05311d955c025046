#include "harness/cli/manual/manual.h"

#include "harness/cli/version.h"

static void add_line(Text *out, const char *macro, const char *text)
{
    text_printf(out, "%s\\&", macro);
    for (; *text; text++) {
        if (*text == '-')
            text_add(out, "\\-");
        else if (*text == '\'')
            text_add(out, "\\(aq");
        else if (*text == '"')
            text_add(out, "\\(dq");
        else
            text_add_char(out, *text == '\n' ? ' ' : *text);
    }
    text_add_char(out, '\n');
}

static void add_command(Text *out, Arena *arena, const Command *command)
{
    add_line(out, ".SS ", command_usage(arena, command));
    add_line(out, "", command->description);

    for (const OptionId *id = command->options; *id != OPTION_END; id++) {
        add_line(out, ".TP\n.B ", option_synopsis(arena, &option_table[*id]));
        add_line(out, "", option_table[*id].help);
    }
    add_line(out, ".PP\nExample:\n.IP\n", command->example);
}

void manual_page(Text *out, const Command *const *commands)
{
    Arena arena = {0};

    text_add(out, ".TH SM4BENCH 1 \"\" \"sm4bench " SM4BENCH_VERSION "\"\n.nh\n.ad l\n"
                  ".SH NAME\nsm4bench \\- time OpenGL rendering techniques and track regressions\n"
                  ".SH SYNOPSIS\n.B sm4bench\nCOMMAND [ARGUMENT]... [OPTION]...\n"
                  ".SH DESCRIPTION\nsm4bench times rendering techniques on any OpenGL 3.3 driver, "
                  "without a display.\n"
                  "It recreates the tables and graphs of five Shader Model 3 and 4 papers, judges "
                  "their claims,\n"
                  "and finds regressions from one run to the next.\n.PP\n"
                  "A SCENARIO is a JSON file, a folder of them, or a built\\-in name such as sm4 "
                  "or sm4/grid.\n"
                  "A RUN is a run's folder or its results.json.\n"
                  "Results go to standard output, and progress to standard error.\n.SH COMMANDS\n");
    for (; *commands; commands++)
        add_command(out, &arena, *commands);

    text_add(out, ".SH EXIT STATUS\n");
    for (int code = 0; code < COUNT_OF(exit_meanings); code++)
        add_line(out, arena_printf(&arena, ".TP\n.B %d\n", code), exit_meanings[code]);

    text_add(out, ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colour off.\n"
                  ".TP\n.B GALLIUM_DRIVER\nWith LIBGL_ALWAYS_SOFTWARE=1, picks one of Mesa's "
                  "software drivers: llvmpipe, softpipe or zink.\n"
                  ".SH SEE ALSO\n.BR gnuplot (1),\nand the manual in share/doc/sm4bench under the "
                  "installation's prefix.\n");
    arena_free(&arena);
}
