/* A history: a folder of runs, read as one series of times for each case and device.
 *
 * No file in it is ever changed, and each appears whole under a name that comes from its content.
 * So jobs can add at once, a kill loses nothing, and two clones merge without conflict. */
#ifndef HARNESS_HISTORY_HISTORY_H
#define HARNESS_HISTORY_HISTORY_H

#include "harness/input/scenario/filters.h"
#include "harness/judge/comparison.h"
#include "harness/results/store.h"

/* Runs this close together may be one night's work, such as shards. */
#define DAYS_OF_ONE_NIGHT 0.5

enum {
    HISTORY_FORMAT = 1,
    DAYS_UNTIL_RETIRED = 30 /* for a case that its device has gone on without */
};

typedef struct Night {
    const char *id; /* its file's name */
    const char *date;
    const char *commit_date; /* which places it, if it is not NULL */
    double day;              /* the date as a number of days; 0 if it cannot be read */
    const char *added;       /* the date of that */
    const char *run;         /* the id in its results; may be NULL */
    double order;            /* rises with each run that is added, even if the clock is set back */
    const char *label;       /* may be NULL */
    const char *device;
    Environment environment; /* only what tells devices apart, and the host */
    bool at_once;            /* any of its cases was sampled so */
    const char *driver;
    const char *reference; /* NULL if it had none */
    Names conditions;      /* variables, options and versions; none from the first release */
    Names failed;          /* ids */
    Names unsupported;     /* ids; releases up to 1.1.0 kept none */
    const char *shaders;   /* the name of a file in shaders/; NULL if the driver gave no figures */
    Names accepted_losses; /* ids; a rise in a case's shaders is accepted as "ID [shaders]" */
    Names at_floor;        /* ids */
    double sensitivity;    /* as in a Run */
    bool overall_accepted; /* the steps of the mean of its cases are accepted up to here */
    double overall_accepted_order; /* of the last run that was there at the time */
} Night;

/* The times of one case that can be compared with each other, oldest first. */
typedef struct TimeSeries {
    const char *name; /* the id, with more if the id has other series */
    const char *device;
    CaseIdentity identity;
    Clock clock;
    const char *reference; /* if not NULL, the values are ratios to this driver */
    double *values;
    ReferenceRatio *ratios; /* with a reference, for each value */
    double *times;          /* for each value: the case's own, whether or not it has a reference */
    const CaseIdentity *
        *versions; /* for each value, if the case has files: their digests that night */
    int *nights;   /* for each value */
    int count;
    int last_night;
    int next_of_id;        /* another series with this id, or -1 */
    int accepted_through;  /* the last night whose steps were accepted, or -1 */
    double accepted_order; /* of the last run that was there at the time */
} TimeSeries;

/* Stands in place of a case's id for the mean of the cases. */
extern const char overall_id[];

/* Whether it is that of a metric such as compile_ms, and not of the frame's time. */
bool series_is_of_metric(const TimeSeries *series);
bool series_is_overall(const TimeSeries *series);

/* Which of its values is from this night, or -1. */
int series_index_of(const TimeSeries *series, int night);

/* The id without the name of a metric. */
const char *case_of_id(Arena *arena, const char *id);

/* As filters_pass, but the metrics of an excluded case are excluded with it. */
bool history_id_passes(Filters filters, const char *id);

/* What a night adds to a series of ratios: a figure that nothing has selected. */
double reference_value(const ReferenceRatio *ratio);

/* How the cases that match a filter are to be judged. The latest that matches counts. */
typedef struct CaseSetting {
    const char *filter;
    double threshold; /* 0 for the command's */
    bool muted;
    const char *reason;
    Names exclude; /* globs for the cases that it does not apply to */
} CaseSetting;

typedef enum RenameKind {
    RENAME_CASE, /* an id, or the scenario's name with which ids begin */
    RENAME_DEVICE,
} RenameKind;

/* In the order of the enum, ended by NULL. */
extern const char *const rename_kinds[];

typedef struct Rename {
    RenameKind kind;
    const char *from;
    const char *to;
    double order; /* as a night's; a case's old name is free for others after it */
} Rename;

