/* Reads what people have decided about a history: renames, acceptances and settings. */
#include "harness/history/history_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct Decision {
    double order; /* for an acceptance, that of the last run that was there at the time */
    Document document;
} Decision;

typedef struct Decisions {
    Decision *items; /* oldest first */
    int count;
} Decisions;

static int by_order(const void *first, const void *second)
{
    const Decision *one = first;
    const Decision *other = second;
    const int order = (one->order > other->order) - (one->order < other->order);

    return order ? order : strcmp(one->document.path, other->document.path);
}

/* Releases up to 1.2.0 gave most decisions only a date. */
static Decisions read_decisions(Arena *arena, History *history, const char *subfolder,
                                Problems *problems)
{
    const Names paths = history_files(arena, history->folder, subfolder, problems);
    Decisions decisions = {arena_alloc(arena, paths.count, sizeof(Decision))};

    for (int i = 0; i < paths.count; i++) {
        Document document;
        if (!history_open_file(arena, paths.items[i], problems, &document))
            continue;

        const double order =
            json_number(&document, document.root, "order",
                        order_of_date(json_text(&document, document.root, "date", "")));
        decisions.items[decisions.count++] = (Decision){order, document};
        history->last_order = fmax(history->last_order, order);
    }
    qsort(decisions.items, decisions.count, sizeof(Decision), by_order);
    return decisions;
}

void history_read_renames(History *history, Problems *problems)
{
    const Decisions decisions = read_decisions(history->arena, history, "renames", problems);

    FOR_EACH (const Decision, decision, decisions.items, decisions.count) {
        Rename *rename = ARENA_PUSH(history->arena, history->renames, history->rename_count);

        fields_read(&decision->document, decision->document.root, rename_fields, rename, NULL);
        rename->order = decision->order;
    }
}

/* An acceptance names a case and a run, which together lie on one series. */
static void accept_steps(History *history, const char *id, int night, double order)
{
    Night *through = &history->nights[night];

    if (text_equal(id, overall_id)) {
        through->overall_accepted = true;
        through->overall_accepted_order = fmax(through->overall_accepted_order, order);
    }

    for (int index = map_get(&history->first_of_id, id); history->series && index >= 0;
         index = history->series[index].next_of_id) {
        TimeSeries *series = &history->series[index];
        if (series_index_of(series, night) < 0)
            continue;

        series->accepted_order = fmax(series->accepted_order, order);
        if (night > series->accepted_through)
            series->accepted_through = night;
    }
}

static void read_accepted(History *history, const Decision *decision, const Map *nights,
                          const cJSON *list, bool losses)
{
    const Document *document = &decision->document;
    const cJSON *item = NULL;

    cJSON_ArrayForEach (item, list) {
        if (!json_expect(document, item, JSON_OBJECT))
            continue;

        const char *id = history_renamed(history->arena, history, RENAME_CASE,
                                         json_required_text(document, item, "id"), decision->order);
        const int night = map_get(nights, json_required_text(document, item, "through"));
        if (night >= 0 && losses)
            names_append(history->arena, &history->nights[night].accepted_losses,
                         arena_text(history->arena, id));
        else if (night >= 0)
            accept_steps(history, id, night, decision->order);
    }
}

void history_read_acceptances(History *history, Problems *problems)
{
    Arena scratch = {0};
    const Decisions decisions = read_decisions(&scratch, history, "accepted", problems);
    Map nights = {.arena = &scratch};

    for (int i = 0; i < history->night_count; i++)
        map_claim(&nights, history->nights[i].id, i);

    FOR_EACH (const Decision, decision, decisions.items, decisions.count) {
        const Document *document = &decision->document;

        read_accepted(history, decision, &nights,
                      json_require(document, document->root, "cases", JSON_ARRAY), false);
        read_accepted(history, decision, &nights,
                      json_optional(document, document->root, "losses", JSON_ARRAY), true);
    }
    arena_free(&scratch);
}

/* A glob that spells out a name follows a later rename of it. */
static CaseSetting read_setting(const History *history, const Decision *decision, const cJSON *item)
{
    CaseSetting setting = {0};

    fields_read(&decision->document, item, setting_fields, &setting, NULL);
    setting.filter =
        history_renamed(history->arena, history, RENAME_CASE, setting.filter, decision->order);
    for (int i = 0; i < setting.exclude.count; i++)
        setting.exclude.items[i] = history_renamed(history->arena, history, RENAME_CASE,
                                                   setting.exclude.items[i], decision->order);
    return setting;
}

void history_read_settings(History *history, Problems *problems)
{
    const Decisions decisions = read_decisions(history->arena, history, "settings", problems);

    FOR_EACH (const Decision, decision, decisions.items, decisions.count) {
        const Document *document = &decision->document;
        const cJSON *cases = json_require(document, document->root, "cases", JSON_ARRAY);
        const cJSON *item = NULL;

        cJSON_ArrayForEach (item, cases) {
            if (json_expect(document, item, JSON_OBJECT))
                *ARENA_PUSH(history->arena, history->settings, history->setting_count) =
                    read_setting(history, decision, item);
        }
    }
}
