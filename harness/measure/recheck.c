#include "harness/measure/recheck.h"

#include "harness/io/terminal.h"
#include "harness/stats/change.h"

#include <math.h>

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

static Estimate usual_ratio(const Recheck *recheck, const Case *planned)
{
    const Reference *reference = &recheck->job->reference;
    return reference->usual_ratio(reference->context, recheck->run, result_of(recheck, planned));
}

static Estimate ratio_of(const Group *group)
{
    return measurements_ratio(&group->items[0], &group->items[1], ALPHA_OF_A_LOOK);
}

/* Most cases look slower by chance, and the next pair of workers shows it. Giving up early cannot
 * raise a false alarm, and halfway to the threshold it seldom misses a real one. But a ratio that
 * is further below the usual one than the first was above it is an accident too, and clears
 * nothing. */
static bool is_cleared(void *context, const Group *group)
{
    const Recheck *recheck = context;
    const Case *planned = group->items->planned;
    const double threshold = recheck->job->reference.threshold;
    const double usual = usual_ratio(recheck, planned).value;
    const double first = result_of(recheck, planned)->reference.ratio.value / usual;
    const Estimate again = estimate_scale(ratio_of(group), 1 / usual);

    return again.low < again.high && again.value < 1 + threshold / 2 &&
           again.value > 1 / fmax(first, 1 + threshold);
}

/* More processes cannot prove what lies within the threshold and the usual ratio's own error. */
static bool is_open(void *context, const Group *group)
{
    const Recheck *recheck = context;
    const double threshold = recheck->job->reference.threshold;
    const Estimate usual = usual_ratio(recheck, group->items->planned);
    const Estimate ratio = ratio_of(group);

    return ratio.value > usual.high * (1 + threshold) &&
           change_of(estimate_ratio(ratio, usual), threshold) != CHANGE_SLOWER;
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

    const Estimate change = estimate_ratio(result->reference.ratio, usual_ratio(recheck, planned));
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
