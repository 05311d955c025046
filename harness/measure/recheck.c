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
    return estimate_ratio(ratio, reference->usual_ratio(reference->context, recheck->run,
                                                        result_of(recheck, planned)));
}

static Estimate ratio_of(const Group *group)
{
    return measurements_ratio(&group->items[0], &group->items[1], ALPHA_OF_A_LOOK);
}

/* Most cases look slower by chance, and the next pair of workers shows it. Giving up early cannot
 * raise a false alarm. Halfway to the threshold, it seldom gives up on a real slowdown. */
static bool is_cleared(void *context, const Group *group)
{
    const Recheck *recheck = context;
    const Estimate change = against_usual(recheck, group->items->planned, ratio_of(group));

    return change.value < 1 + recheck->job->reference.threshold / 2;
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

/* A ratio from disturbed rounds may hide a slowdown, whatever it reads. */
static bool is_suspect(const Recheck *recheck, const Case *planned)
{
    const CaseResult *result = result_of(recheck, planned);
    if (result->reference.processes == 0 || result->reference.rechecked)
        return false;

    const Estimate change = against_usual(recheck, planned, result->reference.ratio);
    return (result->disturbed.kept > 0 ? change.high : change.value) >
           1 + recheck->job->reference.threshold;
}

void recheck_slower_cases(const Job *job, Run *run, Scheduler *scheduler)
{
    Recheck recheck = {job, run};
    Group *groups = NULL;
    int count = 0;

    FOR_EACH (const Case, planned, job->plan->cases, job->plan->case_count) {
        if (!is_suspect(&recheck, planned))
            continue;

        Measurement *pair = arena_alloc(run->arena, 2, sizeof *pair);
        for (int side = 0; side < 2; side++)
            pair[side] =
                measurement_create(run->arena, planned, &planned->setup,
                                   side ? job->reference.device : job->device, job->budget);
        *ARENA_PUSH(run->arena, groups, count) =
            (Group){pair, 2, PROCESSES * job->budget->seconds, PROCESSES, .all_or_none = true};
        scheduler->progress.workers += 2 * PROCESSES;
    }

    scheduler_measure(scheduler, groups, count,
                      &(Client){&recheck, is_cleared, is_open, receive, .reserve = reserve});
}
