#include "harness/measure/recheck.h"

#include "harness/io/terminal.h"
#include "harness/stats/change.h"

enum {
    PROCESSES = 5
};

/* Few cases still look slower after their first processes, so each can have three times as many. */
static const double reserve = 3;

typedef struct Recheck {
    const Job *job;
    Run *run;
} Recheck;

static CaseResult *result_of(const Recheck *recheck, const Case *planned)
{
    return &recheck->run->cases[map_get(&recheck->run->index, planned->id)];
}

static Estimate against_usual(const Recheck *recheck, const Case *planned, Estimate ratio)
{
    const Reference *reference = &recheck->job->reference;
    return estimate_scale(ratio, 1 / reference->usual_ratio(reference->context, recheck->run,
                                                            result_of(recheck, planned)));
}

static Estimate ratio_of(const Group *group)
{
    return measurements_ratio(&group->items[0], &group->items[1], ALPHA_OF_A_LOOK);
}

/* One that has come back to within the threshold needs no proof of that. */
static bool is_open(void *context, const Group *group)
{
    const Recheck *recheck = context;
    const double threshold = recheck->job->reference.threshold;
    const Estimate change = against_usual(recheck, group->items->planned, ratio_of(group));

    return change.value > 1 + threshold && change_of(change, threshold) != CHANGE_SLOWER;
}

static void receive(void *context, const Group *group)
{
    const Recheck *recheck = context;
    const Case *planned = group->items->planned;
    CaseResult *result = result_of(recheck, planned);

    if (!group_is_alive(group)) {
        const CaseResult *failed = &group->items[group->items->phase != PHASE_FAILED].result;
        names_append(recheck->run->arena, &result->warnings,
                     arena_printf(recheck->run->arena,
                                  "it looked slower, and measuring it again ended as %s: %s",
                                  status_names[failed->status], failed->message));
        return;
    }

    const Estimate ratio = ratio_of(group);
    say("%s looked slower, at %.3f times the reference. Measured again: %.3f (%.3f to %.3f).",
        planned->id, result->reference.ratio.value, ratio.value, ratio.low, ratio.high);
    result->reference = (ReferenceRatio){ratio, group->processes_done, true};
}

void recheck_slower_cases(const Job *job, Run *run, Scheduler *scheduler)
{
    Recheck recheck = {job, run};
    Group *groups = NULL;
    int count = 0;

    FOR_EACH (const Case, planned, job->plan->cases, job->plan->case_count) {
        const ReferenceRatio first = result_of(&recheck, planned)->reference;
        if (first.processes == 0 || first.rechecked ||
            !(against_usual(&recheck, planned, first.ratio).value > 1 + job->reference.threshold))
            continue;

        Measurement *pair = arena_alloc(run->arena, 2, sizeof *pair);
        for (int side = 0; side < 2; side++)
            pair[side] =
                measurement_create(run->arena, planned, &planned->setup,
                                   side ? job->reference.device : job->device, job->budget);
        *ARENA_PUSH(run->arena, groups, count) =
            (Group){pair, 2, job->budget->claim_seconds, PROCESSES, .all_or_none = true};
        scheduler->progress.workers += 2 * PROCESSES;
    }

    scheduler_measure(scheduler, groups, count, &(Client){&recheck, is_open, receive, reserve});
}
