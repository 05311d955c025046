#include "harness/preload/program_clock.h"

#include "harness/preload/orders.h"
#include "harness/preload/symbols.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

/* A frame with more sleeps or readings than these is waiting for the clock, which then has to move.
 */
enum {
    MOST_SLEEPS = 2,
    MOST_READINGS = 100000,
    READING_NS = 10000,
    SECOND_NS = 1000000000,
};

typedef enum TimeKind {
    TIME_UPTIME,
    TIME_DATE,
    TIME_KINDS,
} TimeKind;

typedef struct RealReading {
    void *caller;
    TimeKind kind;
    int64_t ns;
} RealReading;

/* Both lie in the past, so that a wait until a time on this clock ends at once. */
static const int64_t first_seconds[TIME_KINDS] = {[TIME_UPTIME] = 1, [TIME_DATE] = 1700000000};

static _Atomic int64_t elapsed_ns;
static _Atomic int64_t slept_ns;
static _Atomic long sleeps; /* in this frame */
static _Atomic long readings;
static _Atomic(const void *) drawing_thread; /* the last to swap or to take a context */

static _Thread_local struct {
    enum {
        THREAD_UNKNOWN,
        THREAD_REAL_TIME,
        THREAD_FRAME_TIME,
    } time;
    RealReading real_readings[61]; /* the last from each place, which may be the driver's */
    int64_t start_ns[TIME_KINDS];
} thread;

/* Of the program's own code on this thread, or 0. */
static int64_t last_real_ns(TimeKind kind)
{
    int64_t ns = 0;

    FOR_EACH (const RealReading, reading, thread.real_readings, COUNT_OF(thread.real_readings)) {
        if (reading->kind == kind && reading->ns > ns && code_is_programs(reading->caller))
            ns = reading->ns;
    }
    return ns;
}

static void take_frame_time(void)
{
    if (thread.time == THREAD_FRAME_TIME || !getenv(PRELOAD_CLOCK_VARIABLE))
        return;

    thread.time = THREAD_FRAME_TIME;
    for (TimeKind kind = 0; kind < TIME_KINDS; kind++) {
        const int64_t ns = last_real_ns(kind);
        thread.start_ns[kind] = ns > 0 ? ns - elapsed_ns : first_seconds[kind] * SECOND_NS;
    }
}

void program_clock_join(void)
{
    take_frame_time();
    drawing_thread = &thread;
}

void program_clock_end_frame(bool plays)
{
    program_clock_join();
    elapsed_ns += plays ? SECOND_NS / 60 : 0;
    sleeps = readings = 0;
}

double program_clock_slept_ms(void)
{
    return (double)slept_ns * 1e-6;
}

static bool goes_by_frames(void)
{
    if (thread.time == THREAD_UNKNOWN) {
        thread.time = THREAD_REAL_TIME;
        if (syscall(SYS_gettid) == getpid())
            take_frame_time();
    }
    return thread.time == THREAD_FRAME_TIME;
}

/* A thread that polls beside the one that draws is no part of a frame. */
static bool makes_the_frames(void)
{
    return !drawing_thread || drawing_thread == &thread;
}

static int64_t ns_of(const struct timespec *time)
{
    return (int64_t)time->tv_sec * SECOND_NS + time->tv_nsec;
}

static int read_clock(clockid_t clock, struct timespec *now, void *caller)
{
    static int (*real)(clockid_t, struct timespec *);
    const bool is_date = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE;
    const bool is_uptime = clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                           clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME;
    const TimeKind kind = is_date ? TIME_DATE : TIME_UPTIME;

    if (!real)
        real = (int (*)(clockid_t, struct timespec *))real_function("clock_gettime");
    if (!is_date && !is_uptime)
        return real(clock, now);

    if (!goes_by_frames()) {
        const int result = real(clock, now);

        thread.real_readings[((uintptr_t)caller + kind) % COUNT_OF(thread.real_readings)] =
            (RealReading){caller, kind, result == 0 ? ns_of(now) : 0};
        return result;
    }

    if (!code_is_programs(caller))
        return real(clock, now);

    if (makes_the_frames() && ++readings > MOST_READINGS)
        elapsed_ns += READING_NS;

    const int64_t ns = thread.start_ns[kind] + elapsed_ns;
    *now = (struct timespec){.tv_sec = (time_t)(ns / SECOND_NS), .tv_nsec = (long)(ns % SECOND_NS)};
    return 0;
}

static void note_sleep(const struct timespec *length, void *caller)
{
    if (goes_by_frames() && makes_the_frames() && code_is_programs(caller)) {
        slept_ns += ns_of(length);
        elapsed_ns += ++sleeps > MOST_SLEEPS ? ns_of(length) : 0;
    }
}

static int sleep_for(const struct timespec *length, struct timespec *left, void *caller)
{
    static int (*real)(const struct timespec *, struct timespec *);

    if (!real)
        real = (int (*)(const struct timespec *, struct timespec *))real_function("nanosleep");
    note_sleep(length, caller);
    return real(length, left);
}

/* Under other names in C, since the C library's declarations differ between its versions. */
EXPORTED int own_clock_gettime(clockid_t clock, struct timespec *now) __asm__("clock_gettime");
EXPORTED int own_gettimeofday(struct timeval *now, struct timezone *zone) __asm__("gettimeofday");
EXPORTED time_t own_time(time_t *copy) __asm__("time");
EXPORTED int own_nanosleep(const struct timespec *length,
                           struct timespec *left) __asm__("nanosleep");
EXPORTED int own_clock_nanosleep(clockid_t clock, int flags, const struct timespec *length,
                                 struct timespec *left) __asm__("clock_nanosleep");
EXPORTED int own_usleep(useconds_t length_us) __asm__("usleep");

int own_clock_gettime(clockid_t clock, struct timespec *now)
{
    return read_clock(clock, now, CALLER);
}

int own_gettimeofday(struct timeval *now, struct timezone *zone)
{
    struct timespec exact = {0};

    read_clock(CLOCK_REALTIME, &exact, CALLER);
    if (now)
        *now = (struct timeval){.tv_sec = exact.tv_sec, .tv_usec = exact.tv_nsec / 1000};
    if (zone)
        *zone = (struct timezone){0};
    return 0;
}

time_t own_time(time_t *copy)
{
    struct timespec exact = {0};

    read_clock(CLOCK_REALTIME, &exact, CALLER);
    if (copy)
        *copy = exact.tv_sec;
    return exact.tv_sec;
}

int own_nanosleep(const struct timespec *length, struct timespec *left)
{
    return sleep_for(length, left, CALLER);
}

int own_clock_nanosleep(clockid_t clock, int flags, const struct timespec *length,
                        struct timespec *left)
{
    typedef int (*Sleep)(clockid_t, int, const struct timespec *, struct timespec *);
    static Sleep real;

    if (!real)
        real = (Sleep)real_function("clock_nanosleep");
    if (!(flags & TIMER_ABSTIME))
        note_sleep(length, CALLER);
    return real(clock, flags, length, left);
}

int own_usleep(useconds_t length_us)
{
    const struct timespec length = {.tv_sec = length_us / 1000000,
                                    .tv_nsec = (long)(length_us % 1000000) * 1000};
    return sleep_for(&length, NULL, CALLER);
}
