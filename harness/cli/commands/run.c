#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/cli/version.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/engine/measure/measurement.h"
#include "harness/engine/measure/record.h"
#include "harness/history/trend.h"
#include "harness/io/system/clock.h"
#include "harness/io/terminal.h"
#include "harness/report/run/terminal_report.h"
#include "harness/results/machine.h"
#include "harness/results/store.h"

#include <math.h>

static const double default_budget_seconds = 0.2;

static cJSON *settings_of(Arena *arena, const Options *options, const Budget *budget,
                          const Device *device)
{
    cJSON *settings = json_object(arena);

    json_add_bool(settings, "quick", budget->quick);
    json_add_bool(settings, "steady", options->steady);
    json_add_bool(settings, "strict", budget->strict);
    json_add_text(settings, "preset", preset_from(options, &device->environment));
    if (budget->processes)
        json_add_number(settings, "processes", budget->processes);
    json_add_figure(settings, "time_seconds", budget->seconds);
    json_add_figure(settings, "claim_time_seconds", budget->claim_seconds);
    json_add_figure(settings, "precision_percent", 100 * budget->precision);
    if (!isnan(options->budget_seconds))
        json_add_figure(settings, "budget_seconds", options->budget_seconds);
    json_add_figure(settings, "timeout_seconds", budget->timeout_seconds);
    json_add_names(settings, "set", options->sets);
    json_add_names(settings, "filter", options->filters.include);
    json_add_names(settings, "exclude", options->filters.exclude);
    return settings;
}

static const cJSON *reference_of(const Job *job)
{
    return job->reference.device ? job->reference.device->environment.json : NULL;
}

static Run *start_run(Arena *arena, const Options *options, const Job *job)
{
    Run *run = run_create(arena, options->output);

    run->id = unique_id(arena);
    run->date = clock_date(arena);
    run->tool_version = SM4BENCH_VERSION;
    run->command = json_add_names(json_object(arena), "command", options->command_line);
    run->environment = job->device->environment;
    run->reference = reference_of(job);
    return run;
}

/* Cases from two drivers, or from two versions of a scenario, must not pass as one run. */
static bool can_resume(const Run *run, const Job *job, Problems *problems)
{
    const Plan *plan = job->plan;
    const char *mismatch =
        environment_difference(run->arena, &run->environment, &job->device->environment);
    int asked_for = 0;

    if (mismatch)
        return problem(problems, run->path, "cannot resume: %s now", mismatch);
    if (!text_equal(reference_name(run->arena, run->reference),
                    reference_name(run->arena, reference_of(job))))
        return problem(problems, run->path, "cannot resume: the reference driver is not the same");

    FOR_EACH (const Case, planned, plan->cases, plan->case_count) {
        const CaseResult *earlier = run_find(run, planned->id);
        const CaseIdentity identity = case_identity(planned, &planned->setup);
        const char *difference = !earlier ? NULL
                                 : text_equal(earlier->identity.digest, identity.digest)
                                     ? identity_difference(&earlier->identity, &identity)
                                     : "digest";

        if (difference)
            return problem(problems, run->path, "cannot resume: %s was measured with another %s",
                           planned->id, difference);
        asked_for += earlier != NULL;
    }

    if (asked_for < run->case_count)
        return problem(problems, run->path,
                       "cannot resume: it holds cases that this command does not ask for; give the "
                       "same scenarios and options");
    return true;
}

