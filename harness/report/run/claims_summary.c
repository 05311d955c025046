/* The sentences that open a report. */
#include "harness/report/run/claims.h"

/* A count of things, and what is said of one and of several. */
typedef struct Clause {
    const char *one;
    const char *several;
    int count;
} Clause;

/* "3 hold, 1 is reversed and 2 are inconclusive" */
static const char *join_clauses(Arena *arena, const Clause *clauses, int count)
{
    Names parts = {0};

    FOR_EACH (const Clause, clause, clauses, count) {
        if (clause->count > 0)
            names_printf(arena, &parts, "%d %s", clause->count,
                         clause->count == 1 ? clause->one : clause->several);
    }
    if (parts.count < 2)
        return names_join(arena, parts, "");

    const char *last = parts.items[--parts.count];
    return arena_printf(arena, "%s and %s", names_join(arena, parts, ", "), last);
}

static const char *describe_sizes(Arena *arena, const Clause *sizes, int kinds)
{
    const Clause *last = NULL;
    int total = 0;

    FOR_EACH (const Clause, size, sizes, kinds) {
        total += size->count;
        last = size->count > 0 ? size : last;
    }
    if (!last)
        return "";
    if (total == 1)
        return arena_printf(arena, " The one effect that holds and has a published size %s.",
                            last->one);
    if (last->count == total)
        return arena_printf(arena, " The %d effects that hold and have a published size %s.", total,
                            last->several);
    return arena_printf(arena, " Of the %d effects that hold and have a published size, %s.", total,
                        join_clauses(arena, sizes, kinds));
}

const char *claims_summary(Arena *arena, const JudgedClaims *claims, int run)
{
    Clause verdicts[] = {
        [CLAIM_HOLDS] = {"holds", "hold"},
        [CLAIM_REVERSED] = {"turns out the other way round", "turn out the other way round"},
        [CLAIM_NO_DIFFERENCE] = {"makes no difference", "make no difference"},
        [CLAIM_DOES_NOT_HOLD] = {"does not hold", "do not hold"},
        [CLAIM_INCONCLUSIVE] = {"could not be decided", "could not be decided"},
    };
    Clause sizes[] = {
        [MAGNITUDE_AS_PUBLISHED] = {"is about as large here", "are about as large here"},
        [MAGNITUDE_SMALLER] = {"is smaller here", "are smaller here"},
        [MAGNITUDE_LARGER] = {"is larger here", "are larger here"},
        [MAGNITUDE_UNCLEAR] = {"may or may not be as large here",
                               "may or may not be as large here"},
    };
    const char *device = claims->gathered->run_names[run];
    const Clause *last = verdicts;
    ClaimOrigin origin = ORIGIN_OURS;
    int total = 0;

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count)
        origin = judged->claim->origin == ORIGIN_PAPER ? ORIGIN_PAPER : origin;

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        const ClaimJudgement *judgement = &judged->judgements[run];

        if (judged->claim->origin != origin)
            continue;
        last = &verdicts[judgement->verdict];
        verdicts[judgement->verdict].count++;
        sizes[judgement->magnitude].count +=
            judgement->verdict == CLAIM_HOLDS && judgement->magnitude != MAGNITUDE_NONE;
        total++;
    }

    const char *sized = describe_sizes(arena, sizes, COUNT_OF(sizes));
    if (total == 1)
        return arena_printf(arena, "On %s, the %s %s.%s", device,
                            origin == ORIGIN_PAPER ? "paper's claim" : "claim", last->one, sized);
    return arena_printf(arena, "We tested %d %s on %s: %s.%s", total,
                        origin == ORIGIN_PAPER ? "of the papers' claims" : "claims", device,
                        join_clauses(arena, verdicts, COUNT_OF(verdicts)), sized);
}
