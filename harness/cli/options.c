#include "harness/cli/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each in the order of the enum that it stands for. */
static const char *const apis[] = {"auto", "gl", "gles", NULL};
static const char *const backends[] = {"auto", "egl", "glfw", NULL};
static const char *const plot_formats[] = {"svg", "png", "pdf", NULL};
static const char *const text_formats[] = {"text", "json", "markdown", "junit", NULL};
static const char *const any_formats[] = {"text", "json", "markdown", "junit",
                                          "svg",  "png",  "pdf",      NULL};
static const char *const styles[] = {"screen", "print", NULL};
static const char *const export_formats[] = {"google-benchmark", "github-action-benchmark",
                                             "bencher", "junit", NULL};

#define FIELD(kind, field) .type = OPTION_IS_##kind, .offset = offsetof(Options, field)

const Option option_table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"--output", "DIR", FIELD(TEXT, output), "the folder to write to", "-o"},
    [OPTION_JSON] = {"--json", NULL, FIELD(FLAG, json), "print JSON"},
    [OPTION_FILTER] = {"--filter", "GLOB", FIELD(LIST, filters.include),
                       "only cases whose id matches; * also matches /; repeatable"},
    [OPTION_EXCLUDE] = {"--exclude", "GLOB", FIELD(LIST, filters.exclude),
                        "leave out the cases whose id matches; repeatable"},
    [OPTION_SET] = {"--set", "KEY=VALUE", FIELD(ASSIGNMENTS, sets),
                    "fix a parameter, replacing its sweep; repeatable"},
    [OPTION_PROGRAM] = {"--program", "COMMAND...", FIELD(REST, program),
                        "measure a live program; it takes the rest of the line"},
    [OPTION_PRESET] = {"--preset", "NAME", FIELD(TEXT, preset),
                       "the scenarios' sizes: default, large, or auto (large on a fast GPU)"},
    [OPTION_SHARD] = {"--shard", "K/N", FIELD(TEXT, shard), "only the Kth of N parts, from 1"},
    [OPTION_QUICK] = {"--quick", NULL, FIELD(FLAG, quick),
                      "to try something out: full sizes, with the fewest samples"},
    [OPTION_STEADY] = {"--steady", NULL, FIELD(FLAG, steady),
                       "for figures that repeat: a software renderer gets one core"},
    [OPTION_STRICT] = {"--strict", NULL, FIELD(FLAG, strict), "a case with a warning fails"},
    [OPTION_BUDGET] =
        {"--budget", "SECONDS", FIELD(NUMBER, budget_seconds),
         "wall time of the whole comparison (default: 20, or from 2.5 a case if more)",
         .min = 0.001, .max = 1e7, .group = GROUP_FINE_TIMING},
    [OPTION_TIME] = {"--time", "SECONDS", FIELD(NUMBER, time_seconds),
                     "for closer figures: seconds a case (run: 0.2, or 0.6 under a claim)",
                     .min = 0.001, .max = 86400},
    [OPTION_PROCESSES] = {"--processes", "N", FIELD(WHOLE, processes),
                          "fresh processes for every case (run: 1, or 5 under a claim)", .min = 1,
                          .max = 1000, .group = GROUP_FINE_TIMING},
    [OPTION_PRECISION] = {"--precision", "PERCENT", FIELD(NUMBER, precision_percent),
                          "aim at no closer an interval (run: 1; ab: a quarter of the threshold)",
                          .min = 0, .max = 100, .group = GROUP_FINE_TIMING},
    [OPTION_TIMEOUT] = {"--timeout", "SECONDS", FIELD(NUMBER, timeout_seconds),
                        "longest silence of a worker (default 120)", .min = 0.001, .max = 1e6},
    [OPTION_RESUME] = {"--resume", NULL, FIELD(FLAG, resume),
                       "finish the run that the folder holds"},
    [OPTION_FORCE] = {"--force", NULL, FIELD(FLAG, force),
                      "replace the results that the folder holds"},
    [OPTION_BACKEND] = {"--backend", "", FIELD(KEYWORD, backend), "where the GL context comes from",
                        .keywords = backends},
    [OPTION_API] = {"--api", "", FIELD(KEYWORD, api),
                    "OpenGL or OpenGL ES; auto takes ES for a GPU without OpenGL 3.3",
                    .keywords = apis},
    [OPTION_DEVICE] = {"--device", "N|NAME", FIELD(TEXT, device),
                       "a number from `devices`, or part of a renderer's name"},
    [OPTION_CHIP] = {"--chip", "NAME", FIELD(TEXT, chip),
                     "a GPU that is not there, such as navi21; `devices` lists them"},
    [OPTION_LABEL] = {"--label", "TEXT", FIELD(TEXT, label),
                      "a name for the run, such as a commit id"},
    [OPTION_FRAMES] = {"--frames", "N", FIELD(NUMBER, frames),
                       "close the window after this many frames", .min = 1, .max = 1e9},
    [OPTION_PLOT_FORMAT] = {"--format", "", FIELD(KEYWORDS, formats),
                            "graphs in this format too, beside SVG; repeatable",
                            .keywords = plot_formats, .group = GROUP_FIGURES},
    [OPTION_ANY_FORMAT] = {"--format", "", FIELD(KEYWORDS, formats),
                           "how to print the outcome, or a further format of the plot; repeatable",
                           .keywords = any_formats},
    [OPTION_WIDTH] = {"--width", "LENGTH", FIELD(LENGTH, width_points),
                      "lay out for this width on paper: 85mm, 3.3in or 240pt", .min = 141,
                      .max = 1200, .group = GROUP_FIGURES},
    [OPTION_STYLE] = {"--style", "", FIELD(KEYWORD, style),
                      "print is in greys, with a caption in NAME.txt and no title",
                      .keywords = styles, .group = GROUP_FIGURES},
    [OPTION_RENAME] = {"--rename", "OLD=NEW", FIELD(ASSIGNMENTS, renames),
                       "your own words for a run, a series or an axis; repeatable",
                       .group = GROUP_FIGURES},
    [OPTION_PUBLISHED] = {"--published", "NAME", FIELD(TEXT, published),
                          "only the published figures of this device, or none",
                          .group = GROUP_FIGURES},
    [OPTION_TEXT_FORMAT] = {"--format", "", FIELD(KEYWORD, format), "how to print the outcome",
                            .keywords = text_formats},
    [OPTION_EXPORT_FORMAT] = {"--format", "", FIELD(KEYWORD, format), "the tool to write for",
                              .keywords = export_formats},
    [OPTION_QUALIFY] = {"--qualify", NULL, FIELD(FLAG, qualify),
                        "put the preset, the API and the device into each name"},
    [OPTION_A_ENV] = {"--a-env", "KEY=VALUE", FIELD(ASSIGNMENTS, side_variables[0]),
                      "an environment variable of side A; repeatable"},
    [OPTION_B_ENV] = {"--b-env", "KEY=VALUE", FIELD(ASSIGNMENTS, side_variables[1]),
                      "an environment variable of side B; repeatable"},
    [OPTION_A_WRAP] = {"--a-wrap", "COMMAND", FIELD(TEXT, side_wraps[0]),
                       "a shell command to start side A's workers under"},
    [OPTION_B_WRAP] = {"--b-wrap", "COMMAND", FIELD(TEXT, side_wraps[1]),
                       "a shell command to start side B's workers under"},
    [OPTION_A_SET] = {"--a-set", "KEY=VALUE", FIELD(ASSIGNMENTS, side_sets[0]),
                      "a parameter of side A; repeatable"},
    [OPTION_B_SET] = {"--b-set", "KEY=VALUE", FIELD(ASSIGNMENTS, side_sets[1]),
                      "a parameter of side B; repeatable"},
    [OPTION_A_API] = {"--a-api", "", FIELD(KEYWORD, side_apis[0]), "the API of side A",
                      .keywords = apis},
    [OPTION_B_API] = {"--b-api", "", FIELD(KEYWORD, side_apis[1]), "the API of side B",
                      .keywords = apis},
    [OPTION_A_DEVICE] = {"--a-device", "N|NAME", FIELD(TEXT, side_devices[0]),
                         "the device of side A"},
    [OPTION_B_DEVICE] = {"--b-device", "N|NAME", FIELD(TEXT, side_devices[1]),
                         "the device of side B"},
    [OPTION_REFERENCE_ENV] =
        {"--reference-env", "KEY=VALUE", FIELD(ASSIGNMENTS, reference_variables),
         "an environment variable that selects the reference driver; repeatable"},
    [OPTION_REFERENCE_WRAP] = {"--reference-wrap", "COMMAND", FIELD(TEXT, reference_wrap),
                               "a shell command to start the reference driver's workers under"},
    [OPTION_THRESHOLD] = {"--threshold", "PERCENT", FIELD(NUMBER, threshold_percent),
                          "the smallest change that matters (default 2)", .min = 0, .max = 1000},
    [OPTION_COUNT_THRESHOLD] =
        {"--count-threshold", "PERCENT", FIELD(NUMBER, count_threshold_percent),
         "fail if a shader's code or registers rise by more, or it begins to spill", .min = 0,
         .max = 1e6},
    [OPTION_DRIFT] = {"--drift", "PERCENT", FIELD(NUMBER, drift_percent),
                      "standard deviation of a case's time between identical runs", .min = 0,
                      .max = 100},
    [OPTION_BASE] = {"--base", "RUN", FIELD(LIST, base_runs),
                     "a further run of the base; repeatable"},
    [OPTION_NEW] = {"--new", "RUN", FIELD(LIST, new_runs),
                    "a further run of the new version; repeatable"},
    [OPTION_HISTORY] = {"--history", "DIR", FIELD(TEXT, history),
                        "take the drift between runs, and the cases' settings, from this history"},
    [OPTION_USUAL_RATIOS] = {"--history", "DIR", FIELD(TEXT, history),
                             "take each case's usual ratio to the reference from this history"},
    [OPTION_DIFFERENT_DEVICE] = {"--different-device", NULL, FIELD(FLAG, different_device),
                                 "compare although the devices differ"},
    [OPTION_REASON] = {"--reason", "TEXT", FIELD(TEXT, reason), "why, for the record"},
    [OPTION_ALLOW_MIXED] = {"--allow-mixed", NULL, FIELD(FLAG, allow_mixed),
                            "merge although the labels differ, or the dates are far apart"},
    [OPTION_MUTE] = {"--mute", NULL, FIELD(FLAG, mute), "the cases raise no alarm"},
    [OPTION_COMMIT_DATE] = {"--commit-date", "DATE", FIELD(TEXT, commit_date),
                            "place the run by this date, as `git log --format=%cI` gives it"},
    [OPTION_SINCE] = {"--since", "DATE", FIELD(TEXT, since),
                      "only the runs from this date on, such as 2026-01-31"},
    [OPTION_LAST] = {"--last", "N", FIELD(WHOLE, last_runs), "only the last N runs of each device",
                     .min = 1, .max = 1e9},
    [OPTION_OWN_RUN] =
        {"--run", "RUN", FIELD(TEXT, own_run),
         "judge this run, without those of other jobs that were added since it began"},
    [OPTION_ALL_JUDGED] = {"--strict", NULL, FIELD(FLAG, strict),
                           "exit 3 if a case could not be judged"},
};

