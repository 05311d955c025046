/* compare's false alarms, for each source of drift, on 200 cases with 3% noise. */
#include "tests/unit/support.h"

#include "harness/history/compare.h"

enum {
    CASES = 200,
    NIGHTS = 30,
    PAIRS = 40,

    /* A true rate of 5% stays within this 99 times in 100. */
    MOST_ALARMS = 6
};

typedef struct {
    Random random;
    double spikes; /* the share of values that are 10% to 60% slow */
    bool reference;
} Model;

static double noisy(Model *model)
{
    const bool spike = random_unit(&model->random) < model->spikes;
    return 10 * exp(0.03 * random_normal(&model->random)) *
           (spike ? random_between(&model->random, 1.1F, 1.6F) : 1);
}

static CaseIdentity identity_of(int index)
{
    return (CaseIdentity){arena_printf(&arena, "%d", index), "w"};
}

static Run *make_run(Model *model)
{
    Run *run = run_create(&arena, "run");

    run->environment = (Environment){json_object(&arena), "r", "3.3", "c"};
    run->reference = model->reference
                         ? json_parse(&arena, "r", "{\"renderer\": \"old\"}", &problems).root
                         : NULL;
    for (int i = 0; i < CASES; i++) {
        const double ms = noisy(model);
        const Estimate time = {ms, ms * 0.999, ms * 1.001};
        run_add(run, &(CaseResult){identity_of(i), .clock = CLOCK_WALL, .frame_ms = time,
                                   .reference = {time, model->reference}});
    }
    return run;
}

static const History *make_history(Model *model)
{
    History *history = arena_alloc(&arena, 1, sizeof *history);

    *history = (History){.nights = arena_alloc(&arena, 1, sizeof(Night)),
                         .series = arena_alloc(&arena, CASES, sizeof(TimeSeries)),
                         .series_count = CASES,
                         .first_of_id.arena = &arena};
    history->nights->run = "an earlier one";
    for (int i = 0; i < CASES; i++) {
        TimeSeries *series = &history->series[i];

        *series = (TimeSeries){.device = "r",
                               .identity = identity_of(i),
                               .clock = CLOCK_WALL,
                               .values = arena_alloc(&arena, NIGHTS, sizeof(double)),
                               .nights = arena_alloc(&arena, NIGHTS, sizeof(int)),
                               .count = NIGHTS,
                               .next_of_id = -1};
        for (int night = 0; night < NIGHTS; night++)
            series->values[night] = noisy(model);
        map_claim(&history->first_of_id, series->identity.id, i);
    }
    return history;
}

typedef struct {
    double drift;
    bool history;
    int base_runs;
    double slowdown; /* of one case */
} Setting;

static int alarms(Model model, Setting setting)
{
    int count = 0;

    for (int pair = 0; pair < PAIRS; pair++) {
        Run *runs[4];

        for (int i = 0; i <= setting.base_runs; i++)
            runs[i] = make_run(&model);
        CaseResult *slowed = runs[0]->cases;
        slowed->reference.ratio = slowed->frame_ms =
            estimate_scale(slowed->frame_ms, 1 + setting.slowdown);

        const CompareSpec spec = {{{runs + 1, setting.base_runs}, {runs, 1}},
                                  0.02,
                                  setting.drift,
                                  setting.history ? make_history(&model) : NULL};
        const Comparison comparison = runs_compare(&arena, &spec, &problems);
        count += comparison_count(&comparison, VERDICT_SLOWER) > 0;
        arena_free(&arena);
    }
    return count;
}

TEST(a_history_with_spikes_raises_few_false_alarms)
{
    assert_in_range(alarms((Model){{1}, 0.02}, (Setting){NAN, true, 1}), 0, MOST_ALARMS);
    assert_int_equal(alarms((Model){{1}, 0}, (Setting){NAN, true, 1, 0.5}), PAIRS);
}

TEST(repeats_with_spikes_raise_few_false_alarms)
{
    assert_in_range(alarms((Model){{2}, 0.02}, (Setting){NAN, false, 3}), 0, MOST_ALARMS);
}

TEST(the_default_raises_few_false_alarms)
{
    assert_in_range(alarms((Model){{3}, 0.02}, (Setting){NAN, false, 1}), 0, MOST_ALARMS);
}

/* Neither of these has any way to know of spikes. */
TEST(a_given_drift_and_that_of_the_suite_raise_few_false_alarms)
{
    assert_in_range(alarms((Model){{4}, 0}, (Setting){0.03, false, 1}), 0, MOST_ALARMS);
    assert_in_range(alarms((Model){{5}, 0, true}, (Setting){NAN, false, 1}), 0, MOST_ALARMS);
    assert_int_equal(alarms((Model){{5}, 0, true}, (Setting){NAN, false, 1, 0.4}), PAIRS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(a_history_with_spikes_raises_few_false_alarms),
        RUN(repeats_with_spikes_raise_few_false_alarms),
        RUN(the_default_raises_few_false_alarms),
        RUN(a_given_drift_and_that_of_the_suite_raise_few_false_alarms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
