#include "tests/unit/support.h"

#include "harness/stats/readings.h"

enum {
    TRIALS = 2000,
    MOST = 128
};

static bool holds_one(Estimate estimate)
{
    return estimate.low <= 1 && 1 <= estimate.high;
}

/* The share of one process's intervals that hold the true time of 1. */
static double coverage(int count, double correlation, double spikes)
{
    Random random = {6};
    Reading items[MOST];
    int held = 0;

    for (int trial = 0; trial < TRIALS; trial++) {
        double state = random_normal(&random);
        for (int i = 0; i < count; i++) {
            state =
                correlation * state + sqrt(1 - correlation * correlation) * random_normal(&random);
            items[i] = (Reading){exp(0.05 * state * (random_unit(&random) < spikes ? 20 : 1))};
        }
        held += holds_one(readings_time((Readings){items, count}));
    }
    return (double)held / TRIALS;
}

TEST(intervals_in_one_process_hold_the_time_95_times_in_100)
{
    static const int counts[] = {2, 3, 5, 6, 9, 12, 30, 100};

    for (int i = 0; i < COUNT_OF(counts); i++)
        assert_close(coverage(counts[i], 0, 0), 0.965, 0.03);
    assert_close(coverage(60, 0, 0.1), 0.96, 0.03);
    assert_close(coverage(60, 0.7, 0), 0.93, 0.04);
}

/* Two cases of one cost. Each process has its luck, and the machine flips between two speeds. */
static void measure_pair(Random *random, int processes, Reading *top, Reading *bottom)
{
    for (int i = 0; i < 3 * processes; i += 3) {
        const double luck = exp(0.03 * random_normal(random));

        for (int round = i; round < i + 3; round++) {
            const double machine = random_below(random, 2) ? 1.4 : 1;
            top[round] = (Reading){luck * machine * exp(0.01 * random_normal(random)), i};
            bottom[round] = (Reading){machine * exp(0.01 * random_normal(random)), i};
        }
    }
}

TEST(a_ratio_over_processes_holds_95_times_in_100_whatever_the_machine_does)
{
    Random random = {7};
    Reading top[MOST];
    Reading bottom[MOST];
    double half_width = 0;
    int held = 0;

    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        measure_pair(&random, 5, top, bottom);
        const Estimate ratio = readings_ratio((Readings){top, 15}, (Readings){bottom, 15}, ALPHA);

        held += holds_one(ratio);
        half_width += log(ratio.high / ratio.value) / (4 * TRIALS);
    }
    assert_close(held / (4.0 * TRIALS), 0.95, 0.01);

    /* Student's 2.776 times the luck and the noise, over the root of 5; five values show 94% of a
     * deviation on average. */
    assert_close(half_width, 2.776 * 0.94 * 0.0314 / sqrt(5), 0.001);
}

TEST(a_time_lies_within_its_readings_and_within_its_interval)
{
    Random random = {8};
    Reading items[MOST];

    for (int trial = 0; trial < TRIALS; trial++) {
        const int count = 1 + random_below(&random, 30);
        const int in_a_process = 1 + random_below(&random, count);
        double least = INFINITY;
        double greatest = 0;

        for (int i = 0; i < count; i++) {
            items[i] = (Reading){exp(random_normal(&random)), i / in_a_process};
            least = fmin(least, items[i].ms);
            greatest = fmax(greatest, items[i].ms);
        }

        const Estimate time = readings_time((Readings){items, count});
        assert_true(least * (1 - 1e-12) <= time.value && time.value <= greatest * (1 + 1e-12));
        assert_true(time.low <= time.value && time.value <= time.high);
    }
}

TEST(an_interval_that_says_nothing_is_not_shown)
{
    assert_true(estimate_has_interval((Estimate){10, 8, 13}));
    assert_true(estimate_has_interval((Estimate){1, -2, 4}));
    assert_false(estimate_has_interval((Estimate){10, 0.02, 5000}));
    assert_false(estimate_has_interval((Estimate){10, 10, 10}));
}

TEST(two_samples_far_apart_give_an_interval_that_a_file_can_hold)
{
    const Estimate time = readings_time((Readings){(const Reading[]){{30}, {3000}}, 2});

    assert_true(time.high < 1e6 && time.low > 0.1);
    assert_false(estimate_has_interval(time));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(intervals_in_one_process_hold_the_time_95_times_in_100),
        RUN(a_ratio_over_processes_holds_95_times_in_100_whatever_the_machine_does),
        RUN(a_time_lies_within_its_readings_and_within_its_interval),
        RUN(an_interval_that_says_nothing_is_not_shown),
        RUN(two_samples_far_apart_give_an_interval_that_a_file_can_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