static Run *open_run(Arena *arena, const Options *options, const Job *job, Problems *problems)
{
    const Plan *plan = job->plan;
    const Selection selection = selection_from(options, problems);
    const bool resuming =
        options->resume && path_exists(path_join(arena, options->output, "results.json"));
    Run *run =
        resuming ? run_load(arena, options->output, problems) : start_run(arena, options, job);

    if (!run || (resuming && !can_resume(run, job, problems)))
        return NULL;

    cJSON *scenarios = json_adopt(arena, cJSON_CreateArray());
    for (int i = 0; i < plan->case_count; i++) {
        if (i == 0 || plan->cases[i].scenario != plan->cases[i - 1].scenario)
            json_add_copy(scenarios, NULL, plan->cases[i].scenario->document.root);
    }

    /* A run of which any part was quick is a quick run. */
    Budget recorded = *job->budget;
    recorded.quick |= cJSON_IsTrue(json_get(run->settings, "quick"));

    cJSON *settings = settings_of(arena, options, &recorded, job->device);
    json_add_bool(settings, "offers_large",
                  names_contain(scenarios_presets(arena, plan->scenarios), "large"));

    run->settings = settings;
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
        say("Interrupted, with %s in %s; add --resume to finish.",
            plural(arena, run->case_count, "case"), run->path);
        return EXIT_CASE_FAILED;
    }

    if (options->json) {
        json_print(run_to_json(arena, run));
    } else {
        const GatheredResults gathered = results_gather(arena, (Runs){&run, 1}, problems);
        report_print(arena, &gathered);
    }

    for (int i = 0; i < run->warnings.count; i++)
        say("Warning: %s", run->warnings.items[i]);
    say("%s in %.0f s, %d failed. The results are in %s.", plural(arena, run->case_count, "case"),
        run->wall_seconds, failures, run->folder);
    return failures ? EXIT_CASE_FAILED : EXIT_FINE;
}

typedef struct Expectations {
    const Trends *trends; /* NULL without --history */
    double threshold;
} Expectations;

/* Without a history, a driver is expected to be as fast as its reference. */
static PairedCase expect(const void *context, const Run *run, const CaseResult *result)
{
    const Expectations *known = context;
    const Trend *trend = known->trends ? trends_of_case(known->trends, run, result) : NULL;

    PairedCase paired = {.usual = known->trends ? summary_none : summary_one,
                         .threshold = known->threshold,
                         .in_history = known->trends != NULL};

    if (trend && !trend->setting.muted) {
        paired.usual = trend->baseline;
        paired.threshold =
            trend->setting.threshold > 0 ? trend->setting.threshold : known->threshold;
        paired.stands_slower = trend->first_bad > 0;
    }
    return paired;
}

static bool has_reference(const Options *options)
{
    return options->reference_variables.count > 0 || options->reference_wrap;
}

/* A history that is not there yet is an empty one. NULL without --history. */
static const History *load_history(Arena *arena, const Options *options, Problems *problems)
{
    History *history = arena_alloc(arena, 1, sizeof *history);

    if (!options->history)
        return NULL;
    *history = path_exists(options->history) ? history_load(arena, options->history, problems)
                                             : (History){.arena = arena};
    return history;
}

static const Trends *trends_for(Arena *arena, const Options *options, const History *history)
{
    Trends *trends = arena_alloc(arena, 1, sizeof *trends);

    if (!history)
        return NULL;
    *trends = trends_find(arena, history, threshold_from(options), (Filters){0});
    return trends;
}

/* Where a GPU has gone, a software renderer is the best device that is left. */
static ExitCode verify_gpu_is_there(Arena *arena, const Options *options, const History *history,
                                    const Device *device, Problems *problems)
{
    const Night *on_gpu = NULL;

    if (!history || options->device || !device->environment.software)
        return EXIT_FINE;

    const char *name = history_device(history, device_name(arena, &device->environment));
    FOR_EACH (const Night, night, history->nights, history->night_count) {
        if (text_equal(night->device, name))
            return EXIT_FINE;
        on_gpu = environment_has_gpu(&night->environment) ? night : on_gpu;
    }
    if (!on_gpu)
        return EXIT_FINE;

    problem(problems, options->history,
            "this history is of %s, but only the software renderer %s was found; if that is meant "
            "to join it, choose it with --device %d",
            on_gpu->device, device->environment.renderer, device->number);
    return EXIT_ENVIRONMENT;
}

static ExitCode open_devices(Arena *arena, const Options *options, Job *job, Names *unusable,
                             Problems *problems)
{
    DeviceQuery query = device_query_from(arena, options, problems);
    Devices found;

    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    ExitCode code = open_device(arena, &query, "", &found, problems);

    job->device = found.items;
    *unusable = found.unusable;
    if (code != EXIT_FINE || !has_reference(options))
        return code;

    query.launcher = (Launcher){options->reference_variables, options->reference_wrap,
                                query.launcher.chip, .second_side = true};
    code = open_device(arena, &query, "Reference: ", &found, problems);
    job->reference.device = found.items;
    return code == EXIT_FINE ? verify_drivers_differ(job->device, job->reference.device, problems)
                             : code;
}

