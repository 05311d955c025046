#include "harness/program.h"

#include "harness/cli/commands/commands.h"
#include "harness/engine/launch/handover.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/worker/device/chips.h"
#include "harness/worker/serve.h"
#include "harness/worker/suspension.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "sm4bench needs NaN and infinity: build it without -ffast-math, -Ofast or -ffinite-math-only"
#endif

static const Command *const commands[] = {
    &run_command,
    &report_command,
    &check_command,
    &verify_command,
    &inspect_command,
    &list_command,
    &devices_command,
    &show_command,
    &ab_command,
    &compare_command,
    &history_add_command,
    &history_check_command,
    &history_accept_command,
    &history_set_command,
    &history_rename_command,
    &history_report_command,
    &history_export_command,
    &history_detect_command,
    &export_command,
    &merge_command,
    &generate_command,
    NULL,
};

/* A daemon may have closed them. The next socket or file would then be taken for one. */
static void fill_standard_streams(void)
{
    int descriptor = 0;

    do
        descriptor = open("/dev/null", O_RDWR);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO);

    if (descriptor >= 0)
        close(descriptor);
}

int program_main(int argc, char **argv, Registry registry)
{
    Arena arena = {0};
    Names command_line = {0};

    /* A file that is too large fails its write, and a worker's end has to be there to read. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    fill_standard_streams();
    suspension_watch();

    const bool wrapped = argc == 3 && text_equal(argv[2], "wrapped");
    if ((argc == 2 || wrapped) && text_equal(argv[1], "worker")) {
        if (wrapped)
            handover_receive(argv[0]);
        chip_load_shim(argv[0]);
        worker_serve(registry);
    }

    names_append(&arena, &command_line, "sm4bench");
    for (int i = 1; i < argc; i++)
        names_append(&arena, &command_line, argv[i]);

    const ExitCode code = commands_dispatch(commands, registry, command_line);
    arena_free(&arena);
    interrupt_deliver();
    return (int)code;
}
