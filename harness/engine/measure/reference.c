#include "harness/engine/measure/reference.h"

#include "harness/engine/measure/pairs.h"
#include "harness/io/terminal.h"

#include <math.h>

enum {
    REFERENCE_SIDE,
    OWN_SIDE
};

void reference_add_ratio(Measurement *own, const Measurement *reference)
{
    CaseResult *result = &own->result;

    if (reference->phase == PHASE_FAILED) {
        names_printf(own->arena, &result->warnings,
                     "it has no ratio, as on the reference it is %s: %s",
                     status_names[reference->result.status], reference->result.message);
        return;
    }

    const int pairs = reference->result.processes;
    double *screened = arena_alloc(own->arena, pairs, sizeof *screened);
    const Estimate ratio =
        summary_interval(measurements_log_ratio(own, reference, ALL_PROCESSES), ALPHA);

    for (int i = 0; i < pairs; i++)
        screened[i] = exp(measurements_log_ratio(own, reference, i).center);
    result->reference = (ReferenceRatio){.ratio = ratio,
                                         .processes = pairs,
                                         .raw_ratio = ratio.value,
                                         .screened = {screened, pairs}};
}

static CaseResult *result_of(Run *run, const Case *planned)
{
    return &run->cases[map_get(&run->index, planned->id)];
}

static void add_case(Pairs *pairs, const Job *job, Run *run, const Case *planned)
{
    const CaseResult *result = result_of(run, planned);
    const ReferenceRatio *ratio = &result->reference;
    const int index = pairs->screening.count++;
    PairedCase *paired = &pairs->screening.cases[index];
    PairedSides *item = &pairs->items[index];

    *paired = job->reference.expect(job->reference.context, run, result);
    for (; paired->screened < ratio->screened.count; paired->screened++)
        *ARENA_PUSH(run->arena, paired->logs, paired->count) =
            log(ratio->screened.items[paired->screened]);

    for (int side = 0; side < 2; side++)
        item->sides[side] =
            measurement_create(run->arena, planned, &planned->setup,
                               side == OWN_SIDE ? job->device : job->reference.device, job->budget);
}

/* A slow frame makes a pair's samples long, and its set-up and check too. */
static double weight_of(const CaseResult *result)
{
    return fmax(PAIR_SECONDS, result->median_ms[CLOCK_WALL] / 1000);
}

/* Until a case has had a pair of its own, it is taken to cost its share of the run's time so far.
 */
static void guess_costs(Pairs *pairs, Run *run)
{
    double weight = 0;

    FOR_EACH (const CaseResult, result, run->cases, run->case_count)
        weight += weight_of(result) * result->processes;
    for (int i = 0; i < pairs->screening.count; i++)
        pairs->screening.cases[i].cost = pairs->screening.spent / weight *
                                         weight_of(result_of(run, pairs->items[i].sides->planned));
}

/* A case has to prove its picture in every process, these too. */
static void note_failure(Run *run, CaseResult *result, const PairedSides *item)
{
    const CaseResult *own = &item->sides[OWN_SIDE].result;
    const CaseResult *reference = &item->sides[REFERENCE_SIDE].result;

    if (own->status != STATUS_OK) {
        result->status = own->status;
        result->message = own->message;
        say("%s is %s in a later process: %s", result->identity.id, status_names[own->status],
            own->message);
    } else {
        say("%s is not judged, as its reference is %s in a later process.", result->identity.id,
            status_names[reference->status]);
        names_printf(run->arena, &result->warnings, "a later process on the reference was %s: %s",
                     status_names[reference->status], reference->message);
    }
}

static void keep_outcome(const Pairs *pairs, int index, Run *run)
{
    const PairedCase *paired = &pairs->screening.cases[index];
    const PairedSides *item = &pairs->items[index];
    const ReferenceRatio ratio = reference_ratio_of(run->arena, paired);
    CaseResult *result = result_of(run, item->sides->planned);

    if (paired->failed)
        note_failure(run, result, item);

    /* One pair has an interval only from its own rounds, and a resumed run may have judged it. */
    if (paired_is_confirmed(paired) ||
        (paired->screened > result->reference.screened.count && !result->reference.rechecked))
        result->reference = ratio;

    const Judgement *judgement = &paired->judgement;
    if (paired_is_confirmed(paired) || !result->reference.rechecked)
        result->reference.unconfirmed = ratio.unconfirmed;

    if (verdict_is_change(judgement->verdict))
        say("%s is %s than usual: %.3f times the reference (%.3f to %.3f), against %.3f.",
            result->identity.id, verdict_names[judgement->verdict], judgement->ratio.value,
            judgement->ratio.low, judgement->ratio.high, exp(paired->usual.center));
    else if (result->reference.unconfirmed && !paired->failed && !pairs->screening.stopped)
        say("%s looked slower, but has had %s fresh pairs.", result->identity.id,
            paired->fresh > 0 ? "too few" : "no");
}

void reference_compare(const Job *job, Run *run, Scheduler *scheduler, double spent_seconds)
{
    const int most = job->plan->case_count;
    Pairs pairs = {
        scheduler,
        {run->arena, arena_alloc(run->arena, most, sizeof(PairedCase)), 0, job->reference.rules,
         .spent = spent_seconds},
        arena_alloc(run->arena, most, sizeof(PairedSides)),
        PAIR_SECONDS,
    };

    FOR_EACH (const Case, planned, job->plan->cases, most) {
        if (result_of(run, planned)->reference.processes > 0)
            add_case(&pairs, job, run, planned);
    }
    guess_costs(&pairs, run);

    run->sensitivity = pairs_measure(&pairs);
    for (int i = 0; i < pairs.screening.count; i++)
        keep_outcome(&pairs, i, run);
}