typedef struct Parser {
    Arena *arena;
    const char *where;
    Options *options;
    Problems *problems;
} Parser;

const char *option_keywords(Arena *arena, const Option *option, const char *separator)
{
    Names names = {0};

    for (const char *const *keyword = option->keywords; *keyword; keyword++)
        names_append(arena, &names, *keyword);
    return names_join(arena, names, separator);
}

const char *option_synopsis(Arena *arena, const Option *option)
{
    const char *names = option->short_name
                            ? arena_printf(arena, "%s, %s", option->short_name, option->name)
                            : option->name;

    if (!option->value_name)
        return names;
    return arena_printf(arena, "%s %s", names,
                        option->keywords ? option_keywords(arena, option, "|")
                                         : option->value_name);
}

static void store_number(const Parser *parser, const Option *option, const char *value,
                         double *field)
{
    if (!text_to_number(value, field) || *field < option->min || *field > option->max ||
        (option->type == OPTION_IS_WHOLE && *field != floor(*field)))
        problem(parser->problems, parser->where,
                "%s takes a %snumber from %.15g to %.15g, not \"%s\"", option->name,
                option->type == OPTION_IS_WHOLE ? "whole " : "", option->min, option->max, value);
}

static void store_keyword(const Parser *parser, const Option *option, const char *value, int *field)
{
    for (*field = 0; option->keywords[*field]; ++*field) {
        if (text_is_keyword(value, option->keywords[*field]))
            return;
    }
    problem(parser->problems, parser->where, "%s takes %s, not \"%s\"", option->name,
            option_keywords(parser->arena, option, "|"), value);
}

