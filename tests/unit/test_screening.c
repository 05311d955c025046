/* How ab spends its budget and what it finds, on made-up workers. */
#include "tests/unit/made_up_suite.h"
#include "tests/unit/support.h"

#include "harness/engine/screening/sensitivity.h"

#include <stdio.h>

static int count_of(const Screening *screening, Verdict verdict)
{
    int count = 0;

    for (int i = 0; i < screening->count; i++)
        count += screening->cases[i].judgement.verdict == verdict;
    return count;
}

/* Of `count` cases from `first` on. */
static Judgement mean_of_cases(const Screening *screening, int first, int count, int among)
{
    TimeEvidence evidence[CASES];

    for (int i = 0; i < count; i++)
        evidence[i] = paired_evidence(&screening->cases[first + i]);
    return judge_mean(evidence, count, screening->cases->threshold, among);
}

static Verdict overall_of(const Screening *screening)
{
    return mean_of_cases(screening, 0, screening->count, 1).verdict;
}

/* For that, ab exits 3. */
static bool any_is_unconfirmed(const Screening *screening)
{
    FOR_EACH (const PairedCase, paired, screening->cases, screening->count) {
        if (judgement_lacks_evidence(&paired->judgement))
            return true;
    }
    return false;
}

/* In the cases, their mean, or that of one of 25 scenarios of 2 to 14 cases. */
static bool has_alarm(const Screening *screening)
{
    bool alarm = any_is_unconfirmed(screening) ||
                 count_of(screening, VERDICT_SLOWER) + count_of(screening, VERDICT_FASTER) > 0 ||
                 verdict_is_change(overall_of(screening));

    for (int first = 0, size = 2; first + size <= screening->count;
         first += size, size = size < 14 ? size + 1 : 2)
        alarm |= verdict_is_change(mean_of_cases(screening, first, size, 25).verdict);
    return alarm;
}

TEST(an_unchanged_suite_raises_no_alarm)
{
    int alarms = 0;

    for (int trial = 0; trial < trials(400); trial++) {
        Suite suite = suite_of(trial, 1);
        Screening screening = screening_of(&suite, CASES, 0.02);

        screening_run(&screening);
        alarms += has_alarm(&screening);
        assert_true(suite.pairs <= PAIRS);
        arena_free(&arena);
    }
    assert_true(report("unchanged runs with an alarm", alarms, trials(400)) <= 0.02);
}

/* With no threshold to shield them, only the correction for many cases holds the alarms down. */
TEST(many_suspects_raise_no_more_alarms_than_one)
{
    for (int fixed_pairs = 0; fixed_pairs <= 12; fixed_pairs += 12) {
        int alarms = 0;

        for (int trial = 0; trial < trials(100); trial++) {
            Suite suite = suite_of(trial, 1);
            Screening screening = screening_of(&suite, CASES, 0);

            set_truths(&suite, 1, 0);
            screening.rules.precision = 0.02;
            screening.rules.fixed_pairs = fixed_pairs;
            screening_run(&screening);
            alarms += count_of(&screening, VERDICT_SLOWER) > 0;
            arena_free(&arena);
        }
        assert_true(report("runs with an alarm at no threshold", alarms, trials(100)) <= 0.08);
    }
}

static double share_found(double slowdown, int count, bool uneven_costs)
{
    int found = 0;

    for (int trial = 0; trial < count; trial++) {
        Suite suite = suite_of(1000 + trial, 1);
        Screening screening = screening_of(&suite, CASES, 0.02);

        for (int i = 0; uneven_costs && i < CASES; i++)
            suite.costs[i] = (i + trial) % 10 ? 0.5 : 5.5;
        suite.truths[7] += log1p(slowdown);
        screening_run(&screening);
        found += screening.cases[7].judgement.verdict == VERDICT_SLOWER;
        assert_true(screening.spent <= PAIRS);
        arena_free(&arena);
    }
    printf("%+g%%, ", 100 * slowdown);
    return report(uneven_costs ? "found at uneven costs" : "found", found, count);
}

TEST(one_slower_case_is_found)
{
    assert_true(share_found(0.05, trials(200), false) >= 0.95);
    assert_true(share_found(0.03, trials(200), false) >= 0.75);
    assert_true(share_found(0.05, trials(100), true) >= 0.9);
}

TEST(a_small_cost_in_every_case_shows_overall)
{
    int found = 0;
    int covered = 0;

    for (int trial = 0; trial < trials(200); trial++) {
        Suite suite = suite_of(2000 + trial, 1.01);
        Screening screening = screening_of(&suite, CASES, 0.005);

        screening_run(&screening);
        const Estimate mean = mean_of_cases(&screening, 0, CASES, 1).ratio;
        const double truth = exp(mean_of(suite.truths, CASES));
        found += overall_of(&screening) == VERDICT_SLOWER;
        covered += mean.low <= truth && truth <= mean.high;
        arena_free(&arena);
    }
    assert_true(report("+1% in all cases, found", found, trials(200)) >= 0.95);
    assert_true(report("overall intervals that hold", covered, trials(200)) >= 0.91);
}

TEST(a_hundred_changes_are_named_in_both_directions)
{
    int named = 0;
    int misnamed = 0;

    for (int trial = 0; trial < trials(20); trial++) {
        Suite suite = suite_of(3000 + trial, 1);
        Screening screening = screening_of(&suite, CASES, 0.02);

        for (int i = 0; i < 100; i++)
            suite.truths[i] = (i % 3 ? -1 : 1) * log(random_between(&suite.random, 1.1f, 1.5f));
        screening_run(&screening);
        for (int i = 0; i < CASES; i++) {
            const Verdict verdict = screening.cases[i].judgement.verdict;
            const bool right = i < 100 && verdict == (i % 3 ? VERDICT_FASTER : VERDICT_SLOWER);
            named += right;
            misnamed += verdict_is_change(verdict) && !right;
        }
        arena_free(&arena);
    }
    assert_true(report("changes of 10% to 50% named", named, 100 * trials(20)) >= 0.95);
    assert_true(report("other cases named", misnamed, 100 * trials(20)) <= 0.002);
}

