/* Reads JSON into a cJSON tree. cJSON's own reader gives no place and no reason for an error, and
 * lets through duplicate keys, trailing text and 1e999; this one does neither. It also takes
 * comments and trailing commas. */
#ifndef HARNESS_IO_JSON_PARSE_H
#define HARNESS_IO_JSON_PARSE_H

#include "harness/io/problems.h"

#include <cJSON.h>

enum {
    JSON_MAX_DEPTH = 32,
    JSON_MAX_KEYS = 1000,
    JSON_MAX_VALUES = 5000000
};

/* A parsed text. The arena owns it all, and problems with its content go to `problems`. */
typedef struct Document {
    Arena *arena;
    Problems *problems;
    const char *path;
    const char *text;
    cJSON *root; /* NULL if the text is not JSON */
    bool flawed; /* the text has a mistake, so the root is good only for finding more */
    struct JsonPlace *places; /* where each value was written */
    int place_count;
} Document;

/* `text` is UTF-8 with \n line ends, and has to outlive the document. A mistake that leaves the
 * structure clear, such as a duplicate key, adds a problem and still gives a root. */
Document json_parse(Arena *arena, const char *path, const char *text, Problems *problems);
Document json_read(Arena *arena, const char *path, size_t limit_bytes, Problems *problems);

/* Add a problem at the file, line and column of a value, or of its key. They return false. */
bool json_problem(const Document *document, const cJSON *value, const char *format, ...)
    PRINTF_LIKE(3);
bool json_key_problem(const Document *document, const cJSON *value, const char *format, ...)
    PRINTF_LIKE(3);

#endif