static void store_length(const Parser *parser, const Option *option, const char *value,
                         double *field)
{
    static const struct {
        const char *name;
        double points;
    } units[] = {{"mm", 72 / 25.4}, {"cm", 72 / 2.54}, {"in", 72}, {"pt", 72 / 72.27}};
    char *unit = NULL;
    const double number = strtod(value, &unit);

    for (int i = 0; i < COUNT_OF(units); i++) {
        *field = number * units[i].points;
        if (text_is_keyword(unit, units[i].name) && *field >= option->min && *field <= option->max)
            return;
    }
    problem(parser->problems, parser->where,
            "%s takes a length from %.0fmm to %.0fmm, in mm, cm, in or pt, not \"%s\"",
            option->name, option->min / units->points, option->max / units->points, value);
}

static void add_keyword(const Parser *parser, const Option *option, const char *value, Names *field)
{
    int index = 0;

    store_keyword(parser, option, value, &index);
    if (option->keywords[index])
        names_append(parser->arena, field, option->keywords[index]);
}

static void store(const Parser *parser, const Option *option, const char *value)
{
    void *field = (char *)parser->options + option->offset;

    if (!*value)
        problem(parser->problems, parser->where, "%s needs a value",
                option_synopsis(parser->arena, option));
    else if (option->type == OPTION_IS_TEXT)
        *(const char **)field = value;
    else if (option->type == OPTION_IS_NUMBER || option->type == OPTION_IS_WHOLE)
        store_number(parser, option, value, field);
    else if (option->type == OPTION_IS_KEYWORD)
        store_keyword(parser, option, value, field);
    else if (option->type == OPTION_IS_KEYWORDS)
        add_keyword(parser, option, value, field);
    else if (option->type == OPTION_IS_LENGTH)
        store_length(parser, option, value, field);
    else if (option->type == OPTION_IS_ASSIGNMENTS && (!strchr(value, '=') || *value == '='))
        problem(parser->problems, parser->where, "%s takes %s, not \"%s\"", option->name,
                option->value_name, value);
    else
        names_append(parser->arena, field, value);
}

