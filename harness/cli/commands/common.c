#include "harness/cli/commands/common.h"

#include "harness/cli/commands/figures.h"
#include "harness/engine/launch/places.h"
#include "harness/engine/measure/progress.h"
#include "harness/io/terminal.h"
#include "harness/report/changes/comparison_report.h"
#include "harness/report/formats/plotter.h"
#include "harness/results/machine.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum {
    MAX_SHARDS = 1000
};

Selection selection_from(const Options *options, Problems *problems)
{
    Selection selection = {options->filters, options->sets, 0, 0};
    char *rest = NULL;

    if (!options->shard)
        return selection;

    const long shard = strtol(options->shard, &rest, 10);
    const long count = *rest == '/' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || shard < 1 || shard > count || count > MAX_SHARDS) {
        problem(problems, "--shard", "expected K/N with K from 1 to N and N up to %d, not \"%s\"",
                MAX_SHARDS, options->shard);
        return selection;
    }

    selection.shard = (int)shard;
    selection.shard_count = (int)count;
    return selection;
}

const char *preset_from(const Options *options, const Environment *environment)
{
    const char *preset = options->preset;

    if (text_equal(preset, "auto") && options->settled_preset)
        preset = options->settled_preset;
    if (text_equal(preset, "auto"))
        return environment && environment_suits_large(environment) ? "large" : NULL;
    return text_equal(preset, "default") ? NULL : preset;
}

static void verify_preset(Arena *arena, Scenarios scenarios, const char *preset, Problems *problems)
{
    const Names offered = scenarios_presets(arena, scenarios);

    if (!names_contain(offered, preset))
        problem(problems, arena_printf(arena, "--preset %s", preset),
                "no scenario has this preset; they have %s",
                offered.count ? names_join(arena, offered, ", ") : "none");
}

Plan plan_from(Arena *arena, const Options *options, const Environment *environment,
               Problems *problems)
{
    Selection selection = selection_from(options, problems);
    const char *preset = preset_from(options, environment);
    Scenarios scenarios = scenarios_load(arena, options->registry, options->arguments, problems);

    if (options->program.count > 0)
        scenarios_add_program(arena, options->registry, &scenarios, options->program, problems);
    if (preset && preset == options->preset && problems->count == 0)
        verify_preset(arena, scenarios, preset, problems);
    if (preset)
        scenarios = scenarios_with_preset(arena, scenarios, preset, problems);

    /* What a filter selects depends on the sizes, which "auto" leaves to the device. */
    if (!environment && text_equal(options->preset, "auto"))
        selection.filters_may_miss = true;
    return plan_build(arena, scenarios, &selection, problems);
}

static double timeout_from(const Options *options)
{
    return number_or(options->timeout_seconds, 120);
}

Budget budget_from(const Options *options, double default_seconds)
{
    return (Budget){
        .quick = options->quick,
        .strict = options->strict,
        .processes = (int)number_or(options->processes, 0),
        .seconds = number_or(options->time_seconds, default_seconds),
        .claim_seconds = number_or(options->time_seconds, 3 * default_seconds),
        .precision = number_or(options->precision_percent, 1) / 100,
        .timeout_seconds = timeout_from(options),
    };
}

ScreeningRules screening_rules_from(const Options *options, const Device *device, int case_count,
                                    double least_seconds)
{
    /* In software, 2.5 s buy about eight pairs. A GPU's contexts can cost more than all the rest.
     */
    const double context_seconds =
        environment_has_gpu(&device->environment) ? device->environment.context_seconds : 0;
    const double seconds_a_case = 2.5 + round(80 * context_seconds) / 10;
    ScreeningRules rules = screening_rules(
        number_or(options->budget_seconds, fmax(seconds_a_case * case_count, least_seconds)),
        threshold_from(options));

    rules.may_grow = isnan(options->budget_seconds);
    return rules;
}

void announce_budget(const ScreeningRules *rules, int case_count)
{
    say("The budget is %g s for %d %s%s.", rules->budget, case_count,
        case_count == 1 ? "case" : "cases", rules->may_grow ? "; --budget sets another" : "");
}

static const Chip *chip_from(Arena *arena, const Options *options, Problems *problems)
{
    const Chip *chip = chip_named(options->chip);
    Suggestion suggestion = {.typed = options->chip};
    Names names = {0};

    if (chip && (options->device || options->side_devices[0] || options->side_devices[1] ||
                 options->backend == BACKEND_GLFW))
        problem(problems, "--chip", "a chip is the device, and has no window");
    if (chip || !options->chip)
        return chip;

    for (const Chip *known = chips; known->name; known++) {
        suggestion_offer(&suggestion, known->name);
        names_append(arena, &names, known->name);
    }
    problem(problems, "--chip", "there is no chip \"%s\"; %s", options->chip,
            suggestion_hint(arena, &suggestion,
                            arena_printf(arena, "there are %s", names_join(arena, names, ", "))));
    return NULL;
}

DeviceQuery device_query_from(Arena *arena, const Options *options, Problems *problems)
{
    return (DeviceQuery){
        .launcher.chip = chip_from(arena, options, problems),
        .backend = keyword_or(options->backend, BACKEND_AUTO),
        .api = keyword_or(options->api, API_AUTO),
        .device = options->device,
        .steady = options->steady,
        .timeout_seconds = timeout_from(options),
    };
}

double threshold_from(const Options *options)
{
    return number_or(options->threshold_percent, 2) / 100;
}

