#include "harness/io/system/cgroup.h"

#include "harness/io/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static char *read_or_empty(Arena *arena, const char *folder, const char *name)
{
    return file_read_or_empty(arena, arena_printf(arena, "%s/%s", folder, name));
}

/* No limit is written as "max" or -1. */
static double limit_in(const char *text)
{
    const double number = strtod(text, NULL);
    return number > 0 ? number : INFINITY;
}

static double cores_in(const char *quota, const char *period)
{
    return period && isfinite(limit_in(period)) ? limit_in(quota) / limit_in(period) : INFINITY;
}

static void tighten(Arena *arena, CgroupLimits *limits, const char *folder)
{
    static const char *const memory_files[] = {"memory.max", "memory.high",
                                               "memory.limit_in_bytes"};
    const char *quota_and_period = read_or_empty(arena, folder, "cpu.max");

    for (int i = 0; i < COUNT_OF(memory_files); i++)
        limits->memory_bytes =
            fmin(limits->memory_bytes, limit_in(read_or_empty(arena, folder, memory_files[i])));

    limits->cores = fmin(limits->cores, cores_in(quota_and_period, strchr(quota_and_period, ' ')));
    limits->cores =
        fmin(limits->cores, cores_in(read_or_empty(arena, folder, "cpu.cfs_quota_us"),
                                     read_or_empty(arena, folder, "cpu.cfs_period_us")));
}

/* A line is NUMBER:CONTROLLERS:PATH, without controllers in version 2. A container may see the
 * host's path, and have its own cgroup mounted at the top; the way up finds that too. */
static void tighten_by_line(Arena *arena, CgroupLimits *limits, const char *root, char *line)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");

    for (char *end = line ? strchr(line, '\0') : NULL; end; end = strrchr(line, '/')) {
        *end = '\0';
        tighten(arena, limits,
                arena_printf(arena, "%s/sys/fs/cgroup/%s%s", root, controllers, line));
    }
}

CgroupLimits cgroup_limits(const char *root)
{
    CgroupLimits limits = {INFINITY, INFINITY};
    Arena scratch = {0};
    char *rest = NULL;

    for (char *line = strtok_r(read_or_empty(&scratch, root, "proc/self/cgroup"), "\n", &rest);
         line; line = strtok_r(NULL, "\n", &rest))
        tighten_by_line(&scratch, &limits, root, line);

    arena_free(&scratch);
    return limits;
}
