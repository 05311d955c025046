#include "harness/input/scenario/outline_parts.h"

#include <ctype.h>
#include <float.h>
#include <string.h>

const char *const published_keys[] = {"source", "value", "series", NULL};
const char *const series_keys[] = {"name", "points", NULL};
const char *const point_keys[] = {"at", "value", NULL};

static void add_keys(const Document *document, Names *swept, const cJSON *object)
{
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member;
         member = member->next) {
        if (swept->count < 2 * MAX_PARAMS_IN_OBJECT)
            names_add(document->arena, swept, member->string);
    }
}

static void read_series(const OutlineReader *reader, const cJSON *json, PublishedSeries *series)
{
    const Document *document = reader->document;
    const cJSON *points = json_require(document, json, "points", JSON_ARRAY);
    const cJSON *item = NULL;

    series->name = json_required_text(document, json, "name");
    cJSON_ArrayForEach (item, points) {
        PublishedPoint point = {0};
        if (!json_known_keys(document, item, point_keys))
            continue;

        point.at = read_selector(reader, json_require(document, item, "at", JSON_OBJECT));
        if (!json_get(item, "value"))
            json_problem(document, item, "\"value\" is missing");
        else if (json_to_number(document, json_get(item, "value"), 0, FLT_MAX, &point.value) &&
                 point.at)
            *ARENA_PUSH(document->arena, series->points, series->point_count) = point;
    }
}

static void read_published(const OutlineReader *reader, const cJSON *json)
{
    const Document *document = reader->document;
    Outline *outline = reader->outline;
    const cJSON *item = NULL;

    if (!json_known_keys(document, json, published_keys))
        return;

    const Quantity value = read_quantity(reader, json_get(json, "value"), QUANTITY_FPS);
    const cJSON *list = json_require(document, json, "series", JSON_ARRAY);

    outline->published_source = json_required_text(document, json, "source");
    cJSON_ArrayForEach (item, list) {
        if (!json_known_keys(document, item, series_keys))
            continue;

        PublishedSeries *series =
            ARENA_PUSH(document->arena, outline->published, outline->published_count);
        series->value = value;
        read_series(reader, item, series);
    }
}

/* A label for nothing would be dropped without a word. */
static void verify_label(const OutlineReader *reader, const cJSON *label)
{
    const char *key = arena_printf(reader->document->arena, "%.*s",
                                   (int)strcspn(label->string, "="), label->string);
    Suggestion suggestion = {.typed = key};
    bool known = param_find(reader->workload, key) || text_starts_with(key, "metric.") ||
                 text_starts_with(key, "pass.");

    for (const char *const *name = quantity_names; *name; name++)
        known |= text_is_keyword(key, *name);
    for (int i = 0; param_at(reader->workload, i); i++)
        suggestion_offer(&suggestion, param_at(reader->workload, i)->name);

    if (!known)
        json_key_problem(reader->document, label, "a label for the unknown key \"%.80s\"; %s", key,
                         suggestion_hint(reader->document->arena, &suggestion,
                                         "it is neither a parameter nor a quantity"));
}

static void read_lists(const OutlineReader *reader, const cJSON *root)
{
    const Document *document = reader->document;
    Outline *outline = reader->outline;
    const cJSON *differences = json_optional(document, root, "differences", JSON_ARRAY);
    const cJSON *item = NULL;

    cJSON_ArrayForEach (item, differences) {
        if (json_expect(document, item, JSON_TEXT))
            names_append(document->arena, &outline->differences, item->valuestring);
    }

    outline->labels = json_optional(document, root, "labels", JSON_OBJECT);
    cJSON_ArrayForEach (item, outline->labels) {
        if (json_expect(document, item, JSON_TEXT) && reader->workload)
            verify_label(reader, item);
    }

    outline->frames = json_optional(document, root, "frames", JSON_ARRAY);
    cJSON_ArrayForEach (item, outline->frames)
        read_selector(reader, item);
}

Outline outline_read(const Document *document, const Workload *workload, const cJSON *root)
{
    Outline outline = {.name = json_required_text(document, root, "name")};
    const OutlineReader reader = {document, workload, &outline};
    const cJSON *cases = json_get(root, "cases");
    const cJSON *item = NULL;

    outline.title = json_text(document, root, "title", outline.name);
    outline.description = json_text(document, root, "description", NULL);
    outline.source = json_text(document, root, "source", NULL);
    outline.baseline = read_selector(&reader, json_get(root, "baseline"));

    cJSON_ArrayForEach (item, cases) {
        if (json_get(item, name_param.name))
            names_add(document->arena, &outline.swept, name_param.name);
        else
            add_keys(document, &outline.swept, item);
    }
    add_keys(document, &outline.swept, json_get(root, "sweep"));
    outline.rival_key =
        names_contain(outline.swept, name_param.name) ? name_param.name : "technique";

    read_lists(&reader, root);
    read_layout(&reader, root);
    read_published(&reader, json_get(root, "published"));
    read_claims(&reader, root);
    return outline;
}

/* Labels are matched as keywords are: in any case, and with spaces around them. */
static const char *own_label(const Outline *outline, const char *key, const char *fallback)
{
    const cJSON *exact = json_get(outline->labels, key);
    const cJSON *label = NULL;

    if (cJSON_IsString(exact))
        return exact->valuestring;
    cJSON_ArrayForEach (label, outline->labels) {
        if (cJSON_IsString(label) && text_is_keyword(label->string, key))
            return label->valuestring;
    }
    return fallback;
}

static const char *find_label(const Outline *outline, const char *key, const char *fallback)
{
    const char *label = own_label(outline, key, fallback);
    return renamed(outline->renames, key, renamed(outline->renames, label, label));
}

const char *outline_key_label(const Outline *outline, const char *key)
{
    return find_label(outline, key, key);
}

const char *outline_key_heading(Arena *arena, const Outline *outline, const char *key)
{
    char *words = arena_text(arena, key);

    for (char *at = words; (at = strchr(at, '_'));)
        *at = ' ';
    *words = (char)toupper((unsigned char)*words);
    return find_label(outline, key, strchr(key, '.') ? key : words);
}

const char *outline_value_label(Arena *arena, const Outline *outline, const char *key,
                                const cJSON *value)
{
    const char *text = param_value_text(arena, value);
    const char *label = find_label(outline, arena_printf(arena, "%s=%s", key, text), text);

    return cJSON_IsString(value) ? renamed(outline->renames, text, label) : label;
}

const char *outline_describe(Arena *arena, const Outline *outline, const char *key,
                             const cJSON *value)
{
    const char *label = outline_value_label(arena, outline, key, value);
    const bool bare = !cJSON_IsString(value) && text_equal(label, param_value_text(arena, value));

    return bare ? arena_printf(arena, "%s %s", outline_key_label(outline, key), label) : label;
}
