#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/io/escape.h"
#include "harness/measure/contender.h"
#include "harness/measure/pictures.h"
#include "harness/measure/progress.h"

static ExitCode verify(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    const DeviceQuery query = device_query_from(options);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const Devices devices = devices_choose(arena, &query, problems);
    const char *folder = options->output ? options->output : folder_temporary(arena);
    if (devices.count == 0 || prepare_output(folder, problems) != EXIT_FINE)
        return EXIT_ENVIRONMENT;

    Progress progress = progress_start(plan.case_count, 0, 1);
    Pictures pictures = {.arena = arena};
    bool failed = false;
    FOR_EACH (const Case, subject, plan.cases, plan.case_count) {
        Contender one =
            contender_create(arena, subject, &subject->setup, devices.items, query.timeout_seconds);
        one.image_path =
            arena_printf(arena, "%s/%s.png", folder, file_name_for(arena, subject->id));
        contender_launch(&one, 0);
        contenders_await_one(&one, 1);
        process_stop(&one.process);
        if (one.phase == PHASE_READY)
            pictures_verify(&pictures, &one);
        failed |= status_is_failure(one.result.status);
        progress_case(&progress, subject->id,
                      one.result.status == STATUS_OK
                          ? "ok"
                          : arena_printf(arena, "%s: %s", status_names[one.result.status],
                                         one.result.message));
    }
    return failed ? EXIT_CASE_FAILED : EXIT_FINE;
}

const Command verify_command = {
    .name = "verify",
    .arguments = "SCENARIO...",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .summary = "draw and check each case once, without timing it",
    .description = "Sets up, draws and checks each case. Nothing is timed. -o saves the frames.",
    .example = "sm4bench verify sm4/grid --preset large -o frames",
    .options = {OPTION_OUTPUT, OPTION_FILTER, OPTION_SET, OPTION_PRESET, OPTION_TIMEOUT,
                OPTION_SHARD, OPTION_BACKEND, OPTION_DEVICE},
    .run = verify,
};
