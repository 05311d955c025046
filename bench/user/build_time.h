/* How long a driver takes to make a user's shaders ready. */
#ifndef BENCH_USER_BUILD_TIME_H
#define BENCH_USER_BUILD_TIME_H

#include "bench/user/passes/user_program.h"
#include "bench/user/settings.h"

/* Each is the sum over all passes. */
typedef struct BuildTime {
    double compile_ms;
    double link_ms;
    double first_draw_ms; /* of one primitive on one pixel, or of one work group */
} BuildTime;

/* In place of the workload's setup, in a process that has compiled nothing and will time nothing
 * else. The driver's cache is the caller's concern. */
BuildTime build_time_measure(Stage *stage, const Settings *settings, Clock clock);

#endif
