#include "tests/unit/made_up_suite.h"

#include "tests/unit/support.h"

#include <stdio.h>
#include <stdlib.h>

int trials(int usual)
{
    const char *factor = getenv("TRIAL_FACTOR");
    return usual * (factor ? (int)strtol(factor, NULL, 10) : 1);
}

/* Bailey's polar method, scaled to a deviation of 1. */
static double heavy_tailed(Random *random)
{
    return sqrt(3 * (pow(1 - random_unit(random), -0.4) - 1)) * cos(2 * M_PI * random_unit(random));
}

PairReading suite_measure(void *context, int index)
{
    Suite *suite = context;
    Random *random = &suite->random;
    double noise = suite->deviations[index] * heavy_tailed(random);

    if (random_below(random, 20) == 0)
        noise += (random_below(random, 2) ? 1 : -1) * log(random_between(random, 1.05f, 1.3f));
    suite->pairs++;

    const double cost = suite->costs[index] * (suite->begun[index] ? 1 : suite->first_cost);
    suite->begun[index] = true;
    return (PairReading){PAIR_MEASURED, suite->truths[index] + noise, cost};
}

static void note(void *context, ScreeningEvent event, double figure)
{
    Suite *suite = context;
    (void)figure;

    suite->events[event]++;
    if (event == SCREENING_LACKS_BUDGET)
        suite->pairs_before_warning = suite->pairs;
}

void set_truths(Suite *suite, double ratio, double offset)
{
    for (int i = 0; i < CASES; i++)
        suite->truths[i] = log(ratio) + offset * random_normal(&suite->random);
}

Suite suite_of(int seed, double ratio)
{
    Suite suite = {{(uint64_t)seed}, .budget = PAIRS, .first_cost = 1};

    for (int i = 0; i < CASES; i++) {
        suite.deviations[i] = random_between(&suite.random, 0.01f, 0.04f);
        suite.costs[i] = 1;
    }
    set_truths(&suite, ratio, 0.003);
    return suite;
}

Suite suite_like_sm4(int seed)
{
    Suite suite = suite_of(seed, 1);

    for (int i = 0; i < CASES; i++) {
        suite.deviations[i] = random_between(&suite.random, 0.015f, 0.05f);
        suite.costs[i] = i % 10 == 9 ? random_between(&suite.random, 1, 5)
                                     : random_between(&suite.random, 0.25f, 0.55f);
    }
    suite.budget = 2.5 * CASES;
    suite.first_cost = 1.3;
    return suite;
}

Screening screening_of(Suite *suite, int count, double threshold)
{
    Screening screening = {&arena,
                           arena_alloc(&arena, count, sizeof(PairedCase)),
                           count,
                           screening_rules(suite->budget, threshold),
                           {suite, suite_measure, note}};

    screening.rules.every_ratio = true;
    screening.rules.may_grow = suite->may_grow;
    memset(suite->begun, 0, sizeof suite->begun);
    for (int i = 0; i < count; i++)
        screening.cases[i] = (PairedCase){summary_one, threshold};
    return screening;
}

double report(const char *what, int hits, int count)
{
    printf("%s: %d of %d\n", what, hits, count);
    return (double)hits / count;
}
