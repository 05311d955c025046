#include "tests/unit/support.h"

#include "harness/report/run/quantity.h"
#include "harness/report/run/verdict.h"

enum {
    TURNS = 12
};

typedef struct {
    const Outline *outline;
    Part part;
    CaseResult *results;
} Fixture;

/* The sizes 1, 2, 4 and 8 with those times, measured in turns while the machine drifts by far
 * more than any verdict allows: only pairing can decide a claim on them. */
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
        CaseResult *result = &fixture.results[i];

        *result = (CaseResult){{.params = plan.cases[i].setup.params},
                               .clock = CLOCK_GPU,
                               .work = {"draws", 1000},
                               .processes = TURNS / 3,
                               .group = "one",
                               .samples = {1, TURNS, arena_alloc(&arena, TURNS, sizeof(Sample))}};
        for (int turn = 0; turn < TURNS; turn++) {
            const int process = turn / 3;
            const double drift = process % 2 ? 1.2 : 1 / 1.2;
            const double luck = pow(1.004, (process + i) % 4 - 1.5);
            Sample *sample = &result->samples.items[turn];

            sample->process = process;
            for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
                sample->ms[clock] = (result->median_ms[clock] = ms[i]) * drift * luck;
        }
        result->frame_ms = readings_time(samples_on_clock(&arena, &result->samples, CLOCK_GPU));
        fixture.part.cases[i] = &fixture.results[i];
    }
    return fixture;
}

static ClaimJudgement judge(const Fixture *fixture)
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
    assert_int_equal(verdict_on(ratio_claim, TIMES(10, 10.95, 1, 1)), CLAIM_INCONCLUSIVE);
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

    fixture.results[0].median_ms[CLOCK_WALL] *= 2;
    for (int turn = 0; turn < TURNS; turn++)
        fixture.results[0].samples.items[turn].ms[CLOCK_WALL] *= 2;
    assert_close(judge(&fixture).measured.value, 3, 1e-9);
    fixture.results[1].clock = CLOCK_WALL;
    assert_close(judge(&fixture).measured.value, 1.5, 1e-9);

    const double in_turns = judge(&fixture).measured.high;
    fixture.results[1].group = "another";
    assert_close(judge(&fixture).measured.value, 1.5, 1e-9);
    assert_true(judge(&fixture).measured.high > in_turns + 0.05);
}

static ClaimJudgement beside_published(double published)
{
    const Fixture fixture = measure(arena_printf(&arena,
                                                 "'claims': [{'id': 'c', 'faster': {'size': 1}, "
                                                 "'slower': {'size': 2}, 'published': %g}]",
                                                 published),
                                    TIMES(10, 30, 1, 1));
    return judge(&fixture);
}

TEST(the_size_of_an_effect_is_held_against_the_published_one)
{
    const Fixture fixture = measure(ratio_claim, TIMES(10, 30, 1, 1));

    assert_int_equal(judge(&fixture).magnitude, MAGNITUDE_NONE);
    assert_int_equal(beside_published(4.2).magnitude, MAGNITUDE_AS_PUBLISHED);
    assert_int_equal(beside_published(2.1).magnitude, MAGNITUDE_AS_PUBLISHED);
    assert_int_equal(beside_published(4.7).magnitude, MAGNITUDE_SMALLER);
    assert_int_equal(beside_published(1.9).magnitude, MAGNITUDE_LARGER);
    assert_int_equal(beside_published(4.5).magnitude, MAGNITUDE_UNCLEAR);
}

static Magnitude beside_small_effect(double slower_ms)
{
    const Fixture fixture = measure(
        "'claims': [{'id': 'c', 'faster': {'size': 1}, 'slower': {'size': 2}, 'published': 1.18}]",
        TIMES(10, slower_ms, 1, 1));
    return judge(&fixture).magnitude;
}

/* The band is from 1.086 to 1.392. */
TEST(a_small_effect_has_a_narrow_band)
{
    assert_int_equal(beside_small_effect(10.2), MAGNITUDE_SMALLER);
    assert_int_equal(beside_small_effect(11.5), MAGNITUDE_AS_PUBLISHED);
    assert_int_equal(beside_small_effect(13.3), MAGNITUDE_AS_PUBLISHED);
    assert_int_equal(beside_small_effect(15), MAGNITUDE_LARGER);
}

TEST(a_case_at_the_floor_or_blank_decides_nothing)
{
    const Fixture fixture = measure(ratio_claim, TIMES(10, 30, 1, 1));

    fixture.results[0].at_floor = true;
    assert_int_equal(judge(&fixture).verdict, CLAIM_INCONCLUSIVE);
    fixture.results[0].at_floor = false;
    fixture.results[1].blank = true;
    assert_int_equal(judge(&fixture).verdict, CLAIM_INCONCLUSIVE);
}

TEST(net_costs_are_compared_round_by_round)
{
    const Fixture fixture = measure("'baseline': {'size': 1}, 'claims': [{'id': 'c', 'value': "
                                    "'net_ns', 'faster': {'size': 2}, 'slower': {'size': 4}}]",
                                    TIMES(10, 20, 23, 1));

    assert_close(judge(&fixture).measured.value, 1.3, 1e-9);
    assert_int_equal(judge(&fixture).verdict, CLAIM_HOLDS);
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
        RUN(the_size_of_an_effect_is_held_against_the_published_one),
        RUN(a_small_effect_has_a_narrow_band),
        RUN(a_case_at_the_floor_or_blank_decides_nothing),
        RUN(net_costs_are_compared_round_by_round),
        RUN(shapes_get_the_documented_verdicts),
        RUN(a_shape_is_not_judged_on_some_of_its_cases),
        RUN(quantities_have_the_right_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
