#include "tests/unit/support.h"

#include "harness/report/quantity.h"
#include "harness/report/verdict.h"

enum {
    TURNS = 12
};

typedef struct {
    const Outline *outline;
    Part part;
    CaseResult *results;
} Fixture;

/* The sizes 1, 2, 4 and 8 with those times, measured in turns while the machine drifts. */
static Fixture measure(const char *members, const double *ms)
{
    const Plan plan = toy_plan(
        arena_printf(&arena, "{'workload': 'toy', 'sweep': {'size': [1, 2, 4, 8]}, %s}", members),
        NULL);
    Run *run = run_create(&arena, "run");
    Fixture fixture = {.part = {run, "run", arena_alloc(&arena, 4, sizeof(CaseResult *)), 4},
                       .results = arena_alloc(&arena, 4, sizeof(CaseResult))};

    assert_string_equal(take_problems(), "");

    /* As a report reads it, from the scenario that the run has stored. */
    const Document *stored = &plan.cases->scenario->document;
    Outline *outline = arena_alloc(&arena, 1, sizeof *outline);
    *outline = outline_read(stored, NULL, stored->root);
    fixture.outline = outline;
    run->environment.cpu_ghz = 3;

    for (int i = 0; i < 4; i++) {
        double *samples = arena_alloc(&arena, TURNS, sizeof *samples);
        for (int turn = 0; turn < TURNS; turn++)
            samples[turn] = ms[i] * (1 + 0.004 * (turn % 3 - 1));

        fixture.results[i] = (CaseResult){{.params = plan.cases[i].setup.params},
                                          .clock = CLOCK_GPU,
                                          .frame_ms = estimate_median(samples, TURNS),
                                          .work = {"draws", 1000},
                                          .heat = "one",
                                          .samples = {1, TURNS, {samples, samples, samples}}};
        fixture.part.cases[i] = &fixture.results[i];
    }
    return fixture;
}

static Judgement judge(const Fixture *fixture)
{
    return claim_judge(&arena, fixture->outline, fixture->outline->claims, &fixture->part);
}

static const char ratio_claim[] =
    "'claims': [{'id': 'c', 'faster': {'size': 1}, 'slower': {'size': 2}}]";

static ClaimVerdict verdict_on(const char *members, const double *ms)
{
    const Fixture fixture = measure(members, ms);
    return judge(&fixture).verdict;
}

#define TIMES(...) ((const double[]){__VA_ARGS__})

TEST(ratios_get_the_documented_verdicts)
{
    assert_int_equal(verdict_on(ratio_claim, TIMES(10, 12, 1, 1)), CLAIM_HOLDS);
    assert_int_equal(verdict_on(ratio_claim, TIMES(12, 10, 1, 1)), CLAIM_REVERSED);
    assert_int_equal(verdict_on(ratio_claim, TIMES(10, 10.1, 1, 1)), CLAIM_NO_DIFFERENCE);
    assert_int_equal(verdict_on(ratio_claim, TIMES(10, 10.9, 1, 1)), CLAIM_INCONCLUSIVE);
}

TEST(a_case_that_failed_or_is_missing_decides_nothing)
{
    Fixture fixture = measure(ratio_claim, TIMES(10, 30, 1, 1));

    assert_close(judge(&fixture).measured.value, 3, 1e-9);
    fixture.results[1].status = STATUS_WRONG;
    assert_int_equal(judge(&fixture).verdict, CLAIM_INCONCLUSIVE);
    assert_true(isnan(judge(&fixture).measured.value));
    fixture.part.case_count = 1;
    assert_contains(judge(&fixture).note, "not measured");
}

TEST(different_clocks_mean_the_wall_clock_for_both)
{
    Fixture fixture = measure(ratio_claim, TIMES(10, 30, 20, 1));

    fixture.results[0].samples.ms[CLOCK_WALL] = fixture.results[2].samples.ms[CLOCK_WALL];
    assert_close(judge(&fixture).measured.value, 3, 1e-9);
    fixture.results[1].clock = CLOCK_WALL;
    assert_close(judge(&fixture).measured.value, 1.5, 1e-9);

    const double in_turns = judge(&fixture).measured.high;
    fixture.results[1].heat = "another";
    assert_close(judge(&fixture).measured.value, 1.5, 1e-9);
    assert_true(judge(&fixture).measured.high > in_turns + 0.05);
}

static const char *shape(const char *name)
{
    return arena_printf(&arena, "'claims': [{'id': 'c', 'shape': '%s', 'over': 'size'}]", name);
}

TEST(shapes_get_the_documented_verdicts)
{
    assert_int_equal(verdict_on(shape("linear"), TIMES(3, 4, 6, 10)), CLAIM_HOLDS);
    assert_int_equal(verdict_on(shape("linear"), TIMES(1, 4, 16, 64)), CLAIM_DOES_NOT_HOLD);
    assert_int_equal(verdict_on(shape("linear"), TIMES(10, 9, 7, 3)), CLAIM_INCONCLUSIVE);
    assert_int_equal(verdict_on(shape("linear"), TIMES(5, 5, 5, 5)), CLAIM_INCONCLUSIVE);
    assert_int_equal(verdict_on(shape("flat"), TIMES(5, 5.1, 5, 5.2)), CLAIM_HOLDS);
    assert_int_equal(verdict_on(shape("flat"), TIMES(5, 5, 7, 5)), CLAIM_DOES_NOT_HOLD);
    assert_int_equal(verdict_on(shape("flat"), TIMES(5, 5, 5.75, 5)), CLAIM_INCONCLUSIVE);
    assert_int_equal(verdict_on(shape("no-cliff"), TIMES(1, 1, 2, 4.5)), CLAIM_HOLDS);
    assert_int_equal(verdict_on(shape("no-cliff"), TIMES(1, 2, 9, 18)), CLAIM_DOES_NOT_HOLD);
}

TEST(a_shape_is_not_judged_on_some_of_its_cases)
{
    Fixture fixture = measure(shape("linear"), TIMES(1, 2, 4, 80));

    fixture.part.case_count = 3;
    assert_int_equal(judge(&fixture).verdict, CLAIM_INCONCLUSIVE);
}

TEST(quantities_have_the_right_units)
{
    const Fixture fixture = measure("'baseline': {'size': 1}", TIMES(2, 5, 1, 1));
    static const double expected[] = {
        [QUANTITY_FPS] = 200, [QUANTITY_FRAME_MS] = 5,  [QUANTITY_RATE] = 0.2,
        [QUANTITY_NS] = 5000, [QUANTITY_NET_NS] = 3000, [QUANTITY_NET_CYCLES] = 9000,
    };

    for (int kind = 0; kind < COUNT_OF(expected); kind++) {
        const Estimate figure =
            quantity_of(fixture.outline, &fixture.part, &fixture.results[1], (Quantity){kind});
        assert_close(figure.value, expected[kind], 1e-6);
        assert_true(figure.low < figure.value && figure.value < figure.high);
    }
    assert_close(quantity_of(fixture.outline, &fixture.part, &fixture.results[0],
                             (Quantity){QUANTITY_NET_NS})
                     .value,
                 2000, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(ratios_get_the_documented_verdicts),
        RUN(a_case_that_failed_or_is_missing_decides_nothing),
        RUN(different_clocks_mean_the_wall_clock_for_both),
        RUN(shapes_get_the_documented_verdicts),
        RUN(a_shape_is_not_judged_on_some_of_its_cases),
        RUN(quantities_have_the_right_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
