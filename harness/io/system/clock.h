/* Time on the CPU's side. */
#ifndef HARNESS_IO_SYSTEM_CLOCK_H
#define HARNESS_IO_SYSTEM_CLOCK_H

#include "base/memory.h"

/* A monotonic clock, from an arbitrary start. */
double clock_seconds(void);

/* The CPU time that all the process's threads have used, and that this one has. */
double process_cpu_seconds(void);
double thread_cpu_seconds(void);

/* Now, as 2026-01-31T23:59:59.123Z. Such dates sort as text. */
char *clock_date(Arena *arena);

/* A day, or a day and a time with or without a zone, in that form. NULL if it is none. */
char *date_in_utc(Arena *arena, const char *text);

/* Such a date as days since 1970, or 0 if it is none. */
double date_in_days(const char *date);

/* Sixteen hexadecimal digits that no other call, on any machine, is likely to give. */
char *unique_id(Arena *arena);

#endif
