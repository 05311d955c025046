/* Questions about a history that has been read. */
#include "harness/history/history.h"

#include "harness/io/system/clock.h"
#include "harness/results/machine.h"

#include <math.h>
#include <string.h>

enum {
    DAYS_UNTIL_DEVICE_IS_UNUSED = 7
};

const char overall_id[] = "(overall)";
const char *const rename_kinds[] = {"case", "device", NULL};

static const char *metric_suffix(const char *id)
{
    const char *suffix = strrchr(id, ' ');
    return suffix && text_matches_glob(suffix, " [*]") ? suffix : NULL;
}

bool series_is_of_metric(const TimeSeries *series)
{
    return metric_suffix(series->identity.id) != NULL;
}

bool series_is_overall(const TimeSeries *series)
{
    return series->identity.id == overall_id;
}

int series_index_of(const TimeSeries *series, int night)
{
    int low = 0;

    for (int high = series->count; low < high;) {
        const int middle = (low + high) / 2;
        if (series->nights[middle] < night)
            low = middle + 1;
        else
            high = middle;
    }
    return low < series->count && series->nights[low] == night ? low : -1;
}

const char *case_of_id(Arena *arena, const char *id)
{
    const char *suffix = metric_suffix(id);
    return suffix ? arena_printf(arena, "%.*s", (int)(suffix - id), id) : id;
}

bool history_id_passes(Filters filters, const char *id)
{
    Arena scratch = {0};
    const bool passes =
        filters_pass(filters, id) &&
        filters_pass((Filters){.exclude = filters.exclude}, case_of_id(&scratch, id));

    arena_free(&scratch);
    return passes;
}

double reference_value(const ReferenceRatio *ratio)
{
    return ratio->screened.count > 0 ? exp(figures_log_summary(ratio->screened).center)
                                     : ratio->ratio.value;
}

CaseSetting history_setting(const History *history, const char *id)
{
    for (int i = history ? history->setting_count - 1 : -1; i >= 0; i--) {
        if (text_matches_glob(id, history->settings[i].filter) &&
            history_id_passes((Filters){.exclude = history->settings[i].exclude}, id))
            return history->settings[i];
    }
    return (CaseSetting){0};
}

const TimeSeries *history_series_at(const History *history, const char *id, int night)
{
    for (int index = map_get(&history->first_of_id, id); index >= 0;
         index = history->series[index].next_of_id) {
        if (series_index_of(&history->series[index], night) >= 0)
            return &history->series[index];
    }
    return NULL;
}

void series_make_room(Arena *arena, TimeSeries *series)
{
    const int count = series->count;

    series->times = arena_alloc(arena, count, sizeof *series->times);
    series->values =
        series->reference ? arena_alloc(arena, count, sizeof *series->values) : series->times;
    series->ratios = series->reference ? arena_alloc(arena, count, sizeof *series->ratios) : NULL;
    series->versions =
        series->identity.digest ? arena_alloc(arena, count, sizeof *series->versions) : NULL;
    series->nights = arena_alloc(arena, count, sizeof *series->nights);
    series->count = 0;
}

int history_append_series(History *history, TimeSeries series)
{
    const int index = history->series_count;
    int last = map_claim(&history->first_of_id, series.identity.id, index);

    series.next_of_id = -1;
    *ARENA_PUSH(history->arena, history->series, history->series_count) = series;
    while (history->series[last].next_of_id >= 0)
        last = history->series[last].next_of_id;
    if (last != index)
        history->series[last].next_of_id = index;
    return index;
}

const char *rename_apply(Arena *arena, const Rename *rename, const char *name)
{
    if (!text_starts_with(name, rename->from))
        return NULL;

    const char *rest = name + strlen(rename->from);
    if (!*rest)
        return rename->to;
    if (rename->kind == RENAME_CASE && (*rest == '/' || text_matches_glob(rest, " [*]")))
        return arena_printf(arena, "%s%s", rename->to, rest);
    return NULL;
}