/* The new name; NULL if the rename is not about this one. */
const char *rename_apply(Arena *arena, const Rename *rename, const char *name);

typedef struct History {
    Arena *arena;
    Night *nights; /* oldest first */
    int night_count;
    TimeSeries *series;
    int series_count;
    Map first_of_id;
    CaseSetting *settings; /* oldest first */
    int setting_count;
    Rename *renames; /* oldest first; the rest has the new names */
    int rename_count;
    double last_order; /* the greatest of its runs and decisions */
    const char *folder;
} History;

/* The arena owns it. Good only if no problem was added. */
History history_load(Arena *arena, const char *folder, Problems *problems);

/* What keeps series apart. */
typedef struct SeriesKey {
    const char *device;
    const CaseIdentity *identity;
    Clock clock;
    const char *reference; /* may be NULL */
    bool at_once;          /* that puts a case on the wall clock, and its series goes on */
} SeriesKey;

const TimeSeries *history_find(const History *history, SeriesKey key);

/* The one that has the case's value of this night, or NULL. */
const TimeSeries *history_series_at(const History *history, const char *id, int night);

/* Gives it empty lists, with room for as many values as it counts now. */
void series_make_room(Arena *arena, TimeSeries *series);

/* Links it to the others of its id, and returns its index. */
int history_append_series(History *history, TimeSeries series);

/* A name after the renames whose order is `since` or later. */
const char *history_renamed(Arena *arena, const History *history, RenameKind kind, const char *name,
                            double since);

/* What the history calls the device that device_name calls so. */
const char *history_device(const History *history, const char *device);

/* The night that was added last, wherever it is placed; -1 if there is none. */
int history_last_added(const History *history);
bool night_was_added_after(const Night *night, const Night *other);

bool night_is_of_run(const Night *night, const Run *run);

/* The date that places it. */
const char *night_place(const Night *night);

/* Whether it is placed at a date that had not come when `latest` was added. */
bool night_is_in_future(const Night *night, const Night *latest);

/* Whether it was measured at most a week before `latest`. */
bool night_is_recent(const Night *night, const Night *latest);

typedef enum Loss {
    LOSS_OF_SUPPORT,
    LOSS_OF_RATIO, /* to a reference */
} Loss;

/* For a case that lacks it on this night: whether it had it before on the device, and nobody has
 * accepted the loss. */
bool history_has_lost(const History *history, const char *id, int night, Loss loss);

/* What has been decided about a case on a device, which is named as by device_name. `history` may
 * be NULL. */
CaseRule history_rule(const History *history, const char *device, const char *id);

/* A zeroed one if none matches. `history` may be NULL. */
CaseSetting history_setting(const History *history, const char *id);

/* The earlier run whose label this one has again, after others came between; or NULL. */
const Night *history_returning_label(const History *history, int night);
const char *returning_label_warning(Arena *arena, const char *label);

/* Its label, or else its date. */
const char *night_name(Arena *arena, const Night *night);

/* What was different on the later night, as far as both have it on record; or NULL. */
const char *nights_difference(Arena *arena, const Night *before, const Night *after);

typedef enum Addition {
    ADDITION_MADE,
    ADDITION_KNOWN,
    ADDITION_PLACED_ELSEWHERE, /* known, under another commit date; this is a problem */
    ADDITION_FAILED,
} Addition;

typedef struct Placement {
    const char *label;       /* in place of the run's own, or NULL */
    const char *commit_date; /* as clock_date gives, or NULL */
    double last_order;       /* that of the history so far, or 0 */
} Placement;

Addition history_add(const char *folder, const Run *run, Placement placement, Problems *problems);

bool history_add_settings(const History *history, const CaseSetting *settings, int count,
                          Problems *problems);
bool history_add_rename(const History *history, const Rename *rename, const char *reason,
                        Problems *problems);

typedef struct Acceptance {
    const char *id;
    const Night *through;
    bool is_loss; /* of that night, or a new series there; otherwise it is the steps up to there */
} Acceptance;

/* Records that these are known. The history has at least one run. */
bool history_accept(const History *history, const Acceptance *items, int count, const char *reason,
                    Problems *problems);

#endif
