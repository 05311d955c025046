#include "harness/engine/measure/schedule.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/io/system/clock.h"

Scheduler scheduler_create(Arena *arena, const Device *device, Progress progress,
                           Problems *problems)
{
    return (Scheduler){
        .limits = worker_limits(&device->environment),
        .pictures.arena = arena,
        .progress = progress,
        .problems = problems,
        .core.steady = device->environment.steady,
    };
}

static bool goes_on(const Scheduler *scheduler)
{
    return !interrupted() && scheduler->problems->count == 0;
}

/* One long frame of warm-up costs as much as a sample, so a case's later workers go without if its
 * first had no need of it. Both sides do or neither, to keep them alike. */
static bool was_warm(const Group *group, const Case *planned)
{
    FOR_EACH (const Measurement, measurement, group->items, group->count) {
        if (measurement->planned == planned && !measurement->ready.was_warm)
            return false;
    }
    return true;
}

static void begin_group(Scheduler *scheduler, Group *group)
{
    const char *id = unique_id(group->items->arena);

    FOR_EACH (Measurement, measurement, group->items, group->count) {
        measurement->result.group = id;
        measurement->skips_warm_up = was_warm(group, measurement->planned);
        if (measurement->phase == PHASE_READY && measurement->image_path && goes_on(scheduler))
            pictures_verify(&scheduler->pictures, measurement);
    }
}

static void take_rounds(Scheduler *scheduler, Group *group, bool in_turns)
{
    Rounds rounds = {.group = group,
                     .choice = &scheduler->core,
                     .random = &scheduler->random,
                     .must_take_turns = in_turns};

    rounds_begin(&rounds);
    FOR_EACH_READY (measurement, group)
        gpu_watch_begin(&scheduler->gpu, measurement, scheduler->core.core);

    while (goes_on(scheduler) && rounds_take_next(&rounds))
        progress_show(&scheduler->progress, group->items->result.scenario);
    rounds_end(&rounds);
    if (in_turns || !rounds.must_take_turns)
        return;

    FOR_EACH (Measurement, measurement, group->items, group->count)
        measurement_withdraw(measurement);
    group_prepare(group, &scheduler->limits);
    take_rounds(scheduler, group, true);
}

bool scheduler_take_process(Scheduler *scheduler, Group *group)
{
    if (!goes_on(scheduler))
        return false;

    progress_show(&scheduler->progress, "setting up");
    group_prepare(group, &scheduler->limits);
    if (group->processes_done == 0)
        begin_group(scheduler, group);
    if (goes_on(scheduler) && group_is_alive(group))
        take_rounds(scheduler, group, false);

    FOR_EACH (Measurement, measurement, group->items, group->count) {
        measurement_withdraw(measurement);
        scheduler->progress.workers_done += group_needs(group, measurement);
    }
    group->processes_done++;
    return goes_on(scheduler);
}

/* Whether nothing has cut one of its processes short. */
static bool is_whole(const Group *group)
{
    FOR_EACH (const Measurement, measurement, group->items, group->count) {
        if (measurement->phase != PHASE_FAILED &&
            measurement->result.processes < group_processes_of(measurement, group->processes_done))
            return false;
    }
    return true;
}

/* Each sweep begins one more group, and gives a process to all that are under way. */
void scheduler_measure(Scheduler *scheduler, Group *groups, GroupReceiver *receive, void *context)
{
    while (groups && goes_on(scheduler)) {
        bool has_begun_one = false;

        for (Group **link = &groups; *link && !has_begun_one && goes_on(scheduler);) {
            Group *group = *link;

            has_begun_one = group->processes_done == 0;
            scheduler_take_process(scheduler, group);
            if (group->processes_done < group->processes && group_is_alive(group)) {
                link = &group->next;
                continue;
            }

            *link = group->next;
            if (is_whole(group) && scheduler->problems->count == 0) {
                group_summarize(group);
                receive(context, group);
            }
        }
    }
}
