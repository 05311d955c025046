#include "tests/unit/support.h"

#include "harness/stats/distribution.h"
#include "harness/stats/steps.h"
#include "harness/stats/summary.h"

TEST(critical_values_match_the_tables)
{
    assert_close(normal_critical(0.05), 1.959964, 1e-5);
    assert_close(normal_critical(0.001), 3.290527, 1e-5);
    assert_close(student_critical(0.05, 1), 12.7062, 1e-3);
    assert_close(student_critical(0.05, 2), 4.30265, 1e-4);
    assert_close(student_critical(0.05, 5), 2.57058, 1e-4);
    assert_close(student_critical(0.01, 10), 3.16927, 1e-4);
}

TEST(summaries_of_known_values)
{
    static const double values[] = {9, 1, 100, 3, 2, 4, 5, 6};

    assert_close(median_of(values, 8), 4.5, 0);
    assert_close(median_of(values, 3), 9, 0);
    assert_close(center_of(values, 8), 29.0 / 6, 1e-12);
    assert_close(log(summary_interval(summary_of((const double[]){0.1, 0.2, 0.3}, 3), 0.05).high),
                 0.2 + 4.30265 * 0.1 / sqrt(3), 1e-5);
}

/* Of parts with two values each, and deviations of 0.5% to 8%. `stray` is added to one value. */
static Estimate mean_of_parts(Random *random, int count, double stray)
{
    Summary parts[200];

    for (int i = 0; i < count; i++) {
        const double deviation = 0.005 * pow(16, pow(random_between(random, 0, 1), 4));
        const double values[] = {deviation * random_normal(random) + (i == 0 ? stray : 0),
                                 deviation * random_normal(random)};
        parts[i] = summary_of(values, 2);
    }
    return summary_interval(summary_mean(parts, count), ALPHA);
}

TEST(a_mean_of_parts_holds_its_level_and_outlasts_a_stray)
{
    static const int counts[] = {2, 6, 12, 30, 200};
    const int trials = 4000;
    Random random = {9};

    for (int i = 0; i < COUNT_OF(counts); i++) {
        int misses = 0;

        for (int trial = 0; trial < trials; trial++) {
            const Estimate mean = mean_of_parts(&random, counts[i], 0);
            misses += mean.low > 1 || mean.high < 1;
        }
        print_message("%d parts: %d misses of %d\n", counts[i], misses, trials);
        assert_in_range(misses, 1, 0.06 * trials);
    }

    const Estimate strayed = mean_of_parts(&random, 200, 2);
    assert_true(strayed.low < 1 && strayed.high > 1 && strayed.high < 1.02);
}

static Segmentation steps_of(const double *values, int count)
{
    return steps_find(&arena, values, count, noise_to_rely_on(steps_noise(values, count)), 0.02);
}

TEST(finds_steps_among_spikes)
{
    Random random = {7};
    double values[200];

    for (int i = 0; i < 200; i++)
        values[i] = (i < 60    ? 10
                     : i < 140 ? 12
                               : 9) *
                    (1 + 0.02 * random_normal(&random)) * (i % 37 < 2 && i > 2 ? 3 : 1);

    const Segmentation found = steps_of(values, 200);
    assert_int_equal(found.count, 3);
    assert_int_equal(found.segments[1].start, 60);
    assert_int_equal(found.segments[2].start, 140);
    assert_close(found.segments[1].level, 12, 0.1);
    assert_close(found.noise, 0.02, 0.004);

    assert_int_equal(steps_of(values, 1).count, 1);
    assert_int_equal(steps_of(values, 62).count, 1);
    assert_int_equal(steps_of(values, 63).count, 2);
}

TEST(finds_no_step_in_noise_or_between_two_modes)
{
    Random random = {8};
    double noise[300];
    double modes[300];
    double small[300];

    for (int i = 0; i < 300; i++) {
        noise[i] = exp(0.03 * random_normal(&random));
        modes[i] = noise[i] * (random_below(&random, 2) ? 30 : 1);
        small[i] = i < 150 ? 1 : 1.015;
    }
    assert_int_equal(steps_of(noise, 300).count, 1);
    assert_int_equal(steps_of(modes, 300).count, 1);
    assert_int_equal(steps_of(small, 300).count, 1);
}

TEST(pooling_helps_alike_series_and_spares_a_noisy_one)
{
    Noise estimates[200];

    for (int i = 0; i < 200; i++)
        estimates[i] = (Noise){i == 0 ? 0.1 : i == 1 ? 0.02 : 0.03, 20};
    noise_pool(estimates, 200);
    assert_true(noise_to_rely_on(estimates[0]) > 0.075);
    assert_close(noise_to_rely_on(estimates[1]), 0.03, 0.002);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(critical_values_match_the_tables),
        RUN(summaries_of_known_values),
        RUN(a_mean_of_parts_holds_its_level_and_outlasts_a_stray),
        RUN(finds_steps_among_spikes),
        RUN(finds_no_step_in_noise_or_between_two_modes),
        RUN(pooling_helps_alike_series_and_spares_a_noisy_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
