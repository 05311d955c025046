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

/* Both lie in the past, so that a wait until a time on this clock ends at once. */
static const time_t first_uptime = 1;
static const time_t first_date = 1700000000;

static _Atomic int64_t elapsed_ns;
static _Atomic int64_t slept_ns;
static _Atomic long sleeps; /* in this frame */
static _Atomic long readings;

static _Thread_local enum {
    THREAD_UNKNOWN,
    THREAD_REAL_TIME,
    THREAD_FRAME_TIME,
} thread_time;

void program_clock_end_frame(bool plays)
{
    if (thread_time != THREAD_FRAME_TIME && getenv(PRELOAD_CLOCK_VARIABLE))
        thread_time = THREAD_FRAME_TIME;
    elapsed_ns += plays ? SECOND_NS / 60 : 0;
    sleeps = readings = 0;
}

double program_clock_slept_ms(void)
{
    return (double)slept_ns * 1e-6;
}

static bool goes_by_frames(void *caller)
{
    if (thread_time == THREAD_UNKNOWN)
        thread_time = getenv(PRELOAD_CLOCK_VARIABLE) && syscall(SYS_gettid) == getpid()
                          ? THREAD_FRAME_TIME
                          : THREAD_REAL_TIME;
    return thread_time == THREAD_FRAME_TIME && code_is_programs(caller);
}

static int read_clock(clockid_t clock, struct timespec *now, void *caller)
{
    static int (*real)(clockid_t, struct timespec *);
    const bool is_date = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE;
    const bool is_uptime = clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                           clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME;

    if (!real)
        real = (int (*)(clockid_t, struct timespec *))real_function("clock_gettime");
    if (!(is_date || is_uptime) || !goes_by_frames(caller))
        return real(clock, now);

    if (++readings > MOST_READINGS)
        elapsed_ns += READING_NS;

    const int64_t ns = elapsed_ns;
    now->tv_sec = (is_date ? first_date : first_uptime) + (time_t)(ns / SECOND_NS);
    now->tv_nsec = (long)(ns % SECOND_NS);
    return 0;
}

static int sleep_for(const struct timespec *length, struct timespec *left, void *caller)
{
    static int (*real)(const struct timespec *, struct timespec *);

    if (!real)
        real = (int (*)(const struct timespec *, struct timespec *))real_function("nanosleep");
    if (goes_by_frames(caller)) {
        const int64_t ns = (int64_t)length->tv_sec * SECOND_NS + length->tv_nsec;

        slept_ns += ns;
        elapsed_ns += ++sleeps > MOST_SLEEPS ? ns : 0;
    }
    return real(length, left);
}

/* Under other names in C, since the C library's declarations differ between its versions. */
EXPORTED int own_clock_gettime(clockid_t clock, struct timespec *now) __asm__("clock_gettime");
EXPORTED int own_gettimeofday(struct timeval *now, struct timezone *zone) __asm__("gettimeofday");
EXPORTED time_t own_time(time_t *copy) __asm__("time");
EXPORTED int own_nanosleep(const struct timespec *length,
                           struct timespec *left) __asm__("nanosleep");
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

int own_usleep(useconds_t length_us)
{
    const struct timespec length = {.tv_sec = length_us / 1000000,
                                    .tv_nsec = (long)(length_us % 1000000) * 1000};
    return sleep_for(&length, NULL, CALLER);
}
