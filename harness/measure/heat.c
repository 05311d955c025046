#include "harness/measure/heat.h"

#include "harness/measure/interrupt.h"

#include <unistd.h>

HeatLimits heat_limits(const Environment *environment)
{
    /* The bound on memory leaves room under 2 GB for workers that grow, or outgrow the others. */
    const size_t installed_bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    const size_t wanted_bytes = (size_t)1600 * MEBIBYTE;

    return (HeatLimits){
        .workers = 16,
        .memory_bytes = installed_bytes / 2 < wanted_bytes ? installed_bytes / 2 : wanted_bytes,
        .at_once = environment->cores > 1 ? 3 : 1,
    };
}

typedef struct Census {
    int alive;
    int preparing;
    size_t ready_bytes;
    size_t largest_bytes;
} Census;

static Census take_census(const Contender *contenders, int count)
{
    Census census = {0};

    for (int i = 0; i < count; i++) {
        const size_t bytes =
            contenders[i].phase == PHASE_READY ? process_resident_bytes(&contenders[i].process) : 0;

        census.alive +=
            contenders[i].phase == PHASE_READY || contenders[i].phase == PHASE_PREPARING;
        census.preparing += contenders[i].phase == PHASE_PREPARING;
        census.ready_bytes += bytes;
        census.largest_bytes = bytes > census.largest_bytes ? bytes : census.largest_bytes;
    }
    return census;
}

/* Whether `more` workers would fit, if each grew as large as the largest so far. */
static bool has_room(Census census, int more, const HeatLimits *limits)
{
    return census.alive + more <= limits->workers &&
           census.ready_bytes + (census.preparing + more) * census.largest_bytes <=
               limits->memory_bytes;
}

static int rivals_from(const Contender *queue, int count, int first)
{
    int end = first;

    while (end < count && queue[end].subject->rivals == queue[first].subject->rivals)
        end++;
    return end - first;
}

int heat_assemble(Contender *queue, int count, const HeatLimits *limits, double sample_ms)
{
    int launched = 0;
    int group_start = 0;
    bool cut_short = false;

    while (launched < count && queue[launched].subject->scenario == queue->subject->scenario &&
           !interrupted()) {
        const Census census = take_census(queue, launched);
        if (census.preparing >= limits->at_once) {
            contenders_await_one(queue, launched);
            continue;
        }

        const bool new_group =
            queue[launched].subject->rivals != queue[group_start].subject->rivals;
        if (new_group && !has_room(census, rivals_from(queue, count, launched), limits))
            break;

        /* Rivals are parted only by what is really in use, not by a guess at those setting up. */
        const bool full = !has_room(census, 1, limits);
        if (full && contenders_await_one(queue, launched))
            continue;

        cut_short = full;
        if (cut_short)
            break;

        group_start = new_group ? launched : group_start;
        contender_launch(&queue[launched++], sample_ms);
    }

    /* A group that turned out too large starts again, in a heat of its own. */
    while (cut_short && group_start > 0 && launched > group_start)
        contender_withdraw(&queue[--launched]);

    while (contenders_await_one(queue, launched))
        continue;
    return launched;
}
