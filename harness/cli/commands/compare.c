#include "harness/history/compare.h"
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/results/machine.h"

static bool is_same_run(Arena *arena, const Run *one, const Run *other)
{
    return text_equal(one->date, other->date) &&
           text_equal(json_compact(arena, json_get(one->document.root, "cases")),
                      json_compact(arena, json_get(other->document.root, "cases")));
}

static Runs load_side(Arena *arena, const char *first, Names further, Problems *problems)
{
    Names paths = {0};

    names_append(arena, &paths, first);
    names_append_all(arena, &paths, further);

    const Runs runs = runs_load(arena, paths, problems);
    for (int i = 0; i < runs.count; i++) {
        require_complete(runs.items[i], problems);

        /* It would pass for a machine without drift. */
        for (int other = 0; other < i; other++) {
            if (is_same_run(arena, runs.items[i], runs.items[other]))
                problem(problems, runs.items[i]->path,
                        "this is the same run as %s, and not a repeat of it",
                        runs.items[other]->path);
        }
    }
    return runs;
}

static void require_same_device(Arena *arena, const Run *run, const Run *model, Problems *problems)
{
    const char *device = device_name(arena, &run->environment);
    const char *expected = device_name(arena, &model->environment);

    if (!text_equal(device, expected))
        problem(problems, run->path,
                "its device is %s, and that of %s is %s; --different-device compares BASE and NEW "
                "all the same",
                device, model->path, expected);
}

/* If nothing at all could be compared, an exit code of 0 would pass for "no regression". */
static void require_a_comparison(const Comparison *comparison, const CompareSpec *spec,
                                 Problems *problems)
{
    const char *base = spec->sides[0].items[0]->path;
    const char *fresh = spec->sides[1].items[0]->path;

    FOR_EACH (const ComparedCase, compared, comparison->cases, comparison->case_count) {
        if (compared_has_ratio(compared))
            return;
    }

    if (comparison->case_count == 0 ||
        comparison->removed.count == spec->sides[0].items[0]->case_count)
        problem(problems, fresh, "it has no case in common with %s", base);
    else if (comparison->newly_failing.count == 0)
        problem(problems, fresh, "not one of its cases can be compared with %s; of %s: %s", base,
                comparison->cases->judgement.id, comparison->cases->judgement.why);
}

static ExitCode compare(Arena *arena, const Options *options, Problems *problems)
{
    const History history =
        options->history ? history_load(arena, options->history, problems) : (History){0};
    const CompareSpec spec = {
        .sides = {load_side(arena, options->arguments.items[0], options->base_runs, problems),
                  load_side(arena, options->arguments.items[1], options->new_runs, problems)},
        .threshold = threshold_from(options),
        .drift = options->drift_percent / 100,
        .history = options->history ? &history : NULL,
        .filters = options->filters,
        .count_limit = count_limit_from(options),
    };

    for (int side = 0; side < 2 && problems->count == 0; side++) {
        for (int i = 0; i < spec.sides[side].count; i++)
            require_same_device(arena, spec.sides[side].items[i],
                                spec.sides[options->different_device ? side : 0].items[0],
                                problems);
    }
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const Comparison comparison = runs_compare(arena, &spec, problems);
    if (problems->count == 0)
        require_a_comparison(&comparison, &spec, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const ExitCode code =
        options->output ? claim_output(arena, options, comparison_file, problems) : EXIT_FINE;
    if (code != EXIT_FINE)
        return code;
    return conclude_comparison(&comparison, options, problems);
}

const Command compare_command = {
    .name = "compare",
    .arguments = "BASE NEW",
    .least_arguments = 2,
    .most_arguments = 2,
    .summary = "compare two finished runs",
    .description =
        "Says of each case whether NEW is slower than BASE, faster or the same, allowing for the "
        "drift\n"
        "between runs. Exits 1 if any is slower, and otherwise 3 if any has begun to fail.\n"
        "-o also writes comparison.json, .md and .xml, and a plot of the ratios.",
    .example =
        "sm4bench compare results/monday results/tuesday --history history --format markdown",
    .options = {OPTION_THRESHOLD, OPTION_COUNT_THRESHOLD, OPTION_FILTER, OPTION_EXCLUDE,
                OPTION_BASE, OPTION_NEW, OPTION_HISTORY, OPTION_DRIFT, OPTION_DIFFERENT_DEVICE,
                OPTION_OUTPUT, OPTION_FORCE, OPTION_ANY_FORMAT, OPTION_WIDTH, OPTION_STYLE,
                OPTION_RENAME, OPTION_JSON},
    .run = compare,
};
