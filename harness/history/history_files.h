/* What the readers and writers of a history's folder share. */
#ifndef HARNESS_HISTORY_HISTORY_FILES_H
#define HARNESS_HISTORY_HISTORY_FILES_H

#include "harness/history/history.h"

/* What a file in runs/ holds. Its lists follow the cases of its suite. */
typedef struct NightFile {
    Night night;
    const char *suite;
    Figures times;
    const cJSON *ratios; /* NULL without a reference */
} NightFile;

/* A file is named by the first of these alone: the second do not make it another run. A run that an
 * earlier release added has to keep its name, so the first can never change. */
extern const Field naming_night_fields[], further_night_fields[];

/* In a file in suites/, after the case's identity. Of a SeriesKey. */
extern const Field suite_case_fields[];

extern const Field rename_fields[], setting_fields[];

/* The paths of the JSON files in a subfolder, which need not exist. */
Names history_files(Arena *arena, const char *folder, const char *subfolder, Problems *problems);

/* False after a problem. */
bool history_open_file(Arena *arena, const char *path, Problems *problems, Document *document);

/* The `order` of something that was added at this date, by a clock that was right. */
double order_of_date(const char *date);

/* What people have decided. Renames are read before the runs, and the others after them. */
void history_read_renames(History *history, Problems *problems);
void history_read_acceptances(History *history, Problems *problems);
void history_read_settings(History *history, Problems *problems);

#endif
