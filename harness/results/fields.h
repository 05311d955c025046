/* Reads and writes a struct as a JSON object, from one table that names each field once. */
#ifndef HARNESS_RESULTS_FIELDS_H
#define HARNESS_RESULTS_FIELDS_H

#include "harness/io/json.h"
#include "harness/stats/summary.h"

typedef enum FieldType {
    FIELD_TEXT,    /* const char *; NULL is left out */
    FIELD_FLAG,    /* bool */
    FIELD_COUNT,   /* int, from 0 */
    FIELD_KEYWORD, /* an enum, as one of `keywords` */
    FIELD_NUMBER,  /* double, with all its digits */
    FIELD_FIGURE,  /* double, to 7 digits; NaN is null */
    FIELD_PERCENT, /* the same, written as a hundred times that */
    FIELD_TIME,    /* the same, above 0 and below a year of milliseconds */
    FIELD_TIMES,   /* Figures, of those */
    FIELD_NAMES,   /* Names */
    FIELD_OBJECT,  /* const cJSON *; NULL is left out */
    FIELD_LIST,    /* likewise */
    FIELD_PART,    /* an object, whose `parts` count their offsets from this field's */
} FieldType;

typedef enum FieldUse {
    FIELD_OPTIONAL, /* always written; an older file may lack it */
    FIELD_REQUIRED,
    FIELD_SPARSE, /* left out if it is 0, false or empty */
} FieldUse;

/* A table ends with one that has no key. */
typedef struct Field {
    const char *key;
    FieldType type;
    size_t offset;
    FieldUse use;
    double absent;           /* what a number is if the file lacks it */
    const char *absent_text; /* and a text */
    const char *const *keywords;
    const struct Field *parts;
} Field;

#define FIELD_OF(Record, member, kind) .type = FIELD_##kind, .offset = offsetof(Record, member)

/* `json` may be NULL. What is read belongs to the document; but with a `keeper`, all that is not
 * itself JSON belongs to that. */
void fields_read(const Document *document, const cJSON *json, const Field *table, void *record,
                 Arena *keeper);
void fields_write(cJSON *json, const Field *table, const void *record);

/* A time in milliseconds: a number above 0 and below a year. 1 after a problem. */
double time_read(const Document *document, const cJSON *value);

#endif
