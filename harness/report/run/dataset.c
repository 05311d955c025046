#include "harness/report/run/dataset.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static void add_measured(Dataset *dataset, const Part *part, Quantity quantity)
{
    for (int i = 0; i < part->case_count; i++) {
        const CaseResult *result = part->cases[i];
        const Estimate figure =
            result->status == STATUS_OK
                ? quantity_of(&dataset->scenario->outline, part, result, quantity)
                : (Estimate){NAN, NAN, NAN};
        *ARENA_PUSH(dataset->arena, dataset->data, dataset->count) =
            (Datum){dataset->origin_count, result->identity.params, result, figure};
    }

    if (part->case_count > 0)
        *ARENA_PUSH(dataset->arena, dataset->origins, dataset->origin_count) =
            (Origin){part->name, part->run};
}

static void add_published(Dataset *dataset, const PublishedSeries *series, Quantity quantity)
{
    const int count_before = dataset->count;

    for (int i = 0; i < series->point_count; i++) {
        const double value = quantity_convert(series->points[i].value, series->value, quantity);
        if (isfinite(value))
            *ARENA_PUSH(dataset->arena, dataset->data, dataset->count) =
                (Datum){dataset->origin_count, series->points[i].at, NULL, {value, value, value}};
    }

    Renames *renames = dataset->scenario->outline.renames;
    const char *name = arena_printf(dataset->arena, "%s (published)",
                                    renamed(renames, series->name, series->name));
    if (dataset->count > count_before)
        *ARENA_PUSH(dataset->arena, dataset->origins, dataset->origin_count) =
            (Origin){renamed(renames, name, name), NULL};
}

Dataset dataset_create(Arena *arena, const ScenarioResults *scenario, Quantity quantity)
{
    Dataset dataset = {.arena = arena, .scenario = scenario};

    for (int i = 0; i < scenario->part_count; i++)
        add_measured(&dataset, &scenario->parts[i], quantity);
    dataset.measured_origins = dataset.origin_count;

    for (int i = 0; i < scenario->outline.published_count; i++)
        add_published(&dataset, &scenario->outline.published[i], quantity);
    return dataset;
}

/* A number's place is its value. Anything else stands where the scenario first lists it. */
static double place_of(const ScenarioResults *scenario, const char *key, const cJSON *value)
{
    const cJSON *axis = json_get(json_get(scenario->json, "sweep"), key);
    const cJSON *list = axis ? axis : json_get(scenario->json, "cases");
    const cJSON *item = NULL;
    int place = 0;

    if (cJSON_IsNumber(value))
        return value->valuedouble;

    cJSON_ArrayForEach (item, list) {
        if (cJSON_Compare(axis ? item : json_get(item, key), value, true))
            return place;
        place++;
    }
    return INT_MAX;
}

typedef struct Group {
    const cJSON *example;
    int number; /* in the order of appearance */
    double *places;
    int key_count;
} Group;

static int by_places(const void *first, const void *second)
{
    const Group *one = first;
    const Group *other = second;

    for (int k = 0; k < one->key_count; k++) {
        if (one->places[k] != other->places[k])
            return one->places[k] < other->places[k] ? -1 : 1;
    }
    return one->number - other->number;
}

static const char *signature(Arena *arena, const cJSON *params, Names keys)
{
    Text text = {0};

    for (int k = 0; k < keys.count; k++)
        text_printf(&text, "%s\n", param_value_text(arena, json_get(params, keys.items[k])));
    return text_finish(&text, arena);
}

Grouping dataset_group(const Dataset *dataset, Names keys)
{
    Arena scratch = {0};
    Map numbers = {.arena = &scratch};
    Group *groups = arena_alloc(&scratch, dataset->count, sizeof *groups);
    int *sorted_place = arena_alloc(&scratch, dataset->count, sizeof *sorted_place);
    Grouping grouping = {.keys = keys,
                         .group_of = arena_alloc(dataset->arena, dataset->count, sizeof(int))};

    for (int i = 0; i < dataset->count; i++) {
        const cJSON *params = dataset->data[i].params;

        grouping.group_of[i] =
            map_claim(&numbers, signature(&scratch, params, keys), grouping.count);
        if (grouping.group_of[i] < grouping.count)
            continue;

        Group *group = &groups[grouping.count];
        *group = (Group){params, grouping.count++,
                         arena_alloc(&scratch, keys.count, sizeof(double)), keys.count};
        for (int k = 0; k < keys.count; k++)
            group->places[k] =
                place_of(dataset->scenario, keys.items[k], json_get(params, keys.items[k]));
    }

    qsort(groups, grouping.count, sizeof *groups, by_places);
    grouping.examples = arena_alloc(dataset->arena, grouping.count, sizeof *grouping.examples);
    for (int i = 0; i < grouping.count; i++) {
        grouping.examples[i] = groups[i].example;
        sorted_place[groups[i].number] = i;
    }
    for (int i = 0; i < dataset->count; i++)
        grouping.group_of[i] = sorted_place[grouping.group_of[i]];

    grouping.stated =
        arena_alloc(dataset->arena, (size_t)grouping.count * keys.count + 1, sizeof(bool));
    for (int i = 0; i < dataset->count * keys.count; i++) {
        const CaseResult *result = dataset->data[i / keys.count].result;

        grouping.stated[grouping.group_of[i / keys.count] * keys.count + i % keys.count] |=
            !result || !case_is_silent_on(result, keys.items[i % keys.count]);
    }

    arena_free(&scratch);
    return grouping;
}

/* A group that has nothing else to go by shows its defaults. */
const cJSON *group_value(const Grouping *grouping, int group, int key)
{
    const bool *stated = grouping->stated + (size_t)group * grouping->keys.count;
    bool states_any = false;

    for (int k = 0; k < grouping->keys.count; k++)
        states_any |= stated[k];
    return stated[key] || !states_any
               ? json_get(grouping->examples[group], grouping->keys.items[key])
               : NULL;
}

const char *group_label(const Dataset *dataset, const Grouping *grouping, int group)
{
    const Outline *outline = &dataset->scenario->outline;
    Arena *arena = dataset->arena;
    Names words = {0};

    for (int k = 0; k < grouping->keys.count; k++) {
        const char *key = grouping->keys.items[k];
        const cJSON *value = group_value(grouping, group, k);

        if (value)
            names_append(arena, &words, outline_describe(arena, outline, key, value));
    }
    return names_join(arena, words, ", ");
}
