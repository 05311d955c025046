/* What the unit tests share. */
#ifndef TESTS_UNIT_SUPPORT_H
#define TESTS_UNIT_SUPPORT_H

#include "base/random.h"
#include "harness/input/scenario/plan.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* Both are emptied after each test. */
extern Arena arena;
extern Problems problems;

int clean_up(void **state);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN(name) cmocka_unit_test_teardown(name, clean_up)

#define assert_close(actual, expected, tolerance) assert_true(is_close(actual, expected, tolerance))
#define assert_contains(text, part) assert_true(has_part(text, part))
bool is_close(double actual, double expected, double tolerance);
bool has_part(const char *text, const char *part);

/* The problems so far, as text. The list is emptied. */
const char *take_problems(void);

/* `text` with ' for ", so that JSON can be written in C. */
char *requoted(const char *text);

/* Text of awkward characters; with `valid` false, also of bytes that are not UTF-8. */
const char *random_text(Random *random, bool valid);

/* Plans a scenario, given with ' for ", for the GL-free workload "toy". */
extern const Workload *const toy_registry[];
Plan toy_plan(const char *text, const Selection *selection);

#endif
