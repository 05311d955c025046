/* Every option of every command, in one table. Parsing, help, the manual page and completion all
 * come from it. */
#ifndef HARNESS_CLI_OPTIONS_H
#define HARNESS_CLI_OPTIONS_H

#include "base/names.h"
#include "bench/workload.h"
#include "harness/input/scenario/filters.h"
#include "harness/io/problems.h"

/* A number that was not given is NaN. A keyword is its index, or KEYWORD_NOT_GIVEN. */
enum {
    KEYWORD_NOT_GIVEN = -1
};

/* The keywords of --style. */
enum {
    STYLE_SCREEN,
    STYLE_PRINT,
};

typedef struct Options {
    Registry registry;
    const struct Command *const *commands;
    Names command_line;
    Names arguments;
    Names program;

    const char *output;
    bool json;
    int format;
    Names formats; /* where several may be given */
    double width_points;
    int style;
    Names renames;
    const char *published;
    bool qualify;

    Filters filters;
    Names sets;
    const char *preset;
    const char *settled_preset; /* what "auto" has to mean, to go with earlier results; or NULL */
    const char *shard;
    bool quick;
    bool steady;
    bool strict;
    double budget_seconds;
    double time_seconds;
    double processes;
    double precision_percent;
    double timeout_seconds;
    bool resume;
    bool force;
    int backend;
    int api;
    const char *device;
    const char *chip;
    const char *label;
    double frames;

    Names side_variables[2];
    const char *side_wraps[2];
    Names side_sets[2];
    const char *side_devices[2];
    int side_apis[2];
    Names reference_variables;
    const char *reference_wrap;

    double threshold_percent;
    double count_threshold_percent;
    double drift_percent;
    Names base_runs;
    Names new_runs;
    const char *history;
    bool different_device;
    const char *reason;
    bool allow_mixed;
    bool mute;
    const char *commit_date;
    const char *since;
    double last_runs;
    const char *own_run;
} Options;

typedef enum OptionId {
    OPTION_END,
    OPTION_OUTPUT,
    OPTION_JSON,
    OPTION_FILTER,
    OPTION_EXCLUDE,
    OPTION_SET,
    OPTION_PROGRAM,
    OPTION_PRESET,
    OPTION_SHARD,
    OPTION_QUICK,
    OPTION_STEADY,
    OPTION_STRICT,
    OPTION_BUDGET,
    OPTION_TIME,
    OPTION_PROCESSES,
    OPTION_PRECISION,
    OPTION_TIMEOUT,
    OPTION_RESUME,
    OPTION_FORCE,
    OPTION_BACKEND,
    OPTION_API,
    OPTION_DEVICE,
    OPTION_CHIP,
    OPTION_LABEL,
    OPTION_FRAMES,
    OPTION_PLOT_FORMAT,
    OPTION_TEXT_FORMAT,
    OPTION_ANY_FORMAT,
    OPTION_WIDTH,
    OPTION_STYLE,
    OPTION_RENAME,
    OPTION_PUBLISHED,
    OPTION_EXPORT_FORMAT,
    OPTION_QUALIFY,
    OPTION_A_ENV,
    OPTION_B_ENV,
    OPTION_A_WRAP,
    OPTION_B_WRAP,
    OPTION_A_SET,
    OPTION_B_SET,
    OPTION_A_API,
    OPTION_B_API,
    OPTION_A_DEVICE,
    OPTION_B_DEVICE,
    OPTION_REFERENCE_ENV,
    OPTION_REFERENCE_WRAP,
    OPTION_THRESHOLD,
    OPTION_COUNT_THRESHOLD,
    OPTION_DRIFT,
    OPTION_BASE,
    OPTION_NEW,
    OPTION_HISTORY,
    OPTION_USUAL_RATIOS,
    OPTION_DIFFERENT_DEVICE,
    OPTION_REASON,
    OPTION_ALLOW_MIXED,
    OPTION_MUTE,
    OPTION_COMMIT_DATE,
    OPTION_SINCE,
    OPTION_LAST,
    OPTION_OWN_RUN,
    OPTION_ALL_JUDGED,
    OPTION_COUNT,
} OptionId;

typedef enum OptionType {
    OPTION_IS_FLAG,        /* bool */
    OPTION_IS_TEXT,        /* const char * */
    OPTION_IS_LIST,        /* Names */
    OPTION_IS_ASSIGNMENTS, /* Names, each KEY=VALUE */
    OPTION_IS_REST,        /* Names: all the words after it */
    OPTION_IS_NUMBER,      /* double */
    OPTION_IS_WHOLE,       /* double */
    OPTION_IS_KEYWORD,     /* int */
    OPTION_IS_KEYWORDS,    /* Names */
    OPTION_IS_LENGTH,      /* double, in points */
} OptionType;

/* The headings of --help. */
typedef enum OptionGroup {
    GROUP_MAIN,
    GROUP_FIGURES,
    GROUP_FINE_TIMING,
    GROUP_COUNT,
} OptionGroup;

typedef struct Option {
    const char *name;
    const char *value_name;
    OptionType type;
    size_t offset;
    const char *help;
    const char *short_name;
    double min;
    double max;
    const char *const *keywords;
    OptionGroup group;
} Option;

extern const Option option_table[OPTION_COUNT];

/* Reads the words that follow a command, allowing the options listed up to OPTION_END. */
Options options_parse(Arena *arena, const char *command, const OptionId *allowed, Names words,
                      Problems *problems);

/* "-o, --output DIR", or "--backend auto|egl|glfw". */
const char *option_synopsis(Arena *arena, const Option *option);

const char *option_keywords(Arena *arena, const Option *option, const char *separator);

double number_or(double option, double fallback);
int keyword_or(int option, int fallback);

#endif
