#include "harness/history/history_files.h"

#include "harness/io/system/clock.h"
#include "harness/results/secrets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const Field naming_night_fields[] = {
    {"date", FIELD_OF(NightFile, night.date, TEXT)},
    {"environment", FIELD_OF(NightFile, night.environment, PART), FIELD_REQUIRED,
     .parts = environment_fields},
    {"frame_ms", FIELD_OF(NightFile, times, TIMES), FIELD_REQUIRED},
    {"reference", FIELD_OF(NightFile, night.reference, TEXT)},
    {"ratios", FIELD_OF(NightFile, ratios, LIST)},
    {"failed", FIELD_OF(NightFile, night.failed, NAMES)},
    {"suite", FIELD_OF(NightFile, suite, TEXT), FIELD_REQUIRED},
    {0},
};

const Field further_night_fields[] = {
    {"unsupported", FIELD_OF(NightFile, night.unsupported, NAMES)},
    {"at_floor", FIELD_OF(NightFile, night.at_floor, NAMES)},
    {"at_once", FIELD_OF(NightFile, night.at_once, FLAG)},
    {"host", FIELD_OF(NightFile, night.environment.host, TEXT)},
    {"conditions", FIELD_OF(NightFile, night.conditions, NAMES)},
    {"sensitivity_percent", FIELD_OF(NightFile, night.sensitivity, PERCENT), FIELD_SPARSE},
    {"commit_date", FIELD_OF(NightFile, night.commit_date, TEXT)},
    {"run", FIELD_OF(NightFile, night.run, TEXT)},
    {"label", FIELD_OF(NightFile, night.label, TEXT)},
    {"added", FIELD_OF(NightFile, night.added, TEXT), FIELD_REQUIRED},
    {"order", FIELD_OF(NightFile, night.order, NUMBER), .absent = NAN},
    {"shaders", FIELD_OF(NightFile, night.shaders, TEXT)},
    {0},
};

const Field suite_case_fields[] = {
    {"clock", FIELD_OF(SeriesKey, clock, KEYWORD), FIELD_REQUIRED, CLOCK_WALL,
     .keywords = clock_names},
    {"reference", FIELD_OF(SeriesKey, reference, TEXT)},
    {0},
};

const Field rename_fields[] = {
    {"kind", FIELD_OF(Rename, kind, KEYWORD), FIELD_REQUIRED, .keywords = rename_kinds},
    {"from", FIELD_OF(Rename, from, TEXT), FIELD_REQUIRED},
    {"to", FIELD_OF(Rename, to, TEXT), FIELD_REQUIRED},
    {0},
};

const Field setting_fields[] = {
    {"filter", FIELD_OF(CaseSetting, filter, TEXT), FIELD_REQUIRED},
    {"exclude", FIELD_OF(CaseSetting, exclude, NAMES), FIELD_SPARSE},
    {"threshold_percent", FIELD_OF(CaseSetting, threshold, PERCENT)},
    {"muted", FIELD_OF(CaseSetting, muted, FLAG)},
    {"reason", FIELD_OF(CaseSetting, reason, TEXT), .absent_text = "no reason is on record"},
    {0},
};

Names history_files(Arena *arena, const char *folder, const char *subfolder, Problems *problems)
{
    const char *path = path_join(arena, folder, subfolder);
    return path_exists(path) ? folder_list_ending(arena, path, ".json", problems) : (Names){0};
}

bool history_open_file(Arena *arena, const char *path, Problems *problems, Document *document)
{
    *document = json_read(arena, path, MAX_RESULT_BYTES, problems);
    secrets_hide_in_file(document->root);
    return format_is_readable(document, HISTORY_FORMAT, "history");
}

double order_of_date(const char *date)
{
    const char *point = strchr(date, '.');
    const long milliseconds = point ? strtol(point + 1, NULL, 10) : 0;

    return 1000 * round(86400 * date_in_days(date)) + (double)milliseconds;
}
