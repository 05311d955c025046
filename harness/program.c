#include "harness/program.h"

#include "harness/commands/commands.h"
#include "harness/measure/interrupt.h"
#include "harness/worker/serve.h"

#include <signal.h>

static const Command *const commands[] = {
    &run_command,         &report_command,         &check_command,          &verify_command,
    &list_command,        &devices_command,        &show_command,           &ab_command,
    &compare_command,     &history_add_command,    &history_check_command,  &history_accept_command,
    &history_set_command, &history_report_command, &history_export_command, &history_detect_command,
    &export_command,      &merge_command,          &generate_command,       NULL,
};

int program_main(int argc, char **argv, Registry registry)
{
    Arena arena = {0};
    Names command_line = {0};

    /* A file that is too large fails its write, and a worker's end has to be there to read. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);

    if (argc == 2 && text_equal(argv[1], "worker"))
        worker_serve(registry);

    names_append(&arena, &command_line, "sm4bench");
    for (int i = 1; i < argc; i++)
        names_append(&arena, &command_line, argv[i]);

    const ExitCode code = commands_dispatch(commands, registry, command_line);
    arena_free(&arena);
    interrupt_deliver();
    return (int)code;
}