TEST(no_plain_suspect_is_starved_by_another)
{
    Suite suite = suite_of(7, 1);
    Screening screening = screening_of(&suite, CASES, 0.02);

    for (int i = 0; i < 30; i++)
        suite.truths[i] = log(1.06);
    screening.rules.budget = 700;
    screening.rules.may_grow = true;
    screening_run(&screening);
    for (int i = 0; i < CASES; i++)
        assert_true(!verdict_is_change(screening.cases[i].suspected) ||
                    screening.cases[i].fresh >= 6);
    assert_true(count_of(&screening, VERDICT_SLOWER) > 0);
    arena_free(&arena);
}

TEST(one_case_gets_the_precision_that_was_asked_with_an_honest_interval)
{
    int covered = 0;
    int pairs = 0;

    for (int trial = 0; trial < trials(1000); trial++) {
        Suite suite = suite_of(4000 + trial, 1.1);
        Screening screening = screening_of(&suite, 1, 0.02);

        screening.rules.precision = 0.02;
        screening_run(&screening);
        covered += log(screening.cases->judgement.ratio.low) <= suite.truths[0] &&
                   suite.truths[0] <= log(screening.cases->judgement.ratio.high);
        pairs += suite.pairs;
        arena_free(&arena);
    }
    assert_true(report("intervals that hold", covered, trials(1000)) >= 0.93);
    assert_true(report("pairs spent", pairs, PAIRS * trials(1000)) < 0.05);
}

TEST(a_budget_that_is_too_small_is_named_early_or_raised)
{
    Suite suite = suite_of(1, 1);
    Screening screening = screening_of(&suite, CASES, 0.02);

    screening.rules.budget = 150;
    screening_run(&screening);
    assert_int_equal(suite.events[SCREENING_LACKS_BUDGET], 1);
    assert_true(suite.pairs_before_warning <= 20 && suite.pairs <= 151);

    suite = suite_of(1, 1);
    screening = screening_of(&suite, CASES, 0.02);
    screening.rules.budget = 150;
    screening.rules.may_grow = true;
    screening_run(&screening);
    assert_true(suite.events[SCREENING_GREW_BUDGET] == 1 && !suite.events[SCREENING_LACKS_BUDGET]);
    for (int i = 0; i < CASES; i++)
        assert_true(screening.cases[i].screened >= 2);
    arena_free(&arena);
}

TEST(what_a_run_could_have_seen_is_what_it_would_find)
{
    Suite suite = suite_of(5, 1);
    Screening screening = screening_of(&suite, CASES, 0.02);

    screening_run(&screening);
    const double slowdown = sensitivity_of(&screening);
    assert_true(share_found(slowdown, trials(50), false) >= 0.85);
    assert_true(share_found(slowdown - 0.02, trials(50), false) < 0.9);
    arena_free(&arena);
}

TEST(a_slower_case_is_found_with_the_pairs_that_a_real_budget_buys)
{
    int found = 0;
    int alarms = 0;

    for (int trial = 0; trial < trials(100); trial++) {
        Suite suite = suite_like_sm4(trial);
        Screening screening = screening_of(&suite, CASES, 0.02);

        suite.truths[trial % 10] += log(1.05);
        screening_run(&screening);

        const bool named = screening.cases[trial % 10].judgement.verdict == VERDICT_SLOWER;
        found += named;
        alarms +=
            count_of(&screening, VERDICT_SLOWER) + count_of(&screening, VERDICT_FASTER) > named;
        assert_true(screening.spent <= suite.budget);
        arena_free(&arena);
    }
    assert_true(report("+5% in a suite like sm4, found", found, trials(100)) >= 0.75);
    assert_true(report("and another case named", alarms, trials(100)) <= 0.02);
}

static PairReading first_is_a_stray(void *context, int index)
{
    int *taken = context;
    const double wobble = taken[index]++ % 2 ? 0.01 : -0.01;

    return (PairReading){PAIR_MEASURED, index == 3 && taken[index] == 1 ? 0.3 : wobble, 1};
}

TEST(a_stray_pair_is_outvoted_and_is_not_the_figure_of_its_case)
{
    Suite suite = suite_of(1, 1);
    Screening screening = screening_of(&suite, 20, 0.02);
    int taken[20] = {0};

    screening.source = (PairSource){taken, first_is_a_stray};
    screening.rules.budget = 80;
    screening_run(&screening);

    const PairedCase *paired = &screening.cases[3];
    assert_true(paired->screened == 2 && paired->count > 2 && paired->fresh == 0);
    assert_true(paired->judgement.ratio.value < 1.02 && paired->judgement.ratio.high > 1.3);
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(an_unchanged_suite_raises_no_alarm),
        RUN(many_suspects_raise_no_more_alarms_than_one),
        RUN(one_slower_case_is_found),
        RUN(a_small_cost_in_every_case_shows_overall),
        RUN(a_hundred_changes_are_named_in_both_directions),
        RUN(no_plain_suspect_is_starved_by_another),
        RUN(one_case_gets_the_precision_that_was_asked_with_an_honest_interval),
        RUN(a_budget_that_is_too_small_is_named_early_or_raised),
        RUN(what_a_run_could_have_seen_is_what_it_would_find),
        RUN(a_slower_case_is_found_with_the_pairs_that_a_real_budget_buys),
        RUN(a_stray_pair_is_outvoted_and_is_not_the_figure_of_its_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