/* A device's speed may read differently on another day. So for --preset auto, the sizes are those
 * of the run that is resumed, or else of the device's last night; NULL if there is neither. */
static const char *earlier_preset(Arena *arena, const Options *options, const History *history,
                                  const Device *device, Problems *problems)
{
    if (options->resume && path_exists(path_join(arena, options->output, "results.json"))) {
        const Run *run = run_load(arena, options->output, problems);
        return run && json_get(run->settings, "preset") ? "large" : "default";
    }
    if (!history)
        return NULL;

    const char *name = device_name(arena, &device->environment);

    for (int i = history->night_count - 1; i >= 0; i--) {
        if (text_equal(history->nights[i].device, name))
            return names_contain(history->nights[i].conditions, "--preset large") ? "large"
                                                                                  : "default";
    }
    return NULL;
}

static ExitCode measure(Arena *arena, const Options *given, Problems *problems)
{
    Options settled = *given;
    const Options *options = &settled;
    const double start_seconds = clock_seconds();
    const Budget budget = budget_from(options, default_budget_seconds);
    Plan plan = plan_from(arena, options, NULL, problems);
    const History *history = load_history(arena, options, problems);
    Expectations expectations = {.threshold = threshold_from(options)};
    Job job = {&plan, .budget = &budget, .reference = {.expect = expect, .context = &expectations}};
    Names unusable = {0};

    if (options->resume && options->force)
        problem(problems, "sm4bench run", "--resume and --force contradict each other");
    if (!isnan(options->budget_seconds) && (!has_reference(options) || options->quick))
        problem(problems, "sm4bench run",
                "--budget is for the comparison with a reference, without --quick; --time sets a "
                "case's time");
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    ExitCode code = open_devices(arena, options, &job, &unusable, problems);
    if (code == EXIT_FINE)
        code = verify_gpu_is_there(arena, options, history, job.device, problems);
    if (code == EXIT_FINE && text_equal(options->preset, "auto"))
        settled.settled_preset = earlier_preset(arena, options, history, job.device, problems);
    if (code == EXIT_FINE)
        code = fit_plan(arena, options, job.device, &plan, problems);
    if (code == EXIT_FINE)
        code = claim_output(arena, options, "results.json", problems);
    if (code != EXIT_FINE)
        return code;

    Run *run = open_run(arena, options, &job, problems);
    code = run ? prepare_output(path_join(arena, options->output, "frames"), problems)
               : EXIT_BAD_INPUT;
    if (code != EXIT_FINE)
        return code;

    /* A quick night spends only what it takes to follow up its suspects. */
    job.reference.is_screened = job.reference.device && (history || !budget.quick);
    job.reference.rules =
        screening_rules_from(options, job.device, budget.quick ? 0 : plan.case_count, 0);
    if (job.reference.device)
        expectations.trends = trends_for(arena, options, history);
    if (job.reference.device && !budget.quick)
        announce_budget(&job.reference.rules, plan.case_count);

    interrupt_catch();
    run->warnings = unusable;
    run->wall_seconds += clock_seconds() - start_seconds;
    if (record_run(&job, run, problems))
        return conclude(arena, options, run, problems);

    say("The run has stopped. Once that is mended, --resume finishes it.");
    return EXIT_ENVIRONMENT;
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
        "each case's frame. A SCENARIO is a file, a folder of them, a built-in name, or a shader.",
    .example = "sm4bench run sm4 --steady --preset auto -o results/today",
    .options = {OPTION_OUTPUT,        OPTION_FILTER,         OPTION_EXCLUDE,
                OPTION_SET,           OPTION_PROGRAM,        OPTION_PRESET,
                OPTION_QUICK,         OPTION_STEADY,         OPTION_STRICT,
                OPTION_BUDGET,        OPTION_TIME,           OPTION_PROCESSES,
                OPTION_PRECISION,     OPTION_TIMEOUT,        OPTION_RESUME,
                OPTION_FORCE,         OPTION_SHARD,          OPTION_BACKEND,
                OPTION_API,           OPTION_DEVICE,         OPTION_CHIP,
                OPTION_REFERENCE_ENV, OPTION_REFERENCE_WRAP, OPTION_USUAL_RATIOS,
                OPTION_THRESHOLD,     OPTION_LABEL,          OPTION_JSON},
    .run = measure,
};
