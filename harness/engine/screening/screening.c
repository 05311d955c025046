#include "harness/engine/screening/screening.h"

#include "harness/engine/screening/suspects.h"

#include <math.h>

enum {
    HANDFUL = 4,         /* of cases: too few to choose among */
    FEWEST_SCREENED = 2, /* pairs, which show a case's noise */
    PILOT_PAIRS = 4,     /* that show how many fresh ones each of a handful needs */
    MOST_SCREENED = 32,
    MOST_FURTHER = 32,
};

typedef enum PairUse {
    USE_SCREEN,
    USE_NARROW,
    USE_JUDGE,
} PairUse;

ScreeningRules screening_rules(double budget, double threshold)
{
    const double closest = 0.001;
    return (ScreeningRules){budget, .precision = fmax(threshold / 4, closest)};
}

static void announce(const Screening *screening, ScreeningEvent event, double figure)
{
    if (screening->source.announce && !screening->stopped)
        screening->source.announce(screening->source.context, event, figure);
}

static double left_of(const Screening *screening)
{
    return screening->rules.budget - screening->spent;
}

static bool can_take(const Screening *screening, const PairedCase *paired)
{
    return !screening->stopped && !paired->failed &&
           (screening->rules.fixed_pairs > 0 || paired->cost <= left_of(screening) + 1e-9);
}

static void take_pair(Screening *screening, PairedCase *paired, PairUse use)
{
    const PairReading reading =
        screening->source.measure(screening->source.context, (int)(paired - screening->cases));

    screening->spent += reading.cost;
    screening->stopped |= reading.outcome == PAIR_STOPPED;
    paired->failed |= reading.outcome == PAIR_FAILED;
    if (reading.outcome != PAIR_MEASURED)
        return;

    /* A first pair compiles and checks more than later ones, so its cost is soon forgotten. */
    paired->cost = paired->count > 1 ? (2 * paired->cost + reading.cost) / 3 : reading.cost;
    *ARENA_PUSH(screening->arena, paired->logs, paired->count) = reading.log_ratio;
    paired->screened += use == USE_SCREEN;
    paired->fresh += use == USE_JUDGE;
}

/* A budget that nobody asked for is raised to what it takes. */
static void grow_to(Screening *screening, double budget)
{
    if (!screening->rules.may_grow || budget <= screening->rules.budget)
        return;

    screening->rules.budget = budget;
    announce(screening, SCREENING_GREW_BUDGET, budget);
}

static bool is_handful(const Screening *screening)
{
    return screening->rules.every_ratio && screening->count <= HANDFUL;
}

static bool can_be_suspect(const PairedCase *paired)
{
    return paired_has_ratio(paired) && !isnan(paired->usual.error);
}

static double mean_cost(const Screening *screening)
{
    double cost = 0;
    int known = 0;

    FOR_EACH (const PairedCase, paired, screening->cases, screening->count) {
        cost += paired->cost;
        known += paired->cost > 0;
    }
    return known ? cost / known : 0;
}

/* In a history, one pair a night will do for a costly case, since the nights add up. */
static int fewest_screened(const Screening *screening, const PairedCase *paired)
{
    if (is_handful(screening))
        return PILOT_PAIRS;
    return paired->in_history ? 1 : FEWEST_SCREENED;
}

/* Enough to screen, with a quarter left for the suspects. */
static double budget_wanted(const Screening *screening)
{
    const double unknown_cost = mean_cost(screening);
    double least = screening->spent;

    FOR_EACH (const PairedCase, paired, screening->cases, screening->count) {
        const int pairs = fewest_screened(screening, paired) + is_handful(screening) * FAIR_FRESH;

        if (!paired->failed && paired->count < pairs)
            least += (pairs - paired->count) * (paired->cost > 0 ? paired->cost : unknown_cost);
    }
    return is_handful(screening) ? least : least + fmax(least / 3, FAIR_FRESH * unknown_cost);
}

