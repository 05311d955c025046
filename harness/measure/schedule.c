#include "harness/measure/schedule.h"

#include "harness/io/clock.h"
#include "harness/measure/gpu_load.h"
#include "harness/measure/interrupt.h"

#include <math.h>

/* A case is saved only when it has all its processes. So they are spread over a batch of about this
 * many, which bounds what an interrupt loses. */
enum {
    BATCH_MEASUREMENTS = 64
};

Scheduler scheduler_create(Arena *arena, const Device *device, Progress progress,
                           Problems *problems)
{
    return (Scheduler){
        heat_limits(&device->environment),      {.arena = arena}, progress, problems,
        {.steady = device->environment.steady},
    };
}

static bool goes_on(const Scheduler *scheduler)
{
    return !interrupted() && scheduler->problems->count == 0;
}

static void note_gpu_state(Scheduler *scheduler, Group *group, int index)
{
    FOR_EACH (Measurement, measurement, group->items, group->count) {
        if (measurement->phase != PHASE_READY || measurement->device->environment.software ||
            !goes_on(scheduler))
            continue;

        scheduler->gpu_states[index] = scheduler->gpu_states[1] =
            gpu_state_under_load(measurement, scheduler->core.core);
        scheduler->has_gpu_state = true;
        return;
    }
}

/* A GPU clocks down while the CPU sets up, so it gets rounds that do not count until it is awake.
 */
static void wake_gpu(Scheduler *scheduler, Rounds *rounds, int count)
{
    const double deadline = clock_seconds() + 0.25;
    Group *first = rounds->group;

    if (first->items[0].device->environment.software &&
        first->items[first->count - 1].device->environment.software)
        return;

    for (int i = 0;
         clock_seconds() < deadline && goes_on(scheduler) && group_is_alive(rounds[i].group);
         i = (i + 1) % count) {
        rounds_take_one(&rounds[i], &scheduler->core, &scheduler->random);
        rounds_discard(&rounds[i]);
    }
    if (!scheduler->has_gpu_state)
        note_gpu_state(scheduler, first, 0);
}

/* Groups take their rounds in turn, so that those of each are spread over the whole heat. */
static void take_rounds(Scheduler *scheduler, Rounds *rounds, int count)
{
    const Group *first = rounds->group;

    wake_gpu(scheduler, rounds, count);
    while (count > 0 && goes_on(scheduler)) {
        progress_show(&scheduler->progress, first->items->result.scenario);
        for (int i = 0; i < count && goes_on(scheduler); i++) {
            rounds_take_one(&rounds[i], &scheduler->core, &scheduler->random);
            if (!rounds_are_done(&rounds[i]))
                continue;

            if (count == 1 && scheduler->has_gpu_state)
                note_gpu_state(scheduler, rounds[i].group, 1);
            rounds_end(&rounds[i]);
            rounds[i--] = rounds[--count];
        }
    }
}

static void begin_group(Scheduler *scheduler, Group *group, const char *heat_id)
{
    FOR_EACH (Measurement, measurement, group->items, group->count) {
        measurement->result.heat = heat_id;
        if (measurement->phase == PHASE_READY && measurement->image_path && goes_on(scheduler))
            pictures_verify(&scheduler->pictures, measurement);
    }
}

/* Gives one process to groups from `first` on, and returns the group after them. */
static Group *measure_heat(Scheduler *scheduler, Group *first)
{
    const double start_seconds = clock_seconds();
    const char *heat_id = unique_id(first->items->arena);
    Arena scratch = {0};
    Rounds *rounds = NULL;
    int count = 0;

    progress_show(&scheduler->progress, "setting up");
    Group *end = heat_assemble(first, &scheduler->limits);

    for (Group *group = first; group != end; group = group->next) {
        if (group->processes_done == 0)
            begin_group(scheduler, group, heat_id);
        if (group_is_alive(group)) {
            *ARENA_PUSH(&scratch, rounds, count) = (Rounds){group};
            rounds_begin(&rounds[count - 1]);
        }
    }
    if (count > 0)
        take_rounds(scheduler, rounds, count);

    for (Group *group = first; group != end; group = group->next) {
        FOR_EACH (Measurement, measurement, group->items, group->count) {
            measurement_withdraw(measurement);
            progress_add_work(&scheduler->progress, group_needs(group, measurement));
        }
        group->processes_done++;
        group->process_seconds = clock_seconds() - start_seconds;
    }
    arena_free(&scratch);
    return end;
}

/* A group that was cut short is not whole, and is not passed on. */
static void deliver(Group *group, const Client *client)
{
    const bool abandoned = group->all_or_none && !group_is_alive(group);

    FOR_EACH (const Measurement, measurement, group->items, group->count) {
        const int expected =
            measurement->once || group->processes_done == 0 ? 1 : group->processes_done;
        if (!abandoned && measurement->phase != PHASE_FAILED &&
            measurement->result.processes < expected)
            return;
    }

    group_summarize(group);
    client->receive(client->context, group);
}

