#include "harness/io/system/clock.h"

#include "base/text.h"

#include <inttypes.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static double seconds_on(clockid_t clock)
{
    struct timespec now = {0};

    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_seconds(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double process_cpu_seconds(void)
{
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

double thread_cpu_seconds(void)
{
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

static char *date_of(Arena *arena, struct timespec now)
{
    struct tm parts;
    char date[32];

    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    return arena_printf(arena, "%s.%03ldZ", date, now.tv_nsec / 1000000);
}

char *clock_date(Arena *arena)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    return date_of(arena, now);
}

char *date_in_utc(Arena *arena, const char *text)
{
    static const char *const forms[] = {"%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M:%S %z",
                                        "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d"};

    for (int i = 0; i < COUNT_OF(forms); i++) {
        struct tm parts = {0};
        const char *rest = strptime(text, forms[i], &parts);
        const long offset_seconds = parts.tm_gmtoff;

        if (rest && !*rest && parts.tm_year >= 70)
            return date_of(arena, (struct timespec){timegm(&parts) - offset_seconds, 0});
    }
    return NULL;
}

double date_in_days(const char *date)
{
    struct tm parts = {0};
    return strptime(date, "%Y-%m-%dT%H:%M:%S", &parts) ? (double)timegm(&parts) / 86400 : 0;
}

char *unique_id(Arena *arena)
{
    uint64_t bits = 0;

    if (syscall(SYS_getrandom, &bits, sizeof bits, 0) != sizeof bits)
        bits =
            hash_text(HASH_START, arena_printf(arena, "%.9f %d", clock_seconds(), (int)getpid()));
    return arena_printf(arena, "%016" PRIx64, bits);
}