static const Option *find_option(const Parser *parser, const OptionId *allowed, const char *name)
{
    Suggestion suggestion = {.typed = name};

    suggestion_offer(&suggestion, "--help");
    for (; *allowed != OPTION_END; allowed++) {
        const Option *option = &option_table[*allowed];
        if (text_equal(name, option->name) || text_equal(name, option->short_name))
            return option;
        suggestion_offer(&suggestion, option->name);
    }

    if (suggestion.nearest)
        problem(parser->problems, parser->where, "unknown option %s; did you mean %s?", name,
                suggestion.nearest);
    else
        problem(parser->problems, parser->where, "unknown option %s; --help lists them", name);
    return NULL;
}

static Options nothing_given(void)
{
    Options options = {0};

    for (const Option *option = option_table + 1; option < option_table + OPTION_COUNT; option++) {
        void *field = (char *)&options + option->offset;
        if (option->type == OPTION_IS_NUMBER || option->type == OPTION_IS_WHOLE ||
            option->type == OPTION_IS_LENGTH)
            *(double *)field = NAN;
        else if (option->type == OPTION_IS_KEYWORD)
            *(int *)field = KEYWORD_NOT_GIVEN;
    }
    return options;
}

Options options_parse(Arena *arena, const char *command, const OptionId *allowed, Names words,
                      Problems *problems)
{
    Options options = nothing_given();
    const Parser parser = {arena, arena_printf(arena, "sm4bench %s", command), &options, problems};
    bool only_arguments = false;

    for (int i = 0; i < words.count; i++) {
        const char *word = words.items[i];

        if (only_arguments || word[0] != '-' || word[1] == '\0') {
            names_append(arena, &options.arguments, word);
            continue;
        }
        only_arguments = text_equal(word, "--");

        const char *attached = strchr(word, '=');
        const Option *option =
            only_arguments
                ? NULL
                : find_option(&parser, allowed,
                              arena_printf(arena, "%.*s", (int)strcspn(word, "="), word));
        if (!option)
            continue;

        if (option->type != OPTION_IS_FLAG)
            store(&parser, option,
                  attached            ? attached + 1
                  : ++i < words.count ? words.items[i]
                                      : "");
        else if (attached)
            problem(problems, parser.where, "%s takes no value", option->name);
        else
            *(bool *)((char *)&options + option->offset) = true;

        while (option->type == OPTION_IS_REST && ++i < words.count)
            names_append(arena, (Names *)((char *)&options + option->offset), words.items[i]);
    }
    return options;
}

double number_or(double option, double fallback)
{
    return isnan(option) ? fallback : option;
}

int keyword_or(int option, int fallback)
{
    return option == KEYWORD_NOT_GIVEN ? fallback : option;
}
