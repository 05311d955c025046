#include "harness/io/system/descendants.h"

#include "harness/io/system/clock.h"

#include <dirent.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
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
    char text[256];

    snprintf(text, sizeof text, "/proc/%d/stat", (int)pid);
    FILE *file = fopen(text, "re");
    const size_t size = file ? fread(text, 1, sizeof text - 1, file) : 0;

    if (file)
        fclose(file);
    text[size] = '\0';

    const char *name_end = strrchr(text, ')');
    return name_end && strlen(name_end) > 4 ? (pid_t)strtol(name_end + 4, NULL, 10) : 0;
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