/* Measures groups of one process until `wanted` measurements are done, and returns the rest. */
static Group *measure_singles(Scheduler *scheduler, Group *singles, double *wanted,
                              const Client *client)
{
    while (singles && *wanted > 0 && goes_on(scheduler)) {
        const Group *end = measure_heat(scheduler, singles);

        for (; singles != end; singles = singles->next) {
            *wanted -= singles->count;
            if (scheduler->problems->count == 0)
                deliver(singles, client);
        }
    }
    return singles;
}

void share_processes(const double *costs, int count, double seconds, int most, int *processes)
{
    for (int i = 0; i < count; i++)
        processes[i] = 0;

    for (;;) {
        int poorest = -1;

        for (int i = 0; i < count; i++) {
            if (processes[i] < most && costs[i] <= seconds + 1e-9 &&
                (poorest < 0 || processes[i] * costs[i] < processes[poorest] * costs[poorest]))
                poorest = i;
        }
        if (poorest < 0)
            return;

        processes[poorest]++;
        seconds -= costs[poorest];
    }
}

/* The groups whose first look left a question open, and what there is to spend on them. */
typedef struct Reserve {
    Arena arena;
    Group **open;
    int count;
    double seconds;
    int most_processes;
} Reserve;

static void take_first_look(Group *group, Reserve *reserve, const Client *client)
{
    reserve->seconds += client->reserve * group->process_seconds * group->processes;
    reserve->most_processes = (int)fmax(reserve->most_processes, 3 * group->processes);

    if (client->is_open && client->is_open(client->context, group))
        *ARENA_PUSH(&reserve->arena, reserve->open, reserve->count) = group;
    else
        deliver(group, client);
}

/* After an interrupt, an open group is passed on with the processes that it has. */
static void spend_reserve(Scheduler *scheduler, Reserve *reserve, const Client *client)
{
    Group *const *open = reserve->open;
    if (!open)
        return;

    double *costs = arena_alloc(&reserve->arena, reserve->count, sizeof *costs);
    int *further = arena_alloc(&reserve->arena, reserve->count, sizeof *further);

    for (int i = 0; i < reserve->count; i++)
        costs[i] = open[i]->process_seconds;
    share_processes(costs, reserve->count, reserve->seconds, reserve->most_processes, further);

    for (int process = 0; process <= reserve->most_processes; process++) {
        for (int i = 0; i < reserve->count && scheduler->problems->count == 0; i++) {
            if (process < further[i] && group_is_alive(open[i]) && !interrupted())
                measure_heat(scheduler, open[i]);
            else if (process == further[i])
                deliver(open[i], client);
        }
    }
}

static void take_first_process(Scheduler *scheduler, Group *group, Reserve *reserve,
                               const Client *client)
{
    measure_heat(scheduler, group);
    if (!goes_on(scheduler))
        return;

    group_summarize(group);
    if (!group_is_alive(group) ||
        (client->is_needless && client->is_needless(client->context, group))) {
        FOR_EACH (const Measurement, measurement, group->items, group->count)
            scheduler->progress.workers -=
                measurement->once ? 0 : group->processes - group->processes_done;
        group->processes = group->processes_done;
        deliver(group, client);
    } else if (group->processes_done == group->processes) {
        take_first_look(group, reserve, client);
    }
}

static void measure_batch(Scheduler *scheduler, Group *groups, int count, Reserve *reserve,
                          const Client *client)
{
    Group *singles = NULL;
    Group *repeated = NULL;
    double single_measurements = 0;
    double wanted = 0;
    int passes = 1;

    for (int i = count - 1; i >= 0; i--) {
        Group **list = groups[i].processes > 1 ? &repeated : &singles;

        groups[i].next = *list;
        *list = &groups[i];
        passes = groups[i].processes > passes ? groups[i].processes : passes;
        single_measurements += groups[i].processes > 1 ? 0 : groups[i].count;
    }

    /* The groups of one process fill the gaps between the others' processes. */
    for (int pass = 0; pass < passes; pass++) {
        for (Group *group = repeated; group && goes_on(scheduler); group = group->next) {
            if (pass < group->processes)
                take_first_process(scheduler, group, reserve, client);
        }

        wanted += pass + 2 < passes ? single_measurements / (passes - 1) : INFINITY;
        singles = measure_singles(scheduler, singles, &wanted, client);
    }
}

void scheduler_measure(Scheduler *scheduler, Group *groups, int count, const Client *client)
{
    Reserve reserve = {0};

    for (int first = 0, end = 0; first < count && goes_on(scheduler); first = end) {
        for (int size = 0; end < count && size < BATCH_MEASUREMENTS; end++)
            size += groups[end].count;
        measure_batch(scheduler, groups + first, end - first, &reserve, client);
        if (client->end_batch && goes_on(scheduler))
            client->end_batch(client->context);
    }

    spend_reserve(scheduler, &reserve, client);
    arena_free(&reserve.arena);
}
