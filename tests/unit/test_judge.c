/* The judge, on evidence with known answers. */
#include "tests/unit/support.h"

#include "harness/engine/screening/paired.h"

/* Fresh values of that interval, at a threshold of 2%. */
static TimeEvidence evidence_between(double low, double high)
{
    const Summary fresh = summary_from_interval((Estimate){sqrt(low * high), low, high}, 10);
    return (TimeEvidence){0.02, summary_one, .fresh = fresh, .screened = summary_none,
                          .reading = fresh.center};
}

static Verdict verdict_between(double low, double high)
{
    const TimeEvidence evidence = evidence_between(low, high);
    return judge_case(&evidence, 1).verdict;
}

TEST(a_change_needs_its_whole_interval_beyond_the_threshold)
{
    assert_int_equal(verdict_between(1.021, 1.08), VERDICT_SLOWER);
    assert_int_equal(verdict_between(1.019, 1.08), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_between(0.8, 0.98), VERDICT_FASTER);
    assert_int_equal(verdict_between(1.005, 1.015), VERDICT_SAME);
    assert_int_equal(verdict_between(1.01, 1.01), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_between(0.55, 9.0), VERDICT_NONE);
    assert_int_equal(verdict_between(NAN, NAN), VERDICT_NONE);

    TimeEvidence at_floor = evidence_between(0.999, 1.001);
    at_floor.at_floor = true;
    assert_int_equal(judge_case(&at_floor, 1).verdict, VERDICT_INCONCLUSIVE);
}

static ExitCode exit_code_of(Judgement one, Judgement other)
{
    return judgements_exit_code(&(Judgements){.items = (Judgement[]){one, other}, .count = 2});
}

TEST(a_case_that_nothing_has_judged_fails_the_check)
{
    const Judgement same = {.verdict = VERDICT_SAME};

    assert_int_equal(exit_code_of(same, (Judgement){0}), EXIT_CASE_FAILED);
    assert_int_equal(exit_code_of(same, not_judged("", REASON_MUTED, "")), EXIT_FINE);
    assert_int_equal(exit_code_of((Judgement){0}, (Judgement){.verdict = VERDICT_SLOWER}),
                     EXIT_REGRESSION);
}

/* A suspect whose 40 screened pairs read 1.2, and whose fresh ones lie `spread` about 1. */
static Judgement after_fresh_pairs(int fresh, double spread)
{
    double logs[50];
    PairedCase paired = {summary_one,
                         0.02,
                         .logs = logs,
                         .count = 40 + fresh,
                         .screened = 40,
                         .fresh = fresh,
                         .suspected = VERDICT_SLOWER};

    for (int i = 0; i < paired.count; i++)
        logs[i] = (i < 40 ? log(1.2) : 0) + (i % 2 ? spread : -spread);
    paired_judge(&paired, 1);
    return paired.judgement;
}

TEST(the_pairs_that_chose_a_suspect_never_judge_it)
{
    assert_int_equal(after_fresh_pairs(6, 0.001).verdict, VERDICT_SAME);
    assert_close(after_fresh_pairs(6, 0.001).ratio.value, 1, 1e-9);
    assert_int_equal(after_fresh_pairs(6, 0.05).verdict, VERDICT_INCONCLUSIVE);

    for (int fresh = 0; fresh < FEWEST_FRESH; fresh++) {
        const Judgement judgement = after_fresh_pairs(fresh, 0.05);
        assert_true(judgement_is(&judgement, REASON_UNCONFIRMED));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(a_change_needs_its_whole_interval_beyond_the_threshold),
        RUN(a_case_that_nothing_has_judged_fails_the_check),
        RUN(the_pairs_that_chose_a_suspect_never_judge_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
