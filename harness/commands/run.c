#include "harness/cli/version.h"
#include "harness/commands/commands.h"
#include "harness/commands/common.h"
#include "harness/io/clock.h"
#include "harness/io/terminal.h"
#include "harness/measure/contender.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/progress.h"
#include "harness/measure/schedule.h"
#include "harness/report/terminal_report.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

static const double default_budget_seconds = 0.4;

static const cJSON *settings_of(Arena *arena, const Options *options, const Budget *budget)
{
    cJSON *settings = json_object(arena);

    json_add_bool(settings, "quick", budget->quick);
    json_add_figure(settings, "time_seconds", budget->seconds);
    json_add_figure(settings, "claim_time_seconds", budget->claim_seconds);
    json_add_figure(settings, "precision_percent", 100 * budget->precision);
    json_add_figure(settings, "timeout_seconds", budget->timeout_seconds);
    json_add_names(settings, "set", options->sets);
    json_add_names(settings, "filter", options->filters);
    return settings;
}

static Run *start_run(Arena *arena, const Options *options, const Device *device)
{
    Run *run = run_create(arena, options->output);

    run->id = unique_id(arena);
    run->date = clock_date(arena);
    run->tool_version = SM4BENCH_VERSION;
    run->command = json_add_names(json_object(arena), "command", options->command_line);
    run->environment = device->environment;
    return run;
}

/* Cases from two drivers, or from two versions of a scenario, must not pass as one run. */
static bool can_resume(const Run *run, const Plan *plan, const Device *device, Problems *problems)
{
    const char *mismatch =
        environment_difference(run->arena, &run->environment, &device->environment);
    int planned = 0;

    if (mismatch)
        return problem(problems, run->path, "cannot resume: %s now", mismatch);

    FOR_EACH (const Case, subject, plan->cases, plan->case_count) {
        const CaseResult *earlier = run_find(run, subject->id);
        const CaseIdentity identity = case_identity(subject, &subject->setup);
        const char *difference =
            earlier ? identity_difference(&earlier->identity, &identity) : NULL;

        if (difference)
            return problem(problems, run->path, "cannot resume: %s was measured with another %s",
                           subject->id, difference);
        planned += earlier != NULL;
    }

    if (planned < run->case_count)
        return problem(problems, run->path,
                       "cannot resume: it holds cases that this command does not ask for; give the "
                       "same scenarios and options");
    return true;
}

static Run *open_run(Arena *arena, const Options *options, const Plan *plan, const Budget *budget,
                     const Device *device, Problems *problems)
{
    const Selection selection = selection_from(options, problems);
    const bool resuming =
        options->resume && path_exists(path_join(arena, options->output, "results.json"));
    Run *run =
        resuming ? run_load(arena, options->output, problems) : start_run(arena, options, device);

    if (!run || (resuming && !can_resume(run, plan, device, problems)))
        return NULL;

    cJSON *scenarios = json_adopt(arena, cJSON_CreateArray());
    for (int i = 0; i < plan->case_count; i++) {
        if (i == 0 || plan->cases[i].scenario != plan->cases[i - 1].scenario)
            json_add_copy(scenarios, NULL, plan->cases[i].scenario->document.root);
    }

    /* A run of which any part was quick is a quick run. */
    Budget recorded = *budget;
    recorded.quick |= cJSON_IsTrue(json_get(run->settings, "quick"));

    run->settings = settings_of(arena, options, &recorded);
    run->scenarios = scenarios;
    run->shard_plan = plan->digest;
    run->label = options->label ? options->label : run->label;
    run->shard = selection.shard;
    run->shard_count = selection.shard_count;
    return run;
}

static ExitCode conclude(Arena *arena, const Options *options, Run *run, Problems *problems)
{
    const int failures = run_failure_count(run);

    if (!run->complete) {
        say("Interrupted. %d cases are in %s; add --resume to finish.", run->case_count, run->path);
        return EXIT_CASE_FAILED;
    }

    if (options->json) {
        json_print(run_to_json(arena, run));
    } else {
        const Chapters chapters = chapters_gather(arena, (Runs){&run, 1}, problems);
        report_print(arena, &chapters);
    }

    say("%d cases in %.0f s, %d failed. The results are in %s.", run->case_count, run->wall_seconds,
        failures, run->folder);
    return failures ? EXIT_CASE_FAILED : EXIT_FINE;
}

static ExitCode measure(Arena *arena, const Options *options, Problems *problems)
{
    const Plan plan = plan_from(arena, options, NULL, problems);
    const Budget budget = budget_from(options, default_budget_seconds);
    const DeviceQuery query = device_query_from(options);
    const double start_seconds = clock_seconds();

    if (options->resume && options->force)
        problem(problems, "sm4bench run", "--resume and --force contradict each other");
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const Devices devices = devices_choose(arena, &query, problems);
    ExitCode code = devices_outcome(devices);
    if (code == EXIT_FINE)
        code = claim_output(arena, options, "results.json", problems);
    if (code != EXIT_FINE)
        return code;

    Run *run = open_run(arena, options, &plan, &budget, devices.items, problems);
    code = run ? prepare_output(path_join(arena, options->output, "frames"), problems)
               : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    progress_announce("", &devices.items->environment);
    interrupt_catch();
    run->wall_seconds += clock_seconds() - start_seconds;
    if (!schedule_run(&plan, devices.items, &budget, run, problems))
        return EXIT_ENVIRONMENT;
    return conclude(arena, options, run, problems);
}

const Command run_command = {
    .name = "run",
    .arguments = "SCENARIO... -o DIR",
    .least_arguments = 1,
    .most_arguments = ANY_NUMBER,
    .required = OPTION_OUTPUT,
    .summary = "measure scenarios",
    .description =
        "Measures every case, prints the tables, and writes DIR/results.json, DIR/results.csv and\n"
        "each case's frame. A SCENARIO is a file, a folder of them, or a built-in name.",
    .example = "sm4bench run sm4 -o results/today",
    .options = {OPTION_OUTPUT, OPTION_FILTER, OPTION_SET, OPTION_PRESET, OPTION_QUICK, OPTION_TIME,
                OPTION_PRECISION, OPTION_TIMEOUT, OPTION_RESUME, OPTION_FORCE, OPTION_SHARD,
                OPTION_BACKEND, OPTION_DEVICE, OPTION_LABEL, OPTION_JSON},
    .run = measure,
};
