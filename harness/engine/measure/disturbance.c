#include "harness/engine/measure/disturbance.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A sample that has lost this share of its time is spoiled. */
static const double most_lost = 0.05;

/* The share of time that CPU times may leave unexplained. */
static const double most_unseen = 0.01;

/* "cpu3 USER NICE SYSTEM IDLE IOWAIT IRQ SOFTIRQ STEAL ...", in ticks. */
static void add_line(CoreTimes *times, char *fields)
{
    enum {
        IDLE = 3,
        IOWAIT,
        STEAL = 7
    };

    for (int field = 0; field <= STEAL; field++) {
        const double ms = strtod(fields, &fields) * times->tick_ms;

        times->stolen_ms += field == STEAL ? ms : 0;
        times->busy_ms += field == STEAL || field == IDLE || field == IOWAIT ? 0 : ms;
    }
    times->cores++;
}

CoreTimes core_times_read(int core)
{
    const cpu_set_t allowed = cores_allowed();
    CoreTimes times = {.tick_ms = 1000.0 / (double)sysconf(_SC_CLK_TCK)};
    FILE *file = fopen("/proc/stat", "re");
    char line[256];

    while (file && fgets(line, sizeof line, file) && text_starts_with(line, "cpu")) {
        char *fields = NULL;
        const long number = isdigit((unsigned char)line[3]) ? strtol(line + 3, &fields, 10) : -1;

        if (number >= 0 && number < CPU_SETSIZE && CPU_ISSET(number, &allowed) &&
            (core < 0 || core == number))
            add_line(&times, fields);
    }

    if (file)
        fclose(file);
    return times;
}

double share_waited(Usage usage, int cores)
{
    return fmin(usage.waited_ms, cores * usage.wall_ms - usage.cpu_ms) / usage.wall_ms;
}

bool worker_slept(Usage usage, Sampling sampling)
{
    const double waited_ms = sampling == SAMPLING_AT_ONCE ? usage.waited_ms : 0;

    return usage.blocks > 0 &&
           usage.wall_ms - usage.cpu_ms - waited_ms > most_unseen * usage.cpu_ms;
}

bool round_adds_up(RoundUse use)
{
    const double messages_ms = 1;

    return !use.suspended &&
           fabs(use.wall_ms - use.cpu_ms) <= most_unseen * use.wall_ms + messages_ms;
}

bool round_was_disturbed(CoreTimes before, CoreTimes after, RoundUse use)
{
    /* A count may be a tick too high. */
    const double slack_ms = after.cores * after.tick_ms;
    const double stolen_ms = after.stolen_ms - before.stolen_ms - slack_ms;
    const double others_ms = after.busy_ms - before.busy_ms - use.cpu_ms - slack_ms;

    /* With several cores a wait alone proves nothing: threads may queue beside an idle core. */
    const bool crowded = after.cores <= 1 || others_ms > 2 * most_lost * use.wall_ms;
    return use.suspended || (crowded && use.worst_wait > most_lost) ||
           stolen_ms > most_lost * use.wall_ms * after.cores;
}
