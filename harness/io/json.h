/* Typed access to a parsed document, and building JSON to write. */
#ifndef HARNESS_IO_JSON_H
#define HARNESS_IO_JSON_H

#include "harness/io/file.h"
#include "harness/io/json_parse.h"

typedef enum JsonType {
    JSON_OBJECT,
    JSON_ARRAY,
    JSON_TEXT,
    JSON_NUMBER,
    JSON_BOOL,
} JsonType;

/* The member with exactly this key, or NULL. `object` may be NULL. */
const cJSON *json_get(const cJSON *object, const char *key);

/* Its value; NULL or NaN if it is missing or has another type, which is no problem. */
const char *json_get_text(const cJSON *object, const char *key);
double json_get_number(const cJSON *object, const char *key);

/* Whether a list holds this text. `list` may be NULL. */
bool json_list_has(const cJSON *list, const char *text);

/* Whether a value has the type. Adds a problem if not, except for NULL: an absent value. */
bool json_expect(const Document *document, const cJSON *value, JsonType type);

/* The member if it has the type, else NULL. Only json_require minds that it is absent. */
const cJSON *json_optional(const Document *document, const cJSON *object, const char *key,
                           JsonType type);
const cJSON *json_require(const Document *document, const cJSON *object, const char *key,
                          JsonType type);

/* An optional member's value, or the fallback. Text belongs to the document. */
const char *json_text(const Document *document, const cJSON *object, const char *key,
                      const char *fallback);
double json_number(const Document *document, const cJSON *object, const char *key, double fallback);
bool json_bool(const Document *document, const cJSON *object, const char *key, bool fallback);

/* A required member's text; "" after a problem. */
const char *json_required_text(const Document *document, const cJSON *object, const char *key);

/* An optional list of text, whose strings belong to the document. */
Names names_read(const Document *document, const cJSON *object, const char *key);

/* For files that people type: a number, also as "256", within a range. False after a problem. */
bool json_to_number(const Document *document, const cJSON *value, double min, double max,
                    double *number);
bool json_to_whole(const Document *document, const cJSON *value, double min, double max,
                   double *number);

/* The index of a text value among keywords that end with NULL, whatever its case and the spaces
 * around it. `fallback` if the value is absent, or after a problem that suggests the nearest. */
int json_keyword(const Document *document, const cJSON *value, const char *const *keywords,
                 int fallback);

/* Respells an object's keys as the known ones, which end with NULL, and adds a problem for each
 * that is unknown or that repeats another. Returns whether `object` is an object. */
bool json_known_keys(const Document *document, const cJSON *object, const char *const *keys);

/* A tree just made by cJSON, an empty object, and a deep copy. The arena owns each. */
NEVER_NULL cJSON *json_adopt(Arena *arena, cJSON *value);
NEVER_NULL cJSON *json_object(Arena *arena);
NEVER_NULL cJSON *json_copy(Arena *arena, const cJSON *value);

/* Each adds a value to an object, or to an array if `key` is NULL. NULL text and NULL values are
 * left out. Text is made valid UTF-8. A figure keeps 7 significant digits; NaN becomes null. */
void json_add_text(cJSON *parent, const char *key, const char *text);
void json_add_number(cJSON *parent, const char *key, double number);
void json_add_figure(cJSON *parent, const char *key, double figure);
void json_add_bool(cJSON *parent, const char *key, bool value);
void json_add_copy(cJSON *parent, const char *key, const cJSON *value);
NEVER_NULL cJSON *json_add_object(cJSON *parent, const char *key);
NEVER_NULL cJSON *json_add_array(cJSON *parent, const char *key);
NEVER_NULL cJSON *json_add_names(cJSON *parent, const char *key, Names names);

/* What json_add_figure would write. */
double json_figure(double figure);

/* On one line, with no line end. */
NEVER_NULL char *json_compact(Arena *arena, const cJSON *value);

/* Indented, with a final line end. A container of plain values stays on one line. */
void json_format(Text *out, const cJSON *value);
void json_print(const cJSON *value);
bool json_write(const char *path, const cJSON *value, WriteMode mode, Problems *problems);

#endif
