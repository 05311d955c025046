#include "harness/engine/screening/sensitivity.h"

#include <math.h>

static const int percents[] = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100};

enum {
    TRIALS = 60,
    MISSES_ALLOWED = TRIALS / 10,
    WORTH_OF_THE_OTHERS = 3, /* in pairs, beside a case's own noise */
};

typedef struct Replay {
    const Screening *finished;
    int *measured; /* the cases that have two pairs or more */
    int measured_count;
    double *truths;
    Random random;
} Replay;

/* The distance between two of a case's pairs has their noise and their strays, and no centre. */
static double noise_of(Replay *replay, const PairedCase *paired)
{
    const int degrees = paired->count > 0 ? paired->count - 1 : 0;

    if (random_below(&replay->random, degrees + WORTH_OF_THE_OTHERS) >= degrees)
        paired =
            &replay->finished
                 ->cases[replay->measured[random_below(&replay->random, replay->measured_count)]];

    const int one = random_below(&replay->random, paired->count);
    const int other = (one + 1 + random_below(&replay->random, paired->count - 1)) % paired->count;
    return (paired->logs[one] - paired->logs[other]) / M_SQRT2;
}

static PairReading replay_pair(void *context, int index)
{
    Replay *replay = context;
    const PairedCase *paired = &replay->finished->cases[index];

    return (PairReading){PAIR_MEASURED, replay->truths[index] + noise_of(replay, paired),
                         paired->cost};
}

static bool is_judged(const PairedCase *paired)
{
    return paired_has_ratio(paired) && !isnan(paired->usual.error);
}

/* The screened pairs are drawn anew, and count for what they really took. */
static bool finds(Replay *replay, int slowed, double slowdown)
{
    const Screening *finished = replay->finished;
    Arena scratch = {0};
    Screening screening = {&scratch,
                           arena_alloc(&scratch, finished->count, sizeof(PairedCase)),
                           finished->count,
                           finished->rules,
                           {replay, replay_pair},
                           finished->spent};

    for (int i = 0; i < finished->count; i++) {
        const PairedCase *real = &finished->cases[i];
        PairedCase *paired = &screening.cases[i];
        const double usual =
            is_judged(real)
                ? real->usual.center + real->usual.error * random_normal(&replay->random)
                : 0;

        *paired = (PairedCase){.usual = real->usual,
                               .threshold = real->threshold,
                               .in_history = real->in_history,
                               .stands_slower = real->stands_slower,
                               .cost = real->cost,
                               .failed = !paired_has_ratio(real)};
        replay->truths[i] = i == slowed ? usual + log1p(slowdown)
                            : verdict_is_change(real->judgement.verdict)
                                ? log(real->judgement.ratio.value)
                                : usual;
        for (; paired->screened < real->screened; paired->screened++)
            *ARENA_PUSH(&scratch, paired->logs, paired->count) = replay_pair(replay, i).log_ratio;
        screening.spent -= (real->count - real->screened) * real->cost;
    }

    screening_follow_up(&screening);
    const bool found = screening.cases[slowed].judgement.verdict == VERDICT_SLOWER;
    arena_free(&scratch);
    return found;
}

static bool nearly_always_finds(Replay *replay, const int *judged, int count, double slowdown)
{
    int misses = 0;

    for (int trial = 0; trial < TRIALS && misses <= MISSES_ALLOWED; trial++)
        misses += !finds(replay, judged[random_below(&replay->random, count)], slowdown);
    return misses <= MISSES_ALLOWED;
}

double sensitivity_of(const Screening *finished)
{
    Arena scratch = {0};
    int *judged = arena_alloc(&scratch, finished->count, sizeof *judged);
    Replay replay = {finished, arena_alloc(&scratch, finished->count, sizeof(int)),
                     .truths = arena_alloc(&scratch, finished->count, sizeof(double))};
    int judged_count = 0;

    for (int i = 0; i < finished->count; i++) {
        if (is_judged(&finished->cases[i]))
            judged[judged_count++] = i;
        if (!finished->cases[i].failed && finished->cases[i].count > 1)
            replay.measured[replay.measured_count++] = i;
    }

    int enough = COUNT_OF(percents);
    for (int too_small = -1;
         judged_count > 0 && replay.measured_count > 0 && too_small + 1 < enough;) {
        const int middle = (too_small + enough + 1) / 2;
        *(nearly_always_finds(&replay, judged, judged_count, percents[middle] / 100.0)
              ? &enough
              : &too_small) = middle;
    }

    arena_free(&scratch);
    return enough < COUNT_OF(percents) ? percents[enough] / 100.0 : 0;
}
