#include "harness/judge/judgement.h"

#include <math.h>

const char *const verdict_names[] = {
    [VERDICT_NONE] = "inconclusive", [VERDICT_SLOWER] = "slower",
    [VERDICT_FASTER] = "faster",     [VERDICT_INCONCLUSIVE] = "inconclusive",
    [VERDICT_SAME] = "same",
};

const ReasonTraits reasons[REASON_COUNT] = {
    [REASON_NOT_MEASURED] = {"not-measured", "not measured"},
    [REASON_FAILED] = {"failed", "failed"},
    [REASON_LOST] = {"newly-unsupported", "newly unsupported"},
    [REASON_RATIO_LOST] = {"no-ratio", "without a ratio to the reference"},
    [REASON_UNCONFIRMED] = {"unconfirmed", "suspected and not confirmed"},
    [REASON_NO_INTERVAL] = {"no-interval", "with too few samples for an interval"},
    [REASON_FAILED_BEFORE] = {"failed-before", "that failed before too", .is_excuse = true},
    [REASON_MISSING] = {"missing", "missing from the run", .is_excuse = true},
    [REASON_RESTARTED] = {"new-series", "in a new series", .is_excuse = true},
    [REASON_TOO_FEW_RUNS] = {"too-few-runs", "with too few runs", .is_excuse = true},
    [REASON_OUTSIDE_WINDOW] = {"outside-window", "outside the window", .is_excuse = true},
    [REASON_AT_FLOOR] = {"at-floor", "at the floor", .is_excuse = true},
    [REASON_UNSUPPORTED] = {"unsupported", "unsupported", .is_excuse = true},
    [REASON_MUTED] = {"muted", "muted", .is_excuse = true},
};

bool verdict_is_change(Verdict verdict)
{
    return verdict == VERDICT_SLOWER || verdict == VERDICT_FASTER;
}

Judgement not_judged(const char *id, Reason reason, const char *why)
{
    return (Judgement){.id = id, .reason = reason, .why = why, .ratio = {NAN, NAN, NAN}};
}

bool judgement_is(const Judgement *judgement, Reason reason)
{
    return judgement->verdict == VERDICT_NONE && judgement->reason == reason;
}

bool judgement_lacks_evidence(const Judgement *judgement)
{
    return judgement->verdict == VERDICT_NONE && !reasons[judgement->reason].is_excuse;
}

void judgements_add(Judgements *judgements, Judgement judgement)
{
    *ARENA_PUSH(judgements->arena, judgements->items, judgements->count) = judgement;
}

ExitCode judgements_exit_code(const Judgements *judgements)
{
    ExitCode code = EXIT_FINE;

    FOR_EACH (const Judgement, judgement, judgements->items, judgements->count) {
        if (judgement->verdict == VERDICT_SLOWER)
            return EXIT_REGRESSION;
        if (judgement_lacks_evidence(judgement))
            code = EXIT_CASE_FAILED;
    }
    return code;
}
