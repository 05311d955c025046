#include "harness/input/scenario/params.h"
#include "harness/input/programs/command_words.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const Param stage_params[] = {
    {PARAM(Stage, width, PARAM_INT), .initial = 1024, .min = 16, .max = 16384,
     .help = "of the frame, in pixels"},
    {PARAM(Stage, height, PARAM_INT), .initial = 768, .min = 16, .max = 16384,
     .help = "of the frame, in pixels"},
    {0},
};

const Param name_param = {.name = "name",
                          .type = PARAM_NAME,
                          .help =
                              "stands for this entry of \"cases\" in ids, tables and selectors"};

const Workload *workload_find(Registry registry, const char *name)
{
    while (*registry && !text_is_keyword(name, (*registry)->name))
        registry++;
    return *registry;
}

const Param *param_at(const Workload *workload, int index)
{
    for (const Param *param = workload->params; param->name; param++) {
        if (index-- == 0)
            return param;
    }
    return workload->drawn_by == DRAWN_BY_WORKLOAD && index < COUNT_OF(stage_params) - 1
               ? &stage_params[index]
               : NULL;
}

bool param_is_family(const Param *param)
{
    return param->type == PARAM_DEFINES || param->type == PARAM_UNIFORMS ||
           param->type == PARAM_TEXTURES || param->type == PARAM_CHOICES ||
           param->type == PARAM_DATA;
}

bool param_is_file(const Param *param)
{
    return param->type == PARAM_SOURCE || param->type == PARAM_IMAGE ||
           param->type == PARAM_TEXTURES || param->type == PARAM_MESH ||
           param->type == PARAM_SHADERTOY || param->type == PARAM_TRACE ||
           param->type == PARAM_DATA;
}

bool param_takes_range(const Param *param)
{
    return param->type != PARAM_BOOL && param->type != PARAM_COMMAND && !param->choices &&
           !param_is_file(param);
}

const Param *param_find(const Workload *workload, const char *key)
{
    Arena scratch = {0};
    const char *dot = strchr(key, '.');
    const char *name = dot ? arena_printf(&scratch, "%.*s", (int)(dot - key), key) : key;
    const Param *param = NULL;

    for (int i = 0; (param = param_at(workload, i)); i++) {
        if (text_is_keyword(name, param->name) && param_is_family(param) == (dot != NULL))
            break;
    }
    arena_free(&scratch);
    return !param && text_is_keyword(key, name_param.name) ? &name_param : param;
}

const char **param_choice_names(Arena *arena, const Param *param)
{
    Names names = {0};

    for (const Choice *choice = param->choices; choice->name; choice++)
        names_append(arena, &names, choice->name);
    names_append(arena, &names, NULL);
    return names.items;
}

cJSON *param_default(Arena *arena, const Param *param)
{
    switch (param->type) {
    case PARAM_INT:
    case PARAM_REAL:
        return json_adopt(arena, cJSON_CreateNumber(param->initial));
    case PARAM_BOOL:
        return json_adopt(arena, cJSON_CreateBool(param->initial != 0));
    case PARAM_CHOICE:
        return json_adopt(arena, cJSON_CreateString(param->choices[(int)param->initial].name));
    default:
        return NULL;
    }
}

static char *trimmed(Arena *arena, const char *string)
{
    string += strspn(string, " \t");
    size_t length = strlen(string);
    while (length > 0 && strchr(" \t", string[length - 1]))
        length--;
    return arena_printf(arena, "%.*s", (int)length, string);
}

static void replace_string(char **string, const char *replacement)
{
    const size_t size_bytes = strlen(replacement) + 1;
    char *copy = memcpy(memory_alloc(size_bytes, 1), replacement, size_bytes);

    free(*string);
    *string = copy;
}

static const char *after_identifier(const char *name)
{
    if (!isalpha((unsigned char)*name) && *name != '_')
        return NULL;

    while (isalnum((unsigned char)*name) || *name == '_')
        name++;
    return name;
}