/* The order is shuffled, so that the first cases tell what all will cost. */
static void take_first_pairs(Screening *screening)
{
    ScreeningRules *rules = &screening->rules;
    const int fair_sample = screening->count < 100 ? 10 : screening->count / 10;
    int *order = arena_alloc(screening->arena, screening->count, sizeof *order);
    bool warned = rules->may_grow;

    for (int i = 0; i < screening->count; i++)
        order[i] = i;
    random_shuffle(&screening->random, order, screening->count);

    for (int i = 0; i < screening->count && !screening->stopped; i++) {
        PairedCase *paired = &screening->cases[order[i]];

        if (paired->count == 0 && !paired->failed &&
            (rules->may_grow || can_take(screening, paired)))
            take_pair(screening, paired, USE_SCREEN);

        const bool is_telling =
            i + 1 >= fair_sample || i + 1 == screening->count || left_of(screening) <= 0;
        if (is_telling && !warned && budget_wanted(screening) > rules->budget) {
            announce(screening, SCREENING_LACKS_BUDGET,
                     mean_cost(screening) > 0 ? 1.5 * budget_wanted(screening) : NAN);
            warned = true;
        }
    }
    grow_to(screening, budget_wanted(screening));
}

/* The share of what the first pairs have left that goes to the cases whatever they read. */
static double screening_share(const Screening *screening)
{
    bool any_has_usual = false;
    bool in_history = false;

    FOR_EACH (const PairedCase, paired, screening->cases, screening->count) {
        any_has_usual |= !isnan(paired->usual.error);
        in_history |= paired->in_history;
    }

    if (is_handful(screening))
        return 0;
    if (!any_has_usual)
        return 1;

    /* In a history, tonight's screened pairs are also the baseline of the nights to come. */
    return in_history ? 0.5 : 0.275;
}

/* Those that lack their fewest pairs come first, and may take more than the share. Then a case's
 * pairs go with one over the root of their cost, which makes the mean of all the most exact. */
static PairedCase *next_to_screen(const Screening *screening, double kept)
{
    const double always_kept =
        fmin(kept, screening->rules.budget * (is_handful(screening) ? 2.0 / 3 : 0.25));
    PairedCase *next = NULL;
    bool next_lacks = false;
    double least_weight = INFINITY;

    FOR_EACH (PairedCase, paired, screening->cases, screening->count) {
        const bool lacks = paired->count < fewest_screened(screening, paired);
        const double weight = paired->count * paired->count * paired->cost;
        const double spare = left_of(screening) - paired->cost + 1e-9;
        const bool is_earlier = lacks == next_lacks ? weight < least_weight : lacks;

        if (is_earlier && paired_has_ratio(paired) && paired->count < MOST_SCREENED &&
            (lacks ? screening->rules.may_grow || spare >= always_kept : spare >= kept)) {
            next_lacks = lacks;
            least_weight = weight;
            next = paired;
        }
    }
    return next;
}

static void screen(Screening *screening)
{
    take_first_pairs(screening);

    const double kept = (1 - screening_share(screening)) * left_of(screening);
    for (PairedCase *next = next_to_screen(screening, kept); next && !screening->stopped;
         next = next_to_screen(screening, kept))
        take_pair(screening, next, USE_SCREEN);
}

/* What the fresh pairs are expected to take, within bounds: a suspect may turn up at the last
 * moment, and many small changes must not end the search for large ones. */
static double kept_to_confirm(const Screening *screening, const Suspect *suspects, int count,
                              double available)
{
    double expected = 0;

    FOR_EACH (const Suspect, suspect, suspects, count)
        expected += suspect->chance * suspect->pairs * suspect->paired->cost;
    return fmax(fmin(fmax(expected, 0.25 * available), 0.8 * available),
                FAIR_FRESH * mean_cost(screening));
}

/* A case that stands out fails the comparison unless it is cleared, so it does not wait. */
static double urgency_of(const Suspect *suspect)
{
    return suspect->stands_out ? INFINITY : suspect->chance / fmax(suspect->paired->cost, 1e-9);
}

/* The most urgent of those that are neither plain nor cleared. */
static Suspect *next_to_narrow(Suspect *suspects, int count, double spare)
{
    const double cleared_below = 0.003 / count;
    Suspect *next = NULL;

    FOR_EACH (Suspect, suspect, suspects, count) {
        const PairedCase *paired = suspect->paired;

        if (suspect->chance > cleared_below && !suspect_is_plain(suspect) &&
            paired->cost <= spare && paired->count - paired->screened < MOST_FURTHER &&
            (!next || urgency_of(suspect) > urgency_of(next)))
            next = suspect;
    }
    return next;
}

