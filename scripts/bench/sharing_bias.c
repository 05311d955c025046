/* sm4bench, taking every round at once also in turns and with longer time slices, in shuffled
 * order. The same workers draw in each way, so their times show what sharing a core costs.
 *
 * Each such sample is a line of the file SHARING_LOG: the way, the round, the case, and the
 * milliseconds. The way is "turns", or the slice in milliseconds, with 0 for the kernel's own.
 * Linux honours a slice from 6.12 on. */
#include "base/random.h"
#include "base/text.h"
#include "bench/registry.h"
#include "harness/engine/measure/sampling.h"
#include "harness/program.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    IN_TURNS = -1
};

/* The linker puts the second in the place of the first. */
void __real_sampling_take(Measurement *const *measurements, int count, SampleOrder order,
                          RoundUse *use);
void __wrap_sampling_take(Measurement *const *measurements, int count, SampleOrder order,
                          RoundUse *use);

static void take_and_log(FILE *log, Measurement *const *measurements, int count, int core, int way,
                         int round)
{
    const SampleOrder order = {.core = core,
                               .sampling = way == IN_TURNS ? SAMPLING_IN_TURNS : SAMPLING_AT_ONCE,
                               .slice_ms = way == IN_TURNS ? 0 : way};
    const int together = way == IN_TURNS ? 1 : count;

    for (int i = 0; i < count; i += together)
        __real_sampling_take(measurements + i, together, order, &(RoundUse){0});

    for (int i = 0; i < count; i++) {
        if (measurements[i]->phase != PHASE_READY)
            abort();
        if (way == IN_TURNS)
            fputs("turns", log);
        else
            fprintf(log, "%d", way);
        fprintf(log, " %d %s %g\n", round, measurements[i]->planned->id, measurements[i]->frame_ms);
    }
}

void __wrap_sampling_take(Measurement *const *measurements, int count, SampleOrder order,
                          RoundUse *use)
{
    static Random random;
    static int round;
    int ways[] = {IN_TURNS, 0, 10, 30};
    const char *path = getenv("SHARING_LOG");
    FILE *log = path && order.sampling == SAMPLING_AT_ONCE ? fopen(path, "a") : NULL;

    if (!log) {
        __real_sampling_take(measurements, count, order, use);
        return;
    }

    round++;
    random_shuffle(&random, ways, COUNT_OF(ways));
    for (int way = 0; way < COUNT_OF(ways); way++) {
        take_and_log(log, measurements, count, order.core, ways[way], round);

        /* The engine is left the last sample, and nothing to object to. */
        for (int i = 0; way + 1 < COUNT_OF(ways) && i < count; i++)
            measurements[i]->result.samples.count--;
    }

    for (int i = 0; i < count; i++)
        use->timed_ms += measurements[i]->frame_ms * measurements[i]->result.samples.frames;
    fclose(log);
}

int main(int argc, char **argv)
{
    return program_main(argc, argv, builtin_workloads);
}
