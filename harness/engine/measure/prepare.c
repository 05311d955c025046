#include "harness/engine/measure/prepare.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/io/system/cgroup.h"

#include <math.h>

WorkerLimits worker_limits(const Environment *environment)
{
    /* In software, the bound leaves room under 2 GB for workers that grow. A GPU's cases are
     * larger, and keep copies of their data for the check. */
    const double memory_bytes = json_get_number(environment->json, "memory_bytes");
    const CgroupLimits allowed = cgroup_limits("");
    const double wanted_bytes = (environment_has_gpu(environment) ? 4096.0 : 1600.0) * MEBIBYTE;
    const double usual_gpu_bytes = 2000.0 * 1000 * 1000;
    const double gpu_bytes =
        fmin(usual_gpu_bytes, json_get_number(environment->json, "gpu_free_bytes"));

    /* A worker's size is known only when it is ready, so a small GPU gets one at a time. */
    return (WorkerLimits){
        .workers = 16,
        .resident_bytes = (size_t)fmin(memory_bytes / 2, wanted_bytes),
        .gpu_bytes = (size_t)gpu_bytes,
        .preparing =
            fmin(environment->cores, allowed.cores) >= 2 && gpu_bytes == usual_gpu_bytes ? 3 : 1,
    };
}

typedef struct Launched {
    Arena arena;
    const WorkerLimits *limits;
    Measurement **members;
    int count;
} Launched;

typedef struct Memory {
    size_t total_bytes;
    size_t largest_bytes;
} Memory;

static Memory memory_with(Memory memory, size_t bytes)
{
    return (Memory){memory.total_bytes + bytes,
                    bytes > memory.largest_bytes ? bytes : memory.largest_bytes};
}

static int count_in_phase(const Launched *launched, Phase phase)
{
    int count = 0;

    for (int i = 0; i < launched->count; i++)
        count += launched->members[i]->phase == phase;
    return count;
}

/* Whether one more worker would fit, if each grew as large as the largest so far. */
static bool has_room(const Launched *launched)
{
    const int unknown = count_in_phase(launched, PHASE_PREPARING) + 1;
    Memory resident = {0};
    Memory gpu = {0};

    for (int i = 0; i < launched->count; i++) {
        if (launched->members[i]->phase != PHASE_READY)
            continue;
        resident = memory_with(resident, launched->members[i]->ready.resident_bytes);
        gpu = memory_with(gpu, launched->members[i]->ready.gpu_bytes);
    }

    return count_in_phase(launched, PHASE_READY) + unknown <= launched->limits->workers &&
           resident.total_bytes + unknown * resident.largest_bytes <=
               launched->limits->resident_bytes &&
           gpu.total_bytes + unknown * gpu.largest_bytes <= launched->limits->gpu_bytes;
}

static bool await_one(const Launched *launched)
{
    return measurements_await_one(launched->members, launched->count);
}

static void await_all(const Launched *launched)
{
    while (await_one(launched))
        continue;
}

/* The side that is launched first gets other memory and is ready sooner, so they take it in turn.
 */
static Measurement *to_launch_in_place_of(const Group *group, Measurement *member)
{
    if ((hash_text(HASH_START, member->planned->id) + group->processes_done) % 2 == 0)
        return member;
    if (member > group->items && member[-1].planned == member->planned)
        return member - 1;
    return member + 1 < group->items + group->count && member[1].planned == member->planned
               ? member + 1
               : member;
}

static void launch(Launched *launched, const Group *group, Measurement *measurement)
{
    const bool alone = measurement_prepares_alone(measurement);

    if (alone)
        await_all(launched);
    *ARENA_PUSH(&launched->arena, launched->members, launched->count) = measurement;
    if (group_needs(group, measurement))
        measurement_launch(measurement);
    if (alone)
        await_all(launched);
}

/* Only what is really in use parts a group, not a guess at those that are setting up; and nothing
 * parts a case's two sides, or a group that has begun. */
static void launch_group(Launched *launched, Group *group)
{
    FOR_EACH (Measurement, measurement, group->items, group->count) {
        const bool may_part =
            group->processes_done == 0 && launched->count > 0 &&
            launched->members[launched->count - 1]->planned != measurement->planned;

        while ((count_in_phase(launched, PHASE_PREPARING) >= launched->limits->preparing ||
                !has_room(launched)) &&
               await_one(launched))
            continue;
        if (interrupted() || (may_part && !has_room(launched)))
            return;
        launch(launched, group, to_launch_in_place_of(group, measurement));
    }
}

/* How many of the first members fit the GPU, now that their sizes are known. */
static int count_fitting(const Launched *launched)
{
    size_t bytes = 0;

    for (int i = 0; i < launched->count; i++) {
        bytes +=
            launched->members[i]->phase == PHASE_READY ? launched->members[i]->ready.gpu_bytes : 0;
        if (bytes > launched->limits->gpu_bytes)
            return i;
    }
    return launched->count;
}

/* Where to split a group of which `fitting` measurements fit: between rivals only if need be. */
static int split_point(const Group *group, int fitting)
{
    int point = 0;

    for (int i = 1; i < group->count && (i <= fitting || point == 0); i++) {
        if (group->items[i].planned != group->items[i - 1].planned)
            point = i;
    }
    for (int i = point; i > 0; i--) {
        if (group->items[i].planned->rivals != group->items[i - 1].planned->rivals)
            return i;
    }
    return point ? point : group->count;
}

void group_prepare(Group *group, const WorkerLimits *limits)
{
    Launched launched = {.limits = limits};

    launch_group(&launched, group);
    await_all(&launched);

    const int fitting = count_fitting(&launched);
    if (fitting < group->count && group->processes_done == 0) {
        const int point = split_point(group, fitting);

        for (int i = point; i < group->count; i++)
            measurement_withdraw(&group->items[i]);
        if (point < group->count)
            group_split(group, point);
    }
    arena_free(&launched.arena);
}