static void narrow(Screening *screening, Suspect *suspects, int count, const SuspectRules *rules)
{
    const double available = left_of(screening);
    double pairs = 0;

    FOR_EACH (const Suspect, suspect, suspects, count)
        pairs += suspect->paired->count;
    announce(screening, SCREENING_NARROWS, pairs / count);

    while (!screening->stopped) {
        Suspect *next = next_to_narrow(suspects, count,
                                       left_of(screening) -
                                           kept_to_confirm(screening, suspects, count, available));
        if (!next)
            return;

        take_pair(screening, next->paired, USE_NARROW);
        *next = suspect_of(next->paired, rules);
    }
}

/* The suspects take turns, so that each meets the machine in all its states. */
static void confirm(Screening *screening, const Suspect *suspects, int count)
{
    for (bool more = true; more;) {
        more = false;
        FOR_EACH (const Suspect, suspect, suspects, count) {
            if (suspect->paired->fresh < suspect->pairs && can_take(screening, suspect->paired)) {
                take_pair(screening, suspect->paired, USE_JUDGE);
                more = true;
            }
        }
    }
}

static int choose_suspects(Screening *screening, Suspect *suspects)
{
    const SuspectRules rules = {paired_typical_deviation(screening->cases, screening->count),
                                screening->rules.precision, screening->count,
                                is_handful(screening)};
    int count = 0;

    FOR_EACH (PairedCase, paired, screening->cases, screening->count) {
        if (can_be_suspect(paired))
            suspects[count++] = suspect_of(paired, &rules);
    }

    if (count > 0 && !is_handful(screening)) {
        narrow(screening, suspects, count, &rules);

        const double owed = FAIR_FRESH * suspects_cost_of_plain(suspects, count);
        if (owed > 0)
            grow_to(screening, screening->spent + owed);
    }

    count = suspects_plan(suspects, count, &rules, left_of(screening));
    if (count > 0 && !is_handful(screening))
        announce(screening, SCREENING_CONFIRMS, count);
    return count;
}

void screening_follow_up(Screening *screening)
{
    Suspect *suspects = arena_alloc(screening->arena, screening->count, sizeof *suspects);
    int count = 0;

    FOR_EACH (PairedCase, paired, screening->cases, screening->count) {
        paired->suspected = VERDICT_NONE;
        if (screening->rules.fixed_pairs > 0)
            suspects[count++] = (Suspect){paired, .pairs = screening->rules.fixed_pairs};
    }
    if (count == 0)
        count = choose_suspects(screening, suspects);

    confirm(screening, suspects, count);
    paired_judge(screening->cases, screening->count);
}

void screening_run(Screening *screening)
{
    if (screening->rules.fixed_pairs == 0)
        screen(screening);
    screening_follow_up(screening);
}

static Figures ratios_of(Arena *arena, const double *logs, int count)
{
    double *ratios = arena_alloc(arena, count, sizeof *ratios);

    for (int i = 0; i < count; i++)
        ratios[i] = exp(logs[i]);
    return (Figures){ratios, count};
}

ReferenceRatio reference_ratio_of(Arena *arena, const PairedCase *paired)
{
    const bool rechecked = paired_is_confirmed(paired) && !paired->failed;
    const Figures screened = ratios_of(arena, paired->logs, paired->screened);
    const Figures fresh = ratios_of(arena, paired->logs + paired->count - paired->fresh,
                                    rechecked ? paired->fresh : 0);
    const Summary summary = figures_log_summary(rechecked ? fresh : screened);

    return (ReferenceRatio){
        .ratio = summary_interval(summary, ALPHA),
        .processes = summary.count,
        .rechecked = rechecked,
        .raw_ratio = exp(summary.center),
        .screened = screened,
        .fresh = fresh,
        .unconfirmed = judgement_lacks_evidence(&paired->judgement) &&
                       !judgement_is(&paired->judgement, REASON_NO_INTERVAL) &&
                       !paired->stands_slower,
        .summary = summary,
    };
}