/* An identifier, which fields and indices may follow unless it is to be a macro's. */
static bool is_member_name(const char *name, bool of_macro)
{
    const char *at = after_identifier(name);

    while (!of_macro && at && (*at == '.' || *at == '[')) {
        const size_t digits = strspn(at + 1, "0123456789");

        if (*at == '.')
            at = after_identifier(at + 1);
        else
            at = digits > 0 && at[1 + digits] == ']' ? at + digits + 2 : NULL;
    }
    return at && !*at && strlen(name) <= MAX_MEMBER_NAME_BYTES;
}

static void report_unknown(const Document *document, const Workload *workload, const cJSON *member)
{
    Suggestion suggestion = {.typed = member->string};
    const Param *param = NULL;

    for (int i = 0; (param = param_at(workload, i)); i++)
        suggestion_offer(&suggestion, param_is_family(param)
                                          ? arena_printf(document->arena, "%s.NAME", param->name)
                                          : param->name);
    json_key_problem(
        document, member, "unknown key \"%.80s\" for the workload %s; %s", member->string,
        workload->name,
        suggestion_hint(document->arena, &suggestion,
                        arena_printf(document->arena, "`sm4bench list %s` has its parameters",
                                     workload->name)));
}

const Param *param_settle_key(const Document *document, const Workload *workload,
                              const cJSON *object, cJSON *member)
{
    const Param *param = param_find(workload, member->string);
    if (!param) {
        report_unknown(document, workload, member);
        return NULL;
    }

    const char *key = param->name;
    const char *dot = strchr(member->string, '.');
    if (dot) {
        const char *name = trimmed(document->arena, dot + 1);
        if (!is_member_name(name, param->type == PARAM_DEFINES)) {
            json_key_problem(document, member, "\"%.80s\" is not a GLSL identifier", name);
            return NULL;
        }
        key = arena_printf(document->arena, "%s.%s", param->name, name);
    }

    if (text_equal(key, member->string))
        return param;
    if (json_get(object, key)) {
        json_key_problem(document, member, "duplicate key \"%s\"", key);
        return NULL;
    }
    replace_string(&member->string, key);
    return param;
}

static void become(cJSON *value, int type, double number)
{
    free(value->valuestring);
    value->valuestring = NULL;
    value->type = type;
    cJSON_SetNumberHelper(value, number);
}

static bool settle_number(const Document *document, cJSON *value, bool whole, double min,
                          double max)
{
    double number = 0;

    if (!(whole ? json_to_whole : json_to_number)(document, value, min, max, &number))
        return false;
    become(value, cJSON_Number, number);
    return true;
}

static bool settle_bool(const Document *document, cJSON *value)
{
    const char *text = cJSON_GetStringValue(value);

    if (text && (text_is_keyword(text, "true") || text_is_keyword(text, "false")))
        become(value, text_is_keyword(text, "true") ? cJSON_True : cJSON_False, 0);
    return json_expect(document, value, JSON_BOOL);
}

static bool settle_choice(const Document *document, const Param *param, cJSON *value)
{
    /* An item of a list has no key, so it borrows one for the sake of the message. */
    char *const own_key = value->string;
    value->string = arena_text(document->arena, param->name);
    const int index = json_keyword(document, value, param_choice_names(document->arena, param), -1);
    value->string = own_key;

    if (index >= 0)
        replace_string(&value->valuestring, param->choices[index].name);
    return index >= 0;
}

static bool settle_text(const Document *document, const cJSON *value)
{
    if (!json_expect(document, value, JSON_TEXT))
        return false;
    if (strlen(value->valuestring) > MAX_VALUE_BYTES)
        return json_problem(document, value, "the text is longer than the limit of %d bytes",
                            MAX_VALUE_BYTES);
    return true;
}

