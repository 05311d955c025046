#include "harness/worker/suspension.h"

#include "harness/io/file.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>

static sigset_t only_continue(void)
{
    sigset_t signals;

    sigemptyset(&signals);
    sigaddset(&signals, SIGCONT);
    return signals;
}

/* A blocked SIGCONT still wakes the process. It then stays pending, and interrupts no driver. */
void suspension_watch(void)
{
    const sigset_t signals = only_continue();
    sigprocmask(SIG_BLOCK, &signals, NULL);
}

bool suspension_noticed(void)
{
    const sigset_t signals = only_continue();
    return sigtimedwait(&signals, NULL, &(struct timespec){0}) == SIGCONT;
}

/* Linux's freezer sends no signal. It restarts poll unseen, but makes epoll_wait fail. */
bool suspension_poll(struct pollfd *polls, int count, int wait_ms)
{
    static int watcher = -1;
    struct epoll_event event = {.events = EPOLLIN};

    if (watcher < 0)
        watcher = epoll_create1(EPOLL_CLOEXEC);
    for (int i = 0; i < count; i++)
        epoll_ctl(watcher, EPOLL_CTL_ADD, polls[i].fd, &event);

    const bool failed = epoll_wait(watcher, &event, 1, wait_ms) < 0;
    const bool frozen = failed && errno == EINTR;

    for (int i = 0; i < count; i++)
        epoll_ctl(watcher, EPOLL_CTL_DEL, polls[i].fd, NULL);
    poll(polls, count, failed && !frozen ? wait_ms : 0);
    return suspension_noticed() || frozen;
}

static char *read_about(Arena *arena, pid_t pid, const char *name)
{
    return file_read_or_empty(arena,
                              arena_printf(arena, "/proc/%d/task/%d/%s", (int)pid, (int)pid, name));
}

bool suspension_holds(pid_t pid)
{
    Arena scratch = {0};
    const char *name_end = strrchr(read_about(&scratch, pid, "stat"), ')');
    char *children = read_about(&scratch, pid, "children");
    bool stopped = name_end && text_starts_with(name_end, ") T");

    for (long child = 0; !stopped && (child = strtol(children, &children, 10)) > 0;)
        stopped = suspension_holds((pid_t)child);
    arena_free(&scratch);
    return stopped;
}

double suspension_clock(void)
{
    struct timespec now;

    clock_gettime(CLOCK_BOOTTIME, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
