#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/engine/measure/pictures.h"
#include "harness/engine/measure/progress.h"
#include "harness/io/escape.h"
#include "harness/io/terminal.h"

static void verify_case(Measurement *measurement, Pictures *pictures, Progress *progress)
{
    const CaseResult *result = &measurement->result;
    const bool is_chip = measurement->device->environment.chip != NULL;
    Arena *arena = measurement->arena;

    if (measurement_prepare_only(measurement) && measurement->problems->count == 0 && !is_chip)
        pictures_verify(pictures, measurement);
    if (measurement->problems->count > 0)
        return;

    const char *size = case_runs_program(measurement->planned)
                           ? "in a process of its own"
                           : arena_printf(arena, "%.0f MB on the device", result->gpu_bytes / 1e6);
    progress_case(progress, result,
                  arena_printf(arena, "ok  %s%s", is_chip ? "submitted, not drawn; " : "", size));
}

static ExitCode verify(Arena *arena, const Options *options, Problems *problems)
{
    const Budget budget = budget_from(options, 0);
    const char *folder = options->output ? options->output : folder_temporary(arena);
    const Device *device = NULL;
    Plan plan;

    ExitCode code = plan_on_device(arena, options, &plan, &device, problems);
    if (code == EXIT_FINE)
        code = prepare_output(folder ? folder : ".", problems);
    if (code != EXIT_FINE)
        return code;

    Progress progress = progress_start(plan.case_count, 0, 0, 0);
    Pictures pictures = {.arena = arena};
    for (int i = 0; i < plan.case_count && problems->count == 0; i++) {
        const Case *planned = &plan.cases[i];
        Measurement measurement =
            measurement_create(arena, planned, &planned->setup, device, &budget);

        measurement.image_path = path_join(
            arena, folder, arena_printf(arena, "%s.png", file_name_for(arena, planned->id)));
        measurement.problems = problems;
        verify_case(&measurement, &pictures, &progress);
        if (status_is_failure(measurement.result.status) && options->output &&
            path_exists(measurement.image_path))
            say("    frame: %s", measurement.image_path);
        code = status_is_failure(measurement.result.status) ? EXIT_CASE_FAILED : code;
    }
    return problems->count > 0 ? EXIT_ENVIRONMENT : code;
}

const Command verify_command = {
    .name = "verify",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "draw and check each case once, without timing it",
    .description = "Sets up, draws and checks each case. Nothing is timed. -o saves the frames.",
    .example = "sm4bench verify sm4/grid --preset large -o frames",
    .options = {OPTION_OUTPUT, OPTION_FILTER, OPTION_EXCLUDE, OPTION_SET, OPTION_PROGRAM,
                OPTION_PRESET, OPTION_STRICT, OPTION_TIMEOUT, OPTION_SHARD, OPTION_BACKEND,
                OPTION_API, OPTION_DEVICE, OPTION_CHIP},
    .run = verify,
};