/* GLSL tells 1 from 1.0 and JSON does not, so text stays text unless it reads back the same. */
static bool settle_define(const Document *document, cJSON *value)
{
    double number = 0;

    if (cJSON_IsNumber(value) || cJSON_IsBool(value))
        return true;
    if (!settle_text(document, value))
        return false;
    if (strpbrk(value->valuestring, "\r\n\\"))
        return json_problem(document, value, "a define must be one line, without a backslash");

    replace_string(&value->valuestring, trimmed(document->arena, value->valuestring));
    if (text_to_number(value->valuestring, &number) &&
        text_equal(value->valuestring, arena_printf(document->arena, "%.15g", number)))
        become(value, cJSON_Number, number);
    return true;
}

static bool settle_uniform(const Document *document, cJSON *value)
{
    if (!cJSON_IsArray(value))
        return cJSON_IsBool(value) || settle_number(document, value, false, -FLT_MAX, FLT_MAX);

    const int count = cJSON_GetArraySize(value);
    if (count < 1 || count > MEMBER_MAX_NUMBERS)
        return json_problem(document, value, "a uniform has 1 to %d numbers, not %d",
                            MEMBER_MAX_NUMBERS, count);

    bool valid = true;
    for (cJSON *item = value->child; item; item = item->next)
        valid &= settle_number(document, item, false, -FLT_MAX, FLT_MAX);
    return valid;
}

static bool settle_command(const Document *document, const cJSON *value)
{
    Names words = {0};

    if (!settle_text(document, value))
        return false;

    const char *fault = command_split(document->arena, value->valuestring, &words);
    return !fault || json_problem(document, value, "%s", fault);
}

bool param_settle_value(const Document *document, const Param *param, cJSON *value)
{
    switch (param->type) {
    case PARAM_INT:
    case PARAM_REAL:
        return settle_number(document, value, param->type == PARAM_INT, param->min, param->max);
    case PARAM_BOOL:
        return settle_bool(document, value);
    case PARAM_CHOICE:
    case PARAM_CHOICES:
        return settle_choice(document, param, value);
    case PARAM_DEFINES:
        return settle_define(document, value);
    case PARAM_COMMAND:
        return settle_command(document, value);
    case PARAM_UNIFORMS:
        return settle_uniform(document, value);
    default:
        return settle_text(document, value);
    }
}

bool params_settle(const Document *document, const Workload *workload, const cJSON *object)
{
    if (!json_expect(document, object, JSON_OBJECT))
        return false;
    if (cJSON_GetArraySize(object) > MAX_PARAMS_IN_OBJECT)
        return json_problem(document, object, "more parameters than the limit of %d",
                            MAX_PARAMS_IN_OBJECT);

    bool valid = !problems_full(document->problems);
    for (cJSON *member = object->child; member && !problems_full(document->problems);
         member = member->next) {
        const Param *param = param_settle_key(document, workload, object, member);
        valid &= param && param_settle_value(document, param, member);
    }
    return valid;
}

const char *param_value_text(Arena *arena, const cJSON *value)
{
    if (cJSON_IsString(value))
        return value->valuestring;
    if (cJSON_IsNumber(value))
        return arena_printf(arena, "%.15g", value->valuedouble);
    if (!cJSON_IsArray(value))
        return value ? json_compact(arena, value) : "";

    /* A comma would read as the end of the value. */
    Text text = {0};
    for (const cJSON *item = value->child; item; item = item->next)
        text_printf(&text, "%s%s", param_value_text(arena, item), item->next ? ":" : "");
    return text_finish(&text, arena);
}

bool params_match(const cJSON *params, const cJSON *selector)
{
    for (const cJSON *wanted = selector ? selector->child : NULL; wanted; wanted = wanted->next) {
        if (!cJSON_Compare(json_get(params, wanted->string), wanted, true))
            return false;
    }
    return true;
}

cJSON *params_merged(Arena *arena, const cJSON *base, const cJSON *overrides)
{
    cJSON *merged = json_object(arena);
    const cJSON *member = NULL;

    cJSON_ArrayForEach (member, base) {
        const cJSON *override = json_get(overrides, member->string);
        json_add_copy(merged, member->string, override ? override : member);
    }
    cJSON_ArrayForEach (member, overrides) {
        if (!json_get(base, member->string))
            json_add_copy(merged, member->string, member);
    }
    return merged;
}