const char *history_renamed(Arena *arena, const History *history, RenameKind kind, const char *name,
                            double since)
{
    FOR_EACH (const Rename, rename, history->renames, history->rename_count) {
        const char *renamed = rename->kind == kind && rename->order >= since
                                  ? rename_apply(arena, rename, name)
                                  : NULL;
        name = renamed ? renamed : name;
    }
    return name;
}

const char *history_device(const History *history, const char *device)
{
    return history_renamed(history->arena, history, RENAME_DEVICE, device, 0);
}

bool night_was_added_after(const Night *night, const Night *other)
{
    return night->order != other->order ? night->order > other->order : night > other;
}

int history_last_added(const History *history)
{
    int last = history->night_count - 1;

    for (int i = 0; i < history->night_count; i++) {
        if (night_was_added_after(&history->nights[i], &history->nights[last]))
            last = i;
    }
    return last;
}

bool night_is_of_run(const Night *night, const Run *run)
{
    return text_equal(night->run, run->id) && text_equal(night->date, run->date);
}

const char *night_place(const Night *night)
{
    return night->commit_date ? night->commit_date : night->date;
}

/* A day's grace is for clocks that are set to local time. */
bool night_is_in_future(const Night *night, const Night *latest)
{
    return date_in_days(night_place(night)) > date_in_days(latest->added) + 1;
}

bool night_is_recent(const Night *night, const Night *latest)
{
    return latest->day - night->day <= DAYS_UNTIL_DEVICE_IS_UNUSED;
}

const Night *history_returning_label(const History *history, int night)
{
    const Night *late = &history->nights[night];
    bool others_between = false;

    for (int i = night - 1; late->label && i >= 0; i--) {
        const Night *early = &history->nights[i];
        if (!early->label || !text_equal(early->device, late->device))
            continue;

        if (others_between && text_equal(early->label, late->label))
            return early;
        others_between |= !text_equal(early->label, late->label);
    }
    return NULL;
}

const char *returning_label_warning(Arena *arena, const char *label)
{
    return arena_printf(
        arena,
        "The label %s has come back after others. If it is an old build, it passes for the newest, "
        "and may clear an alarm. To put it in its place, delete its file from the history's runs/ "
        "and add it again with --commit-date.",
        label);
}

const char *night_name(Arena *arena, const Night *night)
{
    return night->label ? night->label : arena_printf(arena, "%.19s", night->date);
}

static void add_missing(Arena *arena, Names *parts, const char *lead, Names some, Names others)
{
    Names missing = {0};

    for (int i = 0; i < some.count; i++) {
        if (!names_contain(others, some.items[i]))
            names_append(arena, &missing, some.items[i]);
    }
    if (missing.count > 0)
        names_printf(arena, parts, "%s %s", lead, names_join(arena, missing, ", "));
}

const char *nights_difference(Arena *arena, const Night *before, const Night *after)
{
    const char *const hosts[] = {before->environment.host, after->environment.host};
    Names parts = {0};

    if (!text_equal(before->driver, after->driver))
        names_append(arena, &parts, "new driver");
    if (cpus_differ(arena, before->environment.cpu, after->environment.cpu))
        names_printf(arena, &parts, "now on the CPU %s, before on %s", after->environment.cpu,
                     before->environment.cpu);
    if (hosts[0] && hosts[1] && !text_equal(hosts[0], hosts[1]))
        names_printf(arena, &parts, "now on the host %s, before on %s", hosts[1], hosts[0]);
    if (before->conditions.count > 0 && after->conditions.count > 0) {
        add_missing(arena, &parts, "now with", after->conditions, before->conditions);
        add_missing(arena, &parts, "before with", before->conditions, after->conditions);
    } else if (after->conditions.count > 0) {
        names_append(arena, &parts, "before with sm4bench 1.0.0");
    }
    return parts.count ? names_join(arena, parts, "; ") : NULL;
}
