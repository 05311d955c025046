#include "harness/io/json.h"

#include "harness/io/unicode.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static cJSON *made(cJSON *value)
{
    if (!value)
        memory_exhausted();
    return value;
}

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

cJSON *json_adopt(Arena *arena, cJSON *value)
{
    arena_adopt(arena, made(value), delete_tree);
    return value;
}

cJSON *json_object(Arena *arena)
{
    return json_adopt(arena, cJSON_CreateObject());
}

cJSON *json_copy(Arena *arena, const cJSON *value)
{
    return json_adopt(arena, cJSON_Duplicate(value, true));
}

static cJSON *add(cJSON *parent, const char *key, cJSON *value)
{
    if (!(key ? cJSON_AddItemToObject(parent, key, made(value))
              : cJSON_AddItemToArray(parent, made(value))))
        memory_exhausted();
    return value;
}

void json_add_text(cJSON *parent, const char *key, const char *text)
{
    Arena scratch = {0};

    if (text)
        add(parent, key, cJSON_CreateString(utf8_repaired(&scratch, text)));
    arena_free(&scratch);
}

void json_add_number(cJSON *parent, const char *key, double number)
{
    add(parent, key, isfinite(number) ? cJSON_CreateNumber(number) : cJSON_CreateNull());
}

double json_figure(double figure)
{
    char digits[32];

    snprintf(digits, sizeof digits, "%.7g", figure);
    return strtod(digits, NULL);
}

void json_add_figure(cJSON *parent, const char *key, double figure)
{
    json_add_number(parent, key, json_figure(figure));
}

void json_add_bool(cJSON *parent, const char *key, bool value)
{
    add(parent, key, cJSON_CreateBool(value));
}

void json_add_copy(cJSON *parent, const char *key, const cJSON *value)
{
    if (value)
        add(parent, key, cJSON_Duplicate(value, true));
}

cJSON *json_add_object(cJSON *parent, const char *key)
{
    return add(parent, key, cJSON_CreateObject());
}

cJSON *json_add_array(cJSON *parent, const char *key)
{
    return add(parent, key, cJSON_CreateArray());
}

cJSON *json_add_names(cJSON *parent, const char *key, Names names)
{
    cJSON *list = json_add_array(parent, key);

    for (int i = 0; i < names.count; i++)
        json_add_text(list, NULL, names.items[i]);
    return list;
}

char *json_compact(Arena *arena, const cJSON *value)
{
    char *text = cJSON_PrintUnformatted(value);
    if (!text)
        memory_exhausted();

    arena_adopt(arena, text, free);
    return text;
}

static bool holds_containers(const cJSON *value)
{
    for (const cJSON *child = value->child; child; child = child->next) {
        if (child->child)
            return true;
    }
    return false;
}

static void format_value(Text *out, const cJSON *value, int depth)
{
    Arena scratch = {0};

    if (!value->child) {
        text_add(out, json_compact(&scratch, value));
        arena_free(&scratch);
        return;
    }

    const bool object = cJSON_IsObject(value);
    const bool spread = depth == 0 || holds_containers(value);

    text_add_char(out, object ? '{' : '[');
    for (const cJSON *child = value->child; child; child = child->next) {
        if (spread)
            text_printf(out, "\n%*s", 2 * depth + 2, "");
        if (object)
            text_printf(out, "%s: ",
                        json_compact(&scratch,
                                     &(cJSON){.type = cJSON_String, .valuestring = child->string}));

        format_value(out, child, depth + 1);
        if (child->next)
            text_add(out, spread ? "," : ", ");
    }
    if (spread)
        text_printf(out, "\n%*s", 2 * depth, "");
    text_add_char(out, object ? '}' : ']');
    arena_free(&scratch);
}

void json_format(Text *out, const cJSON *value)
{
    format_value(out, value, 0);
    text_add_char(out, '\n');
}

void json_print(const cJSON *value)
{
    Text text = {0};

    json_format(&text, value);
    fputs(text_string(&text), stdout);
    text_free(&text);
}

bool json_write(const char *path, const cJSON *value, WriteMode mode, Problems *problems)
{
    Text text = {0};

    json_format(&text, value);
    const bool written = file_write(path, text.data, text.length, mode, problems);
    text_free(&text);
    return written;
}
