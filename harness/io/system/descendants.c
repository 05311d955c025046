#include "harness/io/system/descendants.h"

#include "harness/io/file.h"
#include "harness/io/system/clock.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static bool adopts;

void descendants_adopt(void)
{
    adopts = true;
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

/* After the name, which is in brackets and may hold anything, come the state and the parent. */
static pid_t parent_of(pid_t pid)
{
    Arena scratch = {0};
    const char *path = arena_printf(&scratch, "/proc/%d/stat", (int)pid);
    const char *name_end = strrchr(file_read_or_empty(&scratch, path), ')');
    const long parent = name_end && strlen(name_end) > 4 ? strtol(name_end + 4, NULL, 10) : 0;

    arena_free(&scratch);
    return (pid_t)parent;
}

/* Not every kernel lists a process's children. */
static void kill_children(void)
{
    DIR *processes = opendir("/proc");

    for (const struct dirent *entry = NULL; processes && (entry = readdir(processes));) {
        const pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

        if (pid > 0 && parent_of(pid) == getpid())
            kill(pid, SIGKILL);
    }
    if (processes)
        closedir(processes);
}

/* Each child that dies leaves its own to this process. */
void descendants_end(void)
{
    const double deadline = clock_seconds() + 1.5;

    for (pid_t ended = 0; adopts && ended >= 0 && clock_seconds() < deadline;) {
        ended = waitpid(-1, NULL, WNOHANG);
        if (ended == 0) {
            kill_children();
            usleep(1000);
        }
    }
}
