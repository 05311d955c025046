/* What a history with a reference finds, on made-up workers. */
#include "tests/unit/made_up_suite.h"
#include "tests/unit/support.h"

#include "harness/history/trend.h"

enum {
    NIGHTS = 40
};

static History history_of(void)
{
    History history = {&arena, arena_alloc(&arena, NIGHTS, sizeof(Night)),
                       0,      arena_alloc(&arena, CASES, sizeof(TimeSeries)),
                       CASES,  {.arena = &arena}};

    for (int i = 0; i < CASES; i++) {
        const char *id = arena_printf(&arena, "s/n=%d", i);

        map_claim(&history.first_of_id, id, i);
        history.series[i] = (TimeSeries){
            .name = id,
            .device = "device",
            .identity = {id},
            .reference = "reference",
            .values = arena_alloc(&arena, NIGHTS, sizeof(double)),
            .ratios = arena_alloc(&arena, NIGHTS, sizeof(ReferenceRatio)),
            .nights = arena_alloc(&arena, NIGHTS, sizeof(int)),
            .next_of_id = -1,
            .accepted_through = -1,
        };
    }
    return history;
}

/* Measures with the baselines of `before`, which is NULL on the first night, and checks. */
static Trends add_night(History *history, Suite *suite, const Trends *before)
{
    Screening screening = screening_of(suite, CASES, 0.02);
    const int night = history->night_count++;

    screening.rules.every_ratio = false;
    for (int i = 0; i < CASES; i++) {
        const Trend *trend = before ? &before->items[i] : NULL;
        PairedCase *paired = &screening.cases[trend ? trend->series - history->series : i];

        paired->usual = trend ? trend->baseline : summary_none;
        paired->in_history = true;
        paired->stands_slower = trend && trend->first_bad;
    }

    /* The run itself gives each case its first pair, whatever the budget. */
    for (int i = 0; i < CASES; i++) {
        const PairReading first = suite_measure(suite, i);
        PairedCase *paired = &screening.cases[i];

        *ARENA_PUSH(&arena, paired->logs, paired->count) = first.log_ratio;
        paired->screened = 1;
        paired->cost = first.cost;
        screening.spent += first.cost;
    }
    screening_run(&screening);

    history->nights[night] = (Night){
        .id = "night", .date = "date", .day = night, .device = "device", .reference = "reference"};
    for (int i = 0; i < CASES; i++) {
        TimeSeries *series = &history->series[i];

        series->ratios[night] = reference_ratio_of(&arena, &screening.cases[i]);
        series->values[night] = reference_value(&series->ratios[night]);
        series->nights[night] = night;
        series->count = night + 1;
    }
    return trends_find(&arena, history, 0.02, (Filters){0});
}

static bool trends_have_regressed(const Trends *trends)
{
    return trends->regression_count > 0 || trends->overall->first_bad > 0;
}

static bool last_is_unconfirmed(const TimeSeries *series)
{
    return series->ratios[series->count - 1].unconfirmed;
}

/* With exit code 1 or 3. */
static bool night_fails(const Trends *trends)
{
    bool fails = trends_have_regressed(trends);

    for (int i = 0; i < CASES; i++)
        fails |= last_is_unconfirmed(&trends->history->series[i]) ||
                 trends->items[i].unconfirmed[trends->history->night_count - 1];
    return fails;
}

TEST(unchanged_nights_pass)
{
    int failed = 0;

    for (int trial = 0; trial < trials(10); trial++) {
        Suite suite = suite_of(5000 + trial, 1);
        History history = history_of();
        Trends trends = add_night(&history, &suite, NULL);

        for (int night = 1; night < NIGHTS; night++) {
            set_truths(&suite, 1, 0.003);
            trends = add_night(&history, &suite, &trends);
            failed += night_fails(&trends);
        }
        arena_free(&arena);
    }
    assert_true(report("unchanged nights that fail", failed, (NIGHTS - 1) * trials(10)) <= 0.02);
}

static bool only_case_regressed(const Trends *trends, int index)
{
    return trends->regression_count == 1 &&
           trends->items->series == &trends->history->series[index];
}

