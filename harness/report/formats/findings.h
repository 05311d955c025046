/* The outcome of a comparison or a check, for people, pull requests and CI services. */
#ifndef HARNESS_REPORT_FORMATS_FINDINGS_H
#define HARNESS_REPORT_FORMATS_FINDINGS_H

#include "harness/io/json.h"
#include "harness/io/table.h"
#include "harness/judge/judgement.h"

typedef enum TextFormat {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_MARKDOWN,
    FORMAT_JUNIT,
} TextFormat;

typedef enum TestOutcome {
    TEST_PASSED,
    TEST_FAILED,
    TEST_ERROR,
    TEST_SKIPPED,
} TestOutcome;

typedef struct TestCase {
    const char *name;
    TestOutcome outcome;
    const char *message;
    double seconds;
} TestCase;

typedef struct Findings {
    Arena *arena;
    const char *title;
    const char *summary;
    Names notes;
    Table *tables; /* one without cells is not printed */
    int table_count;
    TestCase *tests;
    int test_count;
    cJSON *json;
    const char *lead; /* what a reader wants to know first; may be NULL */
} Findings;

/* With a test for each judgement, so that JUnit and the exit code agree; and empty JSON. */
Findings findings_of(const Judgements *judgements, const char *title);

void findings_add_table(Findings *findings, Table table);
void findings_add_test(Findings *findings, TestCase test);

/* "(1.046–1.059)", or that there is none. */
const char *ratio_interval_text(Arena *arena, Estimate ratio);

/* In any format but FORMAT_TEXT, which is laid out for the terminal. */
void findings_write(Text *out, const Findings *findings, TextFormat format);

/* On stdout. */
void findings_print(const Findings *findings, TextFormat format);

#endif
