/* The limits of a container or a service, which the machine's own figures do not show. */
#ifndef HARNESS_IO_SYSTEM_CGROUP_H
#define HARNESS_IO_SYSTEM_CGROUP_H

/* Each is infinite where there is none. */
typedef struct CgroupLimits {
    double memory_bytes;
    double cores; /* its quota of CPU time, which may be a fraction */
} CgroupLimits;

/* The tightest of this process's cgroups and of those above them, of version 1 or 2. `root` is put
 * before /proc and /sys, and is "" but in tests. */
CgroupLimits cgroup_limits(const char *root);

#endif
