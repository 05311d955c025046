/* A history: a folder of runs, read as one series of times for each case and device.
 *
 * No file in it is ever changed, and each appears whole under a name that comes from its content.
 * So jobs can add at once, a kill loses nothing, and two clones merge without conflict. */
#ifndef HARNESS_TRACK_HISTORY_H
#define HARNESS_TRACK_HISTORY_H

#include "harness/results/store.h"

enum {
    HISTORY_FORMAT = 1
};

typedef struct Night {
    const char *id; /* its file's name */
    const char *date;
    double day;        /* the date as a number of days; 0 if it cannot be read */
    const char *label; /* may be NULL */
    const char *device;
    const char *driver;
    const char *gl_version;
    Names failed; /* ids */
} Night;

/* The times of one case that can be compared with each other, oldest first. */
typedef struct Timeline {
    const char *name; /* the id, with more if the id has other timelines */
    const char *device;
    CaseIdentity identity;
    Clock clock;
    double *values;
    int *nights; /* for each value */
    int count;
    int next_of_id;       /* another timeline with this id, or -1 */
    int accepted_through; /* the last night whose steps were accepted, or -1 */
} Timeline;

typedef struct History {
    Arena *arena;
    Night *nights; /* oldest first */
    int night_count;
    Timeline *timelines;
    int timeline_count;
    Map first_of_id;
} History;

/* The arena owns it. Good only if no problem was added. */
History history_load(Arena *arena, const char *folder, Problems *problems);

const Timeline *history_find(const History *history, const char *device,
                             const CaseIdentity *identity, Clock clock);

/* Its label, or else its date. */
const char *night_name(Arena *arena, const Night *night);

typedef enum Addition {
    ADDITION_MADE,
    ADDITION_KNOWN,
    ADDITION_FAILED,
} Addition;

/* `label` replaces the run's own, unless it is NULL. */
Addition history_add(const char *folder, const Run *run, const char *label, Problems *problems);

/* Records that the steps which these timelines show now are known. */
bool history_accept(const char *folder, const History *history, const Timeline *const *timelines,
                    int count, const char *reason, Problems *problems);

#endif
