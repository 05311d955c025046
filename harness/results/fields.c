#include "harness/results/fields.h"

#include <limits.h>
#include <math.h>

static const JsonType json_types[] = {
    [FIELD_TEXT] = JSON_TEXT,      [FIELD_FLAG] = JSON_BOOL,     [FIELD_COUNT] = JSON_NUMBER,
    [FIELD_KEYWORD] = JSON_TEXT,   [FIELD_NUMBER] = JSON_NUMBER, [FIELD_FIGURE] = JSON_NUMBER,
    [FIELD_PERCENT] = JSON_NUMBER, [FIELD_TIME] = JSON_NUMBER,   [FIELD_TIMES] = JSON_ARRAY,
    [FIELD_NAMES] = JSON_ARRAY,    [FIELD_OBJECT] = JSON_OBJECT, [FIELD_LIST] = JSON_ARRAY,
    [FIELD_PART] = JSON_OBJECT,
};

double time_read(const Document *document, const cJSON *value)
{
    double milliseconds = 1;
    return json_expect(document, value, JSON_NUMBER) &&
                   json_to_number(document, value, 1e-12, 3e10, &milliseconds)
               ? milliseconds
               : 1;
}

static Figures read_times(const Document *document, const cJSON *list, Arena *arena)
{
    double *times = list ? arena_alloc(arena, cJSON_GetArraySize(list), sizeof *times) : NULL;
    int count = 0;

    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        times[count++] = time_read(document, item);
    return (Figures){times, count};
}

static Names read_names(const Document *document, const cJSON *list, Arena *keeper)
{
    Names names = {0};

    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        if (json_expect(document, item, JSON_TEXT))
            names_append(keeper ? keeper : document->arena, &names,
                         keeper ? arena_text(keeper, item->valuestring) : item->valuestring);
    }
    return names;
}

static const char *read_text(const cJSON *value, const Field *field, Arena *keeper)
{
    if (!value)
        return field->use == FIELD_REQUIRED ? "" : field->absent_text;
    return keeper ? arena_text(keeper, value->valuestring) : value->valuestring;
}

/* `value` has the field's type, or is NULL. */
static void read_field(const Document *document, const cJSON *value, const Field *field,
                       void *place, Arena *keeper)
{
    double whole = 0;

    switch (field->type) {
    case FIELD_TEXT:
        *(const char **)place = read_text(value, field, keeper);
        break;
    case FIELD_FLAG:
        *(bool *)place = cJSON_IsTrue(value);
        break;
    case FIELD_COUNT:
        *(int *)place =
            (int)(value && json_to_whole(document, value, 0, INT_MAX, &whole) ? whole
                                                                              : field->absent);
        break;
    case FIELD_KEYWORD:
        *(int *)place = json_keyword(document, value, field->keywords, (int)field->absent);
        break;
    case FIELD_NUMBER:
    case FIELD_FIGURE:
    case FIELD_PERCENT:
        *(double *)place =
            value ? value->valuedouble / (field->type == FIELD_PERCENT ? 100 : 1) : field->absent;
        break;
    case FIELD_TIME:
        *(double *)place = time_read(document, value);
        break;
    case FIELD_TIMES:
        *(Figures *)place = read_times(document, value, keeper ? keeper : document->arena);
        break;
    case FIELD_NAMES:
        *(Names *)place = read_names(document, value, keeper);
        break;
    case FIELD_OBJECT:
    case FIELD_LIST:
        *(const cJSON **)place = value;
        break;
    case FIELD_PART:
        fields_read(document, value, field->parts, place, keeper);
        break;
    }
}

void fields_read(const Document *document, const cJSON *json, const Field *table, void *record,
                 Arena *keeper)
{
    for (const Field *field = table; field->key; field++) {
        const bool is_unknown = isnan(field->absent) && cJSON_IsNull(json_get(json, field->key));
        const cJSON *value = is_unknown
                                 ? NULL
                                 : (field->use == FIELD_REQUIRED ? json_require : json_optional)(
                                       document, json, field->key, json_types[field->type]);

        read_field(document, value, field, (char *)record + field->offset, keeper);
    }
}

static void write_field(cJSON *json, const Field *field, const void *place)
{
    const char *key = field->key;
    cJSON *list = NULL;

    switch (field->type) {
    case FIELD_TEXT:
        json_add_text(json, key, *(const char *const *)place);
        break;
    case FIELD_FLAG:
        json_add_bool(json, key, *(const bool *)place);
        break;
    case FIELD_COUNT:
        json_add_number(json, key, *(const int *)place);
        break;
    case FIELD_KEYWORD:
        json_add_text(json, key, field->keywords[*(const int *)place]);
        break;
    case FIELD_NUMBER:
        json_add_number(json, key, *(const double *)place);
        break;
    case FIELD_FIGURE:
    case FIELD_PERCENT:
    case FIELD_TIME:
        json_add_figure(json, key,
                        *(const double *)place * (field->type == FIELD_PERCENT ? 100 : 1));
        break;
    case FIELD_TIMES:
        list = json_add_array(json, key);
        for (int i = 0; i < ((const Figures *)place)->count; i++)
            json_add_figure(list, NULL, ((const Figures *)place)->items[i]);
        break;
    case FIELD_NAMES:
        json_add_names(json, key, *(const Names *)place);
        break;
    case FIELD_OBJECT:
    case FIELD_LIST:
        json_add_copy(json, key, *(const cJSON *const *)place);
        break;
    case FIELD_PART:
        fields_write(json_add_object(json, key), field->parts, place);
        break;
    }
}

/* An object counts as empty if its numbers are 0, whatever its texts. */
static bool is_empty(const cJSON *value)
{
    for (const cJSON *member = value->child; member; member = member->next) {
        if (cJSON_IsArray(value) || !is_empty(member))
            return false;
    }
    return !cJSON_IsTrue(value) && !(cJSON_IsNumber(value) && value->valuedouble != 0);
}

void fields_write(cJSON *json, const Field *table, const void *record)
{
    for (const Field *field = table; field->key; field++) {
        write_field(json, field, (const char *)record + field->offset);
        if (field->use == FIELD_SPARSE && is_empty(json_get(json, field->key)))
            cJSON_DeleteItemFromObjectCaseSensitive(json, field->key);
    }
}
