#include "harness/history/history_window.h"

#include <math.h>
#include <string.h>

bool *window_nights(Arena *arena, const History *history, RunWindow window)
{
    bool *kept = arena_alloc(arena, history->night_count, sizeof *kept);
    int *taken = arena_alloc(arena, history->night_count, sizeof *taken);
    Map devices = {.arena = arena};

    for (int i = history->night_count - 1; i >= 0; i--) {
        const Night *night = &history->nights[i];
        const int device = map_claim(&devices, night->device, i);

        kept[i] = (!window.since || strcmp(night_place(night), window.since) >= 0) &&
                  (window.last == 0 || taken[device]++ < window.last);
    }
    return kept;
}

/* What is accepted through a night that is left out is accepted through the last one before it,
 * of those that the history held when that was decided. Returns its place in the part, or -1. */
static int accepted_in_part(const History *whole, const int *places, int through, double order)
{
    for (int i = through; i >= 0; i--) {
        if (places[i] >= 0 && (i == through || whole->nights[i].order <= order) &&
            text_equal(whole->nights[i].device, whole->nights[through].device))
            return places[i];
    }
    return -1;
}

static void add_part_of_series(History *part, const History *whole, const int *places,
                               const TimeSeries *series)
{
    TimeSeries own = *series;

    series_make_room(part->arena, &own);
    own.accepted_through =
        accepted_in_part(whole, places, series->accepted_through, series->accepted_order);

    for (int i = 0; i < series->count; i++) {
        if (places[series->nights[i]] < 0)
            continue;

        if (series->ratios)
            own.ratios[own.count] = series->ratios[i];
        if (series->versions)
            own.versions[own.count] = series->versions[i];
        own.times[own.count] = series->times[i];
        own.values[own.count] = series->values[i];
        own.last_night = own.nights[own.count++] = places[series->nights[i]];
    }
    if (own.count > 0)
        history_append_series(part, own);
}

const History *history_part(Arena *arena, const History *whole, const bool *kept)
{
    History *part = arena_alloc(arena, 1, sizeof *part);
    int *places = arena_alloc(arena, whole->night_count, sizeof *places);

    *part = (History){
        .arena = arena,
        .nights = arena_alloc(arena, whole->night_count, sizeof(Night)),
        .first_of_id.arena = arena,
        .settings = whole->settings,
        .setting_count = whole->setting_count,
        .renames = whole->renames,
        .rename_count = whole->rename_count,
        .last_order = whole->last_order,
        .folder = whole->folder,
    };

    for (int i = 0; i < whole->night_count; i++) {
        places[i] = kept[i] ? part->night_count++ : -1;
        if (kept[i])
            part->nights[places[i]] = whole->nights[i];
    }
    if (part->night_count == whole->night_count)
        return whole;

    for (int i = 0; i < whole->night_count; i++) {
        const Night *night = &whole->nights[i];
        const int through = night->overall_accepted
                                ? accepted_in_part(whole, places, i, night->overall_accepted_order)
                                : -1;
        if (through >= 0)
            part->nights[through].overall_accepted = true;
    }

    FOR_EACH (const TimeSeries, series, whole->series, whole->series_count)
        add_part_of_series(part, whole, places, series);
    return part;
}

const History *history_as_known_to(Arena *arena, const History *whole, const Run *run)
{
    const Night *own = NULL;
    bool *kept = arena_alloc(arena, whole->night_count, sizeof *kept);

    FOR_EACH (const Night, night, whole->nights, whole->night_count) {
        if (night_is_of_run(night, run) && (!own || night_was_added_after(night, own)))
            own = night;
    }
    if (!own)
        return NULL;

    for (int i = 0; i < whole->night_count; i++) {
        const Night *night = &whole->nights[i];
        const bool meanwhile = fabs(night->day - own->day) < DAYS_OF_ONE_NIGHT &&
                               strcmp(night->added, own->date) > 0 &&
                               strcmp(night->added, own->added) <= 0;

        kept[i] = night == own || (night_was_added_after(own, night) && !meanwhile);
    }
    return history_part(arena, whole, kept);
}
