/* A growing string, and small questions about strings. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* A zeroed Text is empty and ready. End it with text_free or text_finish. */
typedef struct Text {
    char *data;
    size_t length;
    size_t capacity;
} Text;

void text_add(Text *text, const char *string);
void text_add_char(Text *text, char character);
void text_add_bytes(Text *text, const void *bytes, size_t size_bytes);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);

/* The contents, terminated. Valid until the text next changes. */
NEVER_NULL const char *text_string(const Text *text);

/* Hands the contents to `arena` and leaves the text empty. */
NEVER_NULL char *text_finish(Text *text, Arena *arena);
void text_free(Text *text);

/* "1 case" or "2 cases", for a noun that takes an s. */
NEVER_NULL char *plural(Arena *arena, int count, const char *noun);

/* "1,234,567", for a count from 0. */
NEVER_NULL char *digits_grouped(Arena *arena, int64_t count);

/* NULL equals only NULL. */
bool text_equal(const char *first, const char *second);
bool text_starts_with(const char *string, const char *prefix);

/* Whether `typed` is `keyword`, but for ASCII case and white space around it. */
bool text_is_keyword(const char *typed, const char *keyword);

/* Reads a finite decimal number that fills the string, white space around it aside. */
bool text_to_number(const char *string, double *number);

/* `*` matches any run of characters, `/` too; `?` matches one; the rest match themselves. */
bool text_matches_glob(const char *string, const char *glob);

/* 64-bit FNV-1a. Start from HASH_START, or continue from an earlier result. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size_bytes);
uint64_t hash_text(uint64_t hash, const char *string);

/* Finds the known word nearest to a mistyped one. Set `typed`, then offer each candidate. */
typedef struct Suggestion {
    const char *typed;
    const char *nearest; /* NULL unless one was a near miss */
    int distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* 'did you mean "WORD"?' after a near miss, and `otherwise` without one. */
const char *suggestion_hint(Arena *arena, const Suggestion *suggestion, const char *otherwise);

#endif
