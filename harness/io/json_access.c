#include "harness/io/json.h"

#include <math.h>
#include <string.h>

const cJSON *json_get(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *json_get_text(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(json_get(object, key));
}

double json_get_number(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(json_get(object, key));
}

bool json_list_has(const cJSON *list, const char *text)
{
    const cJSON *item = list ? list->child : NULL;

    while (item && !text_equal(cJSON_GetStringValue(item), text))
        item = item->next;
    return item != NULL;
}

static const char *describe(const cJSON *value)
{
    if (cJSON_IsObject(value))
        return "an object";
    if (cJSON_IsArray(value))
        return "a list";
    if (cJSON_IsString(value))
        return "text";
    if (cJSON_IsNumber(value))
        return "a number";
    return cJSON_IsNull(value) ? "null" : "true or false";
}

/* How a message names a value: by its key, if it has one. */
static const char *value_name(const Document *document, const cJSON *value)
{
    return value->string ? arena_printf(document->arena, "\"%.80s\"", value->string) : "this value";
}

bool json_expect(const Document *document, const cJSON *value, JsonType type)
{
    static const struct {
        int bits;
        const char *name;
    } types[] = {
        [JSON_OBJECT] = {cJSON_Object, "an object"},
        [JSON_ARRAY] = {cJSON_Array, "a list"},
        [JSON_TEXT] = {cJSON_String, "text"},
        [JSON_NUMBER] = {cJSON_Number, "a number"},
        [JSON_BOOL] = {cJSON_True | cJSON_False, "true or false"},
    };

    /* The parser has reported an invalid value already. */
    if (!value || cJSON_IsInvalid(value))
        return false;
    if (value->type & types[type].bits)
        return true;

    json_problem(document, value, "%s must be %s, not %s", value_name(document, value),
                 types[type].name, describe(value));
    return false;
}

const cJSON *json_optional(const Document *document, const cJSON *object, const char *key,
                           JsonType type)
{
    const cJSON *value = json_get(object, key);
    return json_expect(document, value, type) ? value : NULL;
}

const cJSON *json_require(const Document *document, const cJSON *object, const char *key,
                          JsonType type)
{
    if (cJSON_IsObject(object) && !json_get(object, key))
        json_problem(document, object, "\"%s\" is missing", key);
    return json_optional(document, object, key, type);
}

const char *json_text(const Document *document, const cJSON *object, const char *key,
                      const char *fallback)
{
    const cJSON *value = json_optional(document, object, key, JSON_TEXT);
    return value ? value->valuestring : fallback;
}

double json_number(const Document *document, const cJSON *object, const char *key, double fallback)
{
    const cJSON *value = json_optional(document, object, key, JSON_NUMBER);
    return value ? value->valuedouble : fallback;
}

bool json_bool(const Document *document, const cJSON *object, const char *key, bool fallback)
{
    const cJSON *value = json_optional(document, object, key, JSON_BOOL);
    return value ? cJSON_IsTrue(value) : fallback;
}

const char *json_required_text(const Document *document, const cJSON *object, const char *key)
{
    const cJSON *value = json_require(document, object, key, JSON_TEXT);
    return value ? value->valuestring : "";
}

bool json_to_number(const Document *document, const cJSON *value, double min, double max,
                    double *number)
{
    if (cJSON_IsString(value)) {
        if (!text_to_number(value->valuestring, number))
            return json_problem(document, value, "%s must be a number, not \"%.80s\"",
                                value_name(document, value), value->valuestring);
    } else if (json_expect(document, value, JSON_NUMBER)) {
        *number = value->valuedouble;
    } else {
        return false;
    }

    *number += 0; /* -0 is 0 */
    if (*number < min || *number > max)
        return json_problem(document, value, "%s is %.15g, out of the range %.15g to %.15g",
                            value_name(document, value), *number, min, max);
    return true;
}

bool json_to_whole(const Document *document, const cJSON *value, double min, double max,
                   double *number)
{
    if (!json_to_number(document, value, min, max, number))
        return false;
    if (*number != floor(*number))
        return json_problem(document, value, "%s must be a whole number, not the fraction %.15g",
                            value_name(document, value), *number);
    return true;
}

/* The index of the keyword, or -1. */
static int find_keyword(const char *typed, const char *const *keywords)
{
    for (int i = 0; keywords[i]; i++) {
        if (text_is_keyword(typed, keywords[i]))
            return i;
    }
    return -1;
}

/* The keyword that was nearly typed, or else all of them. */
static const char *keyword_hint(Arena *arena, const char *typed, const char *const *keywords)
{
    Suggestion suggestion = {.typed = typed};
    Names all = {0};

    for (; *keywords; keywords++) {
        suggestion_offer(&suggestion, *keywords);
        names_append(arena, &all, *keywords);
    }
    return suggestion_hint(arena, &suggestion,
                           arena_printf(arena, "it is one of %s", names_join(arena, all, ", ")));
}

int json_keyword(const Document *document, const cJSON *value, const char *const *keywords,
                 int fallback)
{
    if (!json_expect(document, value, JSON_TEXT) || problems_full(document->problems))
        return fallback;

    const int index = find_keyword(value->valuestring, keywords);
    if (index >= 0)
        return index;

    json_problem(document, value, "unknown %s \"%.80s\"; %s",
                 value->string ? value->string : "value", value->valuestring,
                 keyword_hint(document->arena, value->valuestring, keywords));
    return fallback;
}

bool json_known_keys(const Document *document, const cJSON *object, const char *const *keys)
{
    if (!json_expect(document, object, JSON_OBJECT))
        return false;

    for (cJSON *member = object->child; member && !problems_full(document->problems);
         member = member->next) {
        const int index = find_keyword(member->string, keys);

        if (index < 0) {
            json_key_problem(document, member, "unknown key \"%.80s\"; %s", member->string,
                             keyword_hint(document->arena, member->string, keys));
        } else if (!text_equal(member->string, keys[index])) {
            if (json_get(object, keys[index]))
                json_key_problem(document, member, "duplicate key \"%s\"", keys[index]);

            /* What was typed is never shorter than the keyword that it matched. */
            memcpy(member->string, keys[index], strlen(keys[index]) + 1);
        }
    }
    return true;
}

Names names_read(const Document *document, const cJSON *object, const char *key)
{
    const cJSON *list = json_optional(document, object, key, JSON_ARRAY);
    const cJSON *item = NULL;
    Names names = {0};

    cJSON_ArrayForEach (item, list) {
        if (json_expect(document, item, JSON_TEXT))
            names_append(document->arena, &names, item->valuestring);
    }
    return names;
}
