#include "harness/io/system/cores.h"

#include "harness/io/system/clock.h"

#include <dirent.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

static cpu_set_t all_allowed;

cpu_set_t cores_allowed(void)
{
    if (CPU_COUNT(&all_allowed) == 0)
        sched_getaffinity(0, sizeof all_allowed, &all_allowed);
    return all_allowed;
}

void cores_allow(cpu_set_t cores)
{
    all_allowed = cores;
}

static void hold_thread(pid_t thread, int core)
{
    const cpu_set_t allowed = cores_allowed();
    cpu_set_t only;

    if (core < 0 || core >= CPU_SETSIZE || !CPU_ISSET(core, &allowed))
        return;

    CPU_ZERO(&only);
    CPU_SET(core, &only);
    sched_setaffinity(thread, sizeof only, &only);
}

void core_hold(int core)
{
    hold_thread(0, core);
}

void core_release(void)
{
    const cpu_set_t allowed = cores_allowed();
    sched_setaffinity(0, sizeof allowed, &allowed);
}

/* The next of the process's threads, or 0. */
static pid_t next_thread(DIR *threads)
{
    const struct dirent *entry = threads ? readdir(threads) : NULL;

    if (entry && entry->d_name[0] == '.')
        return next_thread(threads);
    return entry ? (pid_t)strtol(entry->d_name, NULL, 10) : 0;
}

/* Linux's struct sched_attr, which the C library may lack. */
typedef struct Scheduling {
    uint32_t size_bytes;
    uint32_t policy;
    uint64_t flags;
    int32_t nice;
    uint32_t priority;
    uint64_t slice_ns;
    uint64_t for_deadlines[2];
} Scheduling;

static void set_share(pid_t thread, CoreShare share, int added_before)
{
    Scheduling scheduling = {0};

    if (syscall(SYS_sched_getattr, thread, &scheduling, sizeof scheduling, 0) != 0)
        return;
    scheduling.slice_ns = (uint64_t)share.slice_ms * 1000000;
    scheduling.nice += share.niceness - added_before;
    syscall(SYS_sched_setattr, thread, &scheduling, 0);
}

void core_hold_all_threads(int core, CoreShare share)
{
    static int added_niceness;
    DIR *threads = opendir("/proc/self/task");

    core_hold(core);
    for (pid_t thread = 0; (thread = next_thread(threads));) {
        hold_thread(thread, core);
        set_share(thread, share, added_niceness);
    }
    added_niceness = share.niceness;
    if (threads)
        closedir(threads);
}

void core_move_to(int core)
{
    /* Were it left held, threads that the driver starts later would be held with it. */
    core_hold(core);
    core_release();
}

/* The first or the second on its first line; 0 if there is none. */
static double number_in(const char *path, bool second)
{
    char line[128];
    FILE *file = fopen(path, "re");
    const char *text = file ? fgets(line, sizeof line, file) : NULL;

    if (file)
        fclose(file);
    text = text && second ? strchr(text, ' ') : text;
    return text ? strtod(text, NULL) : 0;
}

static double rating_of(int core)
{
    char path[96];

    snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu%d/cpu_capacity", core);
    const double capacity = number_in(path, false);

    snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu%d/cpufreq/cpuinfo_max_freq", core);
    return fmax(capacity, 1) * fmax(number_in(path, false), 1);
}

int core_best(int avoided)
{
    const cpu_set_t allowed = cores_allowed();
    const int present = sched_getcpu();
    double best_rating = 0;
    int best = avoided;

    for (int i = 0; i < CPU_SETSIZE; i++) {
        const int core = (present + i + CPU_SETSIZE) % CPU_SETSIZE;
        const double rating = core != avoided && CPU_ISSET(core, &allowed) ? rating_of(core) : 0;

        best = rating > best_rating ? core : best;
        best_rating = fmax(rating, best_rating);
    }
    return best;
}

static double waited_ms(void)
{
    DIR *threads = opendir("/proc/self/task");
    double waited_ns = 0;
    char path[64];

    for (pid_t thread = 0; (thread = next_thread(threads));) {
        snprintf(path, sizeof path, "/proc/self/task/%d/schedstat", (int)thread);
        waited_ns += number_in(path, true);
    }
    if (threads)
        closedir(threads);
    return waited_ns * 1e-6;
}

/* A wait for the core between two of the readings would pass for sleep, so the wall clock is read
 * on both sides of them, and they are taken again if it has jumped. */
Usage usage_now(void)
{
    const double longest_ms = 1;
    const int most_tries = 3;
    struct rusage counts = {0};
    Usage usage = {0};

    for (int tries = 0; tries < most_tries; tries++) {
        const double start_ms = 1000 * clock_seconds();

        usage.waited_ms = waited_ms();
        usage.cpu_ms = 1000 * process_cpu_seconds();
        usage.wall_ms = 1000 * clock_seconds();
        if (usage.wall_ms - start_ms < longest_ms)
            break;
    }

    getrusage(RUSAGE_SELF, &counts);
    usage.blocks = counts.ru_nvcsw;
    usage.page_faults = counts.ru_minflt;
    return usage;
}

Usage usage_since(Usage start)
{
    const Usage now = usage_now();

    return (Usage){
        .wall_ms = now.wall_ms - start.wall_ms,
        .cpu_ms = now.cpu_ms - start.cpu_ms,
        .waited_ms = now.waited_ms - start.waited_ms,
        .blocks = now.blocks - start.blocks,
        .page_faults = now.page_faults - start.page_faults,
    };
}

/* The state follows the name, which is in brackets and may hold anything. */
static bool is_runnable(pid_t thread)
{
    char text[128];

    snprintf(text, sizeof text, "/proc/self/task/%d/stat", (int)thread);
    FILE *file = fopen(text, "re");
    const char *name_end = file && fgets(text, sizeof text, file) ? strrchr(text, ')') : NULL;

    if (file)
        fclose(file);
    return name_end && strncmp(name_end, ") R", 3) == 0;
}

static bool others_have_work(void)
{
    DIR *threads = opendir("/proc/self/task");
    bool any = false;

    for (pid_t thread = 0; !any && (thread = next_thread(threads));)
        any = thread != syscall(SYS_gettid) && is_runnable(thread);
    if (threads)
        closedir(threads);
    return any;
}

void threads_await_idle(void)
{
    const double deadline = clock_seconds() + 2;

    while (others_have_work() && clock_seconds() < deadline)
        usleep(500);
}

size_t resident_bytes(void)
{
    return (size_t)number_in("/proc/self/statm", true) * (size_t)sysconf(_SC_PAGESIZE);
}