/* Each week of history serves several first nights, with another case slower in each. */
TEST(a_slower_case_is_found_on_its_first_night_and_stands_until_it_is_mended)
{
    enum {
        WEEK = 7,
        TRIES = 10
    };
    int found = 0, dated = 0, stood = 0, cleared = 0, all_found = 0, weeks = trials(20);

    for (int trial = 0; trial < weeks; trial++) {
        Suite suite = suite_of(6000 + trial, 1);
        History history = history_of();
        Trends week = add_night(&history, &suite, NULL);
        Trends trends = week;

        while (history.night_count < WEEK) {
            set_truths(&suite, 1, 0.003);
            week = add_night(&history, &suite, &week);
        }

        set_truths(&suite, 1.03, 0.003);
        trends = add_night(&history, &suite, &week);
        all_found += trends.overall->first_bad > 0;

        for (int slowed = TRIES - 1; slowed >= 0; slowed--) {
            history.night_count = WEEK;
            set_truths(&suite, 1, 0.003);
            suite.truths[slowed] += log(1.05);
            trends = add_night(&history, &suite, &week);
            found += only_case_regressed(&trends, slowed);
            dated += only_case_regressed(&trends, slowed) &&
                     trends.items->steps.segments[trends.items->first_bad].start == WEEK;
        }

        for (int night = 0; night < 3; night++)
            trends = add_night(&history, &suite, &trends);
        stood += only_case_regressed(&trends, 0);
        set_truths(&suite, 1, 0.003);
        trends = add_night(&history, &suite, &trends);
        cleared += !trends_have_regressed(&trends);
        arena_free(&arena);
    }

    assert_true(report("+5%, found on its first night", found, TRIES * weeks) >= 0.9);
    assert_true(report("and dated to it", dated, found) >= 0.9);
    assert_true(report("still failing after three more", stood, weeks) >= 0.85);
    assert_true(report("passing on the night it is mended", cleared, weeks) >= 0.85);
    assert_true(report("+3% in all cases, found on its first night", all_found, weeks) >= 0.9);
}

/* The run's own processes are its first pairs, and take two thirds of the budget. The machine is
 * noisier on some nights than on others. */
static Suite real_night(const Suite *usual, Random *random)
{
    const double noise = 0.9 * exp(0.25 * random_normal(random));
    Suite suite = *usual;

    suite.random = (Random){random_bits(random)};
    suite.first_cost = 2.4;
    suite.may_grow = true;
    set_truths(&suite, 1, 0.003);
    for (int i = 0; i < CASES; i++)
        suite.deviations[i] *= noise;
    return suite;
}

TEST(nights_with_the_pairs_that_a_real_budget_buys_pass_and_then_find_a_slower_case)
{
    enum {
        EARLIER = 6,
        TRIES = 10
    };
    const double slowdowns[] = {0.05, 0.1};
    const int weeks = trials(15);
    int found[2] = {0};
    int failed = 0;

    for (int trial = 0; trial < weeks; trial++) {
        Suite usual = suite_like_sm4(7000 + trial);
        History history = history_of();
        Trends week = {0};

        for (int night = 0; night < EARLIER; night++) {
            Suite suite = real_night(&usual, &usual.random);

            week = add_night(&history, &suite, night > 0 ? &week : NULL);
            failed += night_fails(&week);
            assert_true(night > 0 || suite.events[SCREENING_GREW_BUDGET] == 0);
            for (int i = 0; night + 1 == FEWEST_IN_BASELINE && i < CASES; i++)
                assert_false(isnan(week.items[i].baseline.error));
        }

        for (int i = 0; i < 2 * TRIES; i++) {
            Suite suite = real_night(&usual, &usual.random);

            history.night_count = EARLIER;
            suite.truths[i / 2] += log1p(slowdowns[i % 2]);
            const Trends trends = add_night(&history, &suite, &week);
            found[i % 2] += only_case_regressed(&trends, i / 2);
        }
        arena_free(&arena);
    }

    assert_true(report("unchanged nights like sm4's that fail", failed, (EARLIER - 1) * weeks) <=
                0.02);
    assert_true(report("+5% on the seventh, found", found[0], TRIES * weeks) >= 0.35);
    assert_true(report("+10% on the seventh, found", found[1], TRIES * weeks) >= 0.8);
}

/* A budget of 0 is one that the run's own pairs have used up. */
TEST(a_night_never_passes_with_a_costly_case_that_takes_twice_as_long)
{
    enum {
        COSTLY = 9
    };
    const int weeks = trials(10);
    int named = 0, held_back = 0;

    for (int trial = 0; trial < weeks; trial++) {
        Suite usual = suite_like_sm4(8000 + trial);
        History history = history_of();
        Trends week = {0};

        usual.costs[COSTLY] = 5;
        for (int night = 0; night < 6; night++) {
            Suite suite = real_night(&usual, &usual.random);
            week = add_night(&history, &suite, night > 0 ? &week : NULL);
        }

        Suite suite = real_night(&usual, &usual.random);
        suite.truths[COSTLY] += log(2);
        const Trends trends = add_night(&history, &suite, &week);
        named += only_case_regressed(&trends, COSTLY);

        history.night_count--;
        suite.budget = 0;
        suite.may_grow = false;
        add_night(&history, &suite, &week);
        held_back += last_is_unconfirmed(&history.series[COSTLY]);
        arena_free(&arena);
    }
    assert_true(report("+100% in a costly case, named alone", named, weeks) >= 0.9);
    assert_true(report("or left unconfirmed, with no budget", held_back, weeks) == 1);
}

static Summary summary_of_pairs(Suite *suite, int index, int count)
{
    double *logs = arena_alloc(&arena, count, sizeof *logs);

    for (int i = 0; i < count; i++)
        logs[i] = suite_measure(suite, index).log_ratio;
    return summary_of(logs, count);
}

