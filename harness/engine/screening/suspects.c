#include "harness/engine/screening/suspects.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    AMPLE_FRESH = 40, /* with which neither strays nor Student's factor matter much */
    MOST_FRESH = 1000,
};

/* Chances that a case has changed. */
static const double plain_from = 0.95;
static const double probable_from = 0.5;
static const double suspect_from = 0.1;

/* One pair in some dozens is a stray. */
static const double chance_of_a_stray = 1.0 / 30;

/* By Bayes's rule. A change is most often a few times the threshold, but may have any size
 * (Cauchy). `all_strays` is the chance that its pairs are strays, which could read anything. */
static double chance_of_change(const PairedCase *paired, Guess guess, const SuspectRules *rules,
                               double all_strays)
{
    const double error = hypot(guess.error, paired->usual.error);
    const double scale = 2 * log1p(paired->threshold) + rules->typical_deviation + error;
    const double if_changed = scale / M_PI / (pow(scale, 2) + pow(guess.change, 2));
    const double if_unchanged = exp(-pow(guess.change / error, 2) / 2) / sqrt(2 * M_PI) / error;
    const double odds_against = rules->among * fmax(if_unchanged / if_changed, all_strays);
    const double beyond_threshold = erfc(-guess.excess / error / M_SQRT2) / 2;

    if (paired->failed)
        return 0;
    return paired->stands_slower ? 1 : beyond_threshold / (1 + odds_against);
}

/* Fresh pairs cannot make up for the error of a baseline, but they also show its noise. */
static int most_pairs(const PairedCase *paired, Guess guess, const SuspectRules *rules)
{
    const double closest = fmax(log1p(rules->precision), paired->usual.error);
    const int fewest = paired->in_history ? AMPLE_FRESH : FEWEST_FRESH;

    return (int)fmin(fmax(pairs_for_margin(guess.deviation, closest), fewest), MOST_FRESH);
}

/* Enough to clear the threshold by twice the margin, even if the guess is an error too far from it.
 * A step from a baseline also has to stand out among all the cases, by about three margins. */
static int pairs_needed(const PairedCase *paired, Guess guess, const SuspectRules *rules)
{
    const bool is_step = paired->in_history;
    const double lead =
        fmin(guess.excess - guess.error, is_step ? fabs(guess.change) / 3 : INFINITY);
    const int pairs = pairs_for_margin(guess.deviation, fmax(lead / 2, 1e-9));

    return (int)fmin(fmax(pairs, is_step ? FAIR_FRESH : FEWEST_FRESH),
                     fmin(most_pairs(paired, guess, rules), AMPLE_FRESH));
}

Suspect suspect_of(PairedCase *paired, const SuspectRules *rules)
{
    const Guess guess = paired_guess(paired, rules->typical_deviation);

    return (Suspect){paired, guess,
                     chance_of_change(paired, guess, rules, pow(chance_of_a_stray, paired->count)),
                     chance_of_change(paired, guess, rules, 0) > plain_from,
                     pairs_needed(paired, guess, rules)};
}

bool suspect_is_plain(const Suspect *suspect)
{
    return suspect->chance > plain_from;
}

/* Of those that have probably changed, the largest changes come first, and a regression that is
 * known already waits for those that are not. */
static int likeliest_first(const void *first, const void *second)
{
    const Suspect *one = first;
    const Suspect *other = second;

    if (one->chance > probable_from && other->chance > probable_from) {
        if (one->paired->stands_slower != other->paired->stands_slower)
            return one->paired->stands_slower ? 1 : -1;
        if (one->guess.excess != other->guess.excess)
            return one->guess.excess > other->guess.excess ? -1 : 1;
    } else if (one->chance != other->chance) {
        return one->chance > other->chance ? -1 : 1;
    }
    return one->paired < other->paired ? -1 : 1;
}

static double cost_of(const Suspect *suspect)
{
    return fmax(suspect->paired->cost, 1e-9);
}

static Verdict direction_of(const Suspect *suspect)
{
    return suspect->guess.change > 0 ? VERDICT_SLOWER : VERDICT_FASTER;
}

static int plan_for_all(Suspect *suspects, int count, const SuspectRules *rules, double left)
{
    for (int i = 0; i < count; i++) {
        Suspect *suspect = &suspects[i];
        const double affordable = left / (count - i) / cost_of(suspect) + 1e-9;

        suspect->pairs =
            (int)fmax(fmin(most_pairs(suspect->paired, suspect->guess, rules), affordable), 2);
        left -= suspect->pairs * cost_of(suspect);
    }
    return count;
}

/* There is only one try, so time that is left over buys more pairs than seem to be needed. */
static void add_spare_pairs(Suspect *suspects, int count, const SuspectRules *rules, double factor)
{
    FOR_EACH (Suspect, suspect, suspects, count) {
        const double pairs = fmin(suspect->pairs * fmin(factor, 3),
                                  most_pairs(suspect->paired, suspect->guess, rules));
        suspect->pairs = (int)fmax(suspect->pairs, pairs);
    }
}

double suspects_cost_of_plain(const Suspect *suspects, int count)
{
    double cost = 0;

    FOR_EACH (const Suspect, suspect, suspects, count)
        cost += suspect_is_plain(suspect) ? cost_of(suspect) : 0;
    return cost;
}

/* A probable suspect leaves a few pairs for each plain one after it. A doubtful one gets all that
 * it needs or none, since a few would decide nothing, and widen the others' intervals. */
int suspects_plan(Suspect *suspects, int count, const SuspectRules *rules, double left)
{
    double cost_of_plain = suspects_cost_of_plain(suspects, count);
    double planned = 0;
    int chosen = 0;

    FOR_EACH (const Suspect, suspect, suspects, count) {
        if (suspect->stands_out)
            suspect->paired->suspected = direction_of(suspect);
    }
    if (rules->all)
        return plan_for_all(suspects, count, rules, left);

    qsort(suspects, count, sizeof *suspects, likeliest_first);
    for (int i = 0; i < count && suspects[i].chance > suspect_from; i++) {
        Suspect suspect = suspects[i];
        const double cost = cost_of(&suspect);

        cost_of_plain -= suspect_is_plain(&suspect) ? cost : 0;
        const double affordable = (left - planned - FEWEST_FRESH * cost_of_plain) / cost + 1e-9;
        if (suspect.chance > probable_from)
            suspect.pairs = (int)fmax(fmin(suspect.pairs, affordable), FEWEST_FRESH);

        if (planned + suspect.pairs * cost <= left + 1e-9) {
            suspect.paired->suspected = direction_of(&suspect);
            planned += suspect.pairs * cost;
            suspects[chosen++] = suspect;
        }
    }

    if (chosen > 0)
        add_spare_pairs(suspects, chosen, rules, left / planned);
    return chosen;
}