CountLimit count_limit_from(const Options *options)
{
    return (CountLimit){!isnan(options->count_threshold_percent),
                        number_or(options->count_threshold_percent, 0) / 100};
}

TextFormat text_format_from(const Options *options)
{
    const char *const *keywords = option_table[OPTION_TEXT_FORMAT].keywords;
    int format = keyword_or(options->format, FORMAT_TEXT);

    for (int i = 0; i < options->formats.count; i++) {
        for (int known = 0; keywords[known]; known++)
            format = text_equal(keywords[known], options->formats.items[i]) ? known : format;
    }
    return options->json ? FORMAT_JSON : format;
}

bool require_complete(const Run *run, Problems *problems)
{
    return run->complete || problem(problems, run->path,
                                    "the run is incomplete; `sm4bench run --resume` finishes it");
}

const char comparison_file[] = "comparison.json";

static void save_comparison(const Comparison *comparison, const Findings *findings,
                            const Options *options, Problems *problems)
{
    static const char *const files[] = {[FORMAT_JSON] = comparison_file,
                                        [FORMAT_MARKDOWN] = "comparison.md",
                                        [FORMAT_JUNIT] = "comparison.xml"};
    Arena *arena = comparison->arena;
    const char *folder = options->output;
    const FigureStyle style = figure_style_from(arena, options);

    for (TextFormat format = FORMAT_JUNIT; format > FORMAT_TEXT; format--) {
        Text text = {0};

        findings_write(&text, findings, format);
        file_write(path_join(arena, folder, files[format]), text.data, text.length, WRITE_DURABLE,
                   problems);
        text_free(&text);
    }

    /* The verdict stands without its plot. */
    const Graph graph = comparison_graph(comparison, style.renames);
    Problems of_plot = {0};
    const char *plot = plotter_draw(
        &(Plotter){arena, path_join(arena, folder, "plots"), &style, &of_plot}, &graph);

    if (of_plot.count > 0)
        say("Warning: %.*s", (int)of_plot.lines.length - 1, text_string(&of_plot.lines));
    problems_free(&of_plot);
    if (plot)
        say("The plot is %s.", plot);
    warn_of_unused_renames(&style);
}

ExitCode conclude_comparison(const Comparison *comparison, const Options *options,
                             Problems *problems)
{
    const Judgements judgements = comparison_judgements(comparison);
    const Findings findings = comparison_findings(comparison, &judgements);
    const ExitCode code = judgements_exit_code(&judgements);

    findings_print(&findings, text_format_from(options));
    if (options->output)
        save_comparison(comparison, &findings, options, problems);
    return code != EXIT_REGRESSION && problems->count > 0 ? EXIT_ENVIRONMENT : code;
}

ExitCode devices_outcome(Devices devices)
{
    if (devices.count > 0)
        return EXIT_FINE;
    return devices.any_work ? EXIT_BAD_INPUT : EXIT_ENVIRONMENT;
}

ExitCode open_device(Arena *arena, const DeviceQuery *query, const char *prefix, Devices *found,
                     Problems *problems)
{
    *found = devices_choose(arena, query, problems);

    for (int i = 0; i < found->unusable.count; i++)
        say("%s%s", prefix, found->unusable.items[i]);
    if (found->count > 0)
        progress_announce(prefix, &found->items->environment);
    return devices_outcome(*found);
}

ExitCode verify_drivers_differ(const Device *first, const Device *second, Problems *problems)
{
    const bool same = first->libraries_hash == second->libraries_hash;
    return !same || places_are_alike(&first->launcher, &second->launcher, problems)
               ? EXIT_FINE
               : EXIT_BAD_INPUT;
}

ExitCode fit_plan(Arena *arena, const Options *options, const Device *device, Plan *plan,
                  Problems *problems)
{
    if (text_equal(options->preset, "auto"))
        *plan = plan_from(arena, options, &device->environment, problems);
    return problems->count > 0 ? EXIT_BAD_INPUT : EXIT_FINE;
}

ExitCode plan_on_device(Arena *arena, const Options *options, Plan *plan, const Device **device,
                        Problems *problems)
{
    const DeviceQuery query = device_query_from(arena, options, problems);
    Devices found = {0};

    *plan = plan_from(arena, options, NULL, problems);
    const ExitCode code =
        problems->count > 0 ? EXIT_BAD_INPUT : open_device(arena, &query, "", &found, problems);

    *device = found.items;
    return code == EXIT_FINE ? fit_plan(arena, options, *device, plan, problems) : code;
}

ExitCode prepare_output(const char *folder, Problems *problems)
{
    const int error = folder_prepare(folder, problems);

    if (!error)
        return EXIT_FINE;
    return error == ENOSPC || error == EDQUOT || error == EIO ? EXIT_ENVIRONMENT : EXIT_BAD_INPUT;
}

ExitCode claim_output(Arena *arena, const Options *options, const char *file, Problems *problems)
{
    const char *path = path_join(arena, options->output, file);
    const ExitCode code = prepare_output(options->output, problems);

    if (code != EXIT_FINE)
        return code;
    if (!folder_lock(arena, options->output, problems))
        return EXIT_BAD_INPUT;

    if (path_exists(path) && !options->force && !options->resume) {
        problem(problems, path,
                "an earlier run is here; choose another folder, or replace it with --force (`run "
                "--resume` finishes one)");
        return EXIT_BAD_INPUT;
    }
    return EXIT_FINE;
}