static bool is_step_up(Summary baseline, Summary fresh)
{
    const TimeEvidence evidence = {0.02,  baseline,     true,
                                   fresh, summary_none, .reading = fresh.center};
    return judge_case(&evidence, CASES).verdict == VERDICT_SLOWER;
}

/* A false step fails every night after it, so a few long histories say little of how often one
 * arises. Here the cases of many first nights get fresh pairs on each of the five nights after. */
TEST(a_young_baseline_seldom_proves_a_false_step)
{
    int histories = 0;

    for (int trial = 0; trial < trials(600); trial++) {
        Suite usual = suite_like_sm4(9000 + trial);
        Suite suite = real_night(&usual, &usual.random);
        Summary baselines[CASES];
        bool stepped = false;

        for (int i = 0; i < CASES; i++)
            baselines[i] = summary_of_pairs(&suite, i, FEWEST_IN_BASELINE + trial % 3);
        for (int night = 0; night < 5; night++) {
            suite = real_night(&usual, &usual.random);
            for (int i = 0; i < CASES; i++)
                stepped |= baselines[i].center < -0.02 &&
                           is_step_up(baselines[i], summary_of_pairs(&suite, i, 20));
        }
        histories += stepped;
        arena_free(&arena);
    }
    assert_true(report("first nights that lead to a false step", histories, trials(600)) <= 0.02);
}

TEST(lone_pairs_are_as_noisy_as_their_history_however_far_the_cases_lie_apart)
{
    double logs[] = {-0.7, 0.7};
    const PairedCase cases[] = {
        {{-0.7, 0.005, 9, 16}, .logs = logs, .count = 1, .screened = 1},
        {{0, 0.01, 3, 4}, .logs = logs + 1, .count = 1, .screened = 1},
    };

    assert_true(fabs(paired_typical_deviation(cases, 2) - 0.02) < 1e-9);
}

TEST(no_step_is_proved_against_one_pair)
{
    History history = history_of();
    TimeSeries *series = history.series;

    history.series_count = 1;
    history.night_count = series->count = 2;
    for (int night = 0; night < 2; night++)
        history.nights[night] = (Night){.id = "n", .date = "d", .device = "device"};
    series->nights[1] = 1;
    series->ratios[0] = (ReferenceRatio){{series->values[0] = 0.937, 0.935, 0.939}, 1};
    series->ratios[1] = (ReferenceRatio){{series->values[1] = 0.999, 0.997, 1.001}, 10, true};
    for (int night = 0; night < 2; night++)
        series->ratios[night].summary = summary_from_interval(series->ratios[night].ratio, 10);
    assert_int_equal(trends_find(&arena, &history, 0.02, (Filters){0}).regression_count, 0);

    series->ratios[0].processes = 10;
    assert_int_equal(trends_find(&arena, &history, 0.02, (Filters){0}).regression_count, 1);
    arena_free(&arena);
}

/* A history that begins with low nights and goes on with high ones cannot be told from a step. */
TEST(a_case_that_flips_between_two_times_seldom_raises_an_alarm)
{
    enum {
        LONG = 90
    };
    Random random = {3};
    Night nights[LONG];
    double values[LONG];
    int indexes[LONG];
    int alarms = 0;
    int avoidable = 0;

    for (int trial = 0; trial < trials(200); trial++) {
        TimeSeries series = {"s",
                             "device",
                             {"s"},
                             .values = values,
                             .nights = indexes,
                             .next_of_id = -1,
                             .accepted_through = -1};
        History history = {&arena, nights, .series = &series, .series_count = 1,
                           .first_of_id.arena = &arena};
        bool alarm = false;
        bool has_come_back = false;

        map_claim(&history.first_of_id, "s", 0);
        for (int night = 0; night < LONG && !alarm; night++) {
            nights[night] = (Night){.id = "n", .date = "d", .device = "device"};
            values[night] =
                (random_below(&random, 2) ? 10 : 11.3) * exp(0.005 * random_normal(&random));
            has_come_back |= night > 0 && values[night] < 0.94 * values[night - 1];
            indexes[night] = night;
            history.night_count = series.count = night + 1;
            alarm = trends_find(&arena, &history, 0.02, (Filters){0}).regression_count > 0;
        }
        alarms += alarm;
        avoidable += alarm && has_come_back;
        arena_free(&arena);
    }
    report("histories of a coin with an alarm", alarms, trials(200));
    assert_true(report("after it had been seen to come back", avoidable, trials(200)) <= 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(unchanged_nights_pass),
        RUN(a_slower_case_is_found_on_its_first_night_and_stands_until_it_is_mended),
        RUN(nights_with_the_pairs_that_a_real_budget_buys_pass_and_then_find_a_slower_case),
        RUN(a_night_never_passes_with_a_costly_case_that_takes_twice_as_long),
        RUN(a_young_baseline_seldom_proves_a_false_step),
        RUN(lone_pairs_are_as_noisy_as_their_history_however_far_the_cases_lie_apart),
        RUN(a_case_that_flips_between_two_times_seldom_raises_an_alarm),
        RUN(no_step_is_proved_against_one_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
