#include "harness/engine/launch/process.h"

#include "harness/engine/launch/handover.h"
#include "harness/engine/launch/interrupt.h"
#include "harness/io/system/clock.h"
#include "harness/io/system/cores.h"
#include "harness/io/system/executable.h"
#include "harness/io/system/variables.h"
#include "harness/worker/suspension.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MS = 200,
    MOST_RETAKES = 5,
    EXIT_NOT_STARTED = 127
};

uint64_t launcher_configuration(const Launcher *launcher)
{
    uint64_t hash = hash_text(HASH_START, launcher->second_side ? "second" : "first");

    hash = hash_text(hash, launcher->wrap ? launcher->wrap : "");
    hash = hash_text(hash, launcher->chip ? launcher->chip->name : "");
    for (int i = 0; i < launcher->variables.count; i++) {
        if (!variable_places_cache(launcher->variables.items[i]))
            hash = hash_text(hash, launcher->variables.items[i]);
    }
    return hash;
}

/* When memory runs out, the kernel should take a worker and not the scheduler. */
static void volunteer_for_oom_killer(void)
{
    FILE *score = fopen("/proc/self/oom_score_adj", "we");

    if (score) {
        fputs("1000", score);
        fclose(score);
    }
}

/* Has glibc ask for huge pages, which some kernels give unasked and others only on request. Page
 * faults are otherwise a fifth of a run. The user's own tunables come last, and so win. */
static const char *tunables_for(Arena *arena, const Launcher *launcher)
{
    const char *given = variable_in_force(launcher->variables, "GLIBC_TUNABLES");

    return arena_printf(arena, "GLIBC_TUNABLES=glibc.malloc.hugetlb=1%s%s", given ? ":" : "",
                        given ? given : "");
}

/* One assignment for each variable that a worker has to have. */
static Names variables_for(Arena *arena, const Launcher *launcher)
{
    Names variables = {0};

    names_append(arena, &variables, tunables_for(arena, launcher));
    if (launcher->chip)
        names_append(arena, &variables, chip_assignment(arena, launcher->chip));
    for (int i = launcher->variables.count - 1; i >= 0; i--) {
        const char *assignment = launcher->variables.items[i];

        if (!variables_find(variables, variable_name(arena, assignment)))
            names_append(arena, &variables, assignment);
    }
    return variables;
}

/* In a process group of its own, so that the wrapper and all that it starts can be ended. */
static void execute_wrapped(Arena *arena, const char *wrap)
{
    setpgid(0, 0);
    handover_mark();
    execl("/bin/sh", "sh", "-c", arena_printf(arena, "%s \"$@\"", wrap), "sm4bench",
          executable_path(), "worker", "wrapped", (char *)NULL);
}

_Noreturn static void become_worker(int socket, pid_t parent, const char *wrap, Names variables)
{
    Arena arena = {0};

    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_NOT_STARTED);

    /* Ctrl-C reaches the whole process group, and is the scheduler's to act on. */
    signal(SIGINT, SIG_IGN);
    volunteer_for_oom_killer();

    for (int i = 0; i < variables.count; i++)
        putenv(arena_text(&arena, variables.items[i]));

    dup2(socket, STDIN_FILENO);
    dup2(socket, STDOUT_FILENO);
    if (wrap)
        execute_wrapped(&arena, wrap);
    else
        execl("/proc/self/exe", "sm4bench", "worker", (char *)NULL);
    perror("sm4bench: cannot start a worker");
    _exit(EXIT_NOT_STARTED);
}

void process_start(Process *process, const Launcher *launcher)
{
    const pid_t parent = getpid();
    int sockets[2] = {-1, -1};
    Arena scratch = {0};

    *process = (Process){.pid = -1, .wrapped = launcher->wrap != NULL, .channel = {-1, -1}};
    if (launcher->wrap && executable_is_replaced()) {
        text_printf(&process->channel.payload, "%s has been replaced", executable_path());
        return;
    }

    const Names variables = variables_for(&scratch, launcher);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0)
        process->pid = fork();
    if (process->pid == 0)
        become_worker(sockets[1], parent, launcher->wrap, variables);
    if (process->pid < 0)
        text_printf(&process->channel.payload, "cannot start a worker: %s", strerror(errno));

    close(sockets[1]);
    process->channel.input = process->channel.output = sockets[0];
    if (launcher->wrap)
        handover_send(sockets[0], variables);
    arena_free(&scratch);
}

void process_ask(Process *process, const Request *request, const char *text)
{
    process->silent_seconds = 0;
    process->watched_until = suspension_clock();
    process->suspended = false;
    process->worst_late_seconds = 0;

    /* If the worker has gone, the wait for its answer finds out how. */
    channel_send(&process->channel, request, sizeof *request, payload_of(text));
}

/* A process stuck in a kernel driver cannot be killed, and must not take the run with it. */
static bool reap(pid_t pid, double seconds, int *status)
{
    const double deadline = clock_seconds() + seconds;
    pid_t ended = 0;

    while ((ended = waitpid(pid, status, WNOHANG)) == 0 && clock_seconds() < deadline)
        usleep(200);
    return ended != 0;
}

static int kill_and_reap(Process *process)
{
    int status = 0;
    const bool has_left = process->runs_program &&
                          shutdown(process->channel.input, SHUT_RDWR) == 0 &&
                          reap(process->pid, 2, &status);

    if (process->wrapped)
        kill(-process->pid, SIGKILL);
    if (!has_left) {
        kill(process->pid, SIGKILL);
        reap(process->pid, 5, &status);
    }

    process->pid = -1;
    return status;
}

static Answer verdict_on(Process *process, Status status)
{
    return (Answer){.reply.status = status,
                    .payload = payload_of(text_string(&process->channel.payload))};
}

/* Its socket has closed, so it is already on its way out and the kill changes nothing. */
static Answer explain_death(Process *process)
{
    const int status = kill_and_reap(process);
    Text *text = &process->channel.payload;

    text_free(text);
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_OUT_OF_MEMORY) {
        text_add(text, "out of memory");
        return verdict_on(process, STATUS_ERROR);
    }

    if (WIFEXITED(status))
        text_printf(text, "the worker%s exited with code %d",
                    process->wrapped ? " or its wrapper" : "", WEXITSTATUS(status));
    else if (WTERMSIG(status) == SIGKILL)
        text_add(text,
                 "the worker was killed (signal 9), as it is when the system runs out of memory");
    else
        text_printf(text, "the worker died of signal %d (%s)", WTERMSIG(status),
                    strsignal(WTERMSIG(status)));
    return verdict_on(process, STATUS_CRASHED);
}

static bool take_answer(Process *process, Answer *answer)
{
    return channel_take(&process->channel, &answer->reply, sizeof answer->reply, &answer->payload);
}

/* Returns whether the process has an answer, of its own or by dying or staying silent. */
static bool collect(Process *process, bool readable, double timeout_seconds, Answer *answer)
{
    if (process->pid < 0) {
        *answer = verdict_on(process, STATUS_ERROR);
    } else if (take_answer(process, answer)) {
        process->silent_seconds = 0;
        process->has_answered = true;
        answer->reply.suspended |= process->suspended;
    } else if (readable && channel_fill(&process->channel)) {
        return collect(process, false, timeout_seconds, answer);
    } else if (readable) {
        *answer = explain_death(process);
    } else if (process->silent_seconds >= timeout_seconds) {
        kill_and_reap(process);
        text_free(&process->channel.payload);
        text_printf(&process->channel.payload,
                    "the worker was silent for %g s; --timeout sets the limit", timeout_seconds);
        *answer = verdict_on(process, STATUS_TIMEOUT);
    } else {
        return false;
    }
    return true;
}

/* Time spent suspended is no silence. */
static void count_silence(Process *process, bool suspended)
{
    static const double most_late_seconds = 0.5;
    static const double check_seconds = POLL_MS / 1000.0;
    const double before = process->silent_seconds;
    const double now = suspension_clock();
    const double waited = now - process->watched_until;
    const double late_seconds = waited - check_seconds;

    process->watched_until = now;
    process->worst_late_seconds = fmax(process->worst_late_seconds, late_seconds);
    process->suspended |= suspended;
    if (!suspended && late_seconds < most_late_seconds)
        process->silent_seconds += waited;

    /* A wrapper that asks for a password is stopped too, and that one has to time out. */
    if (floor(process->silent_seconds / check_seconds) > floor(before / check_seconds) &&
        (!process->wrapped || process->has_answered) && suspension_holds(process->pid)) {
        process->suspended = true;
        process->silent_seconds = 0;
    }
}

/* Returns the index of a process that has an answer, or -1. */
static int poll_once(Process *const *processes, int count, double timeout_seconds, Answer *answer)
{
    for (int i = 0; i < count; i++) {
        if (collect(processes[i], false, INFINITY, answer))
            return i;
    }

    struct pollfd *polls = memory_alloc(count, sizeof *polls);
    int found = -1;

    for (int i = 0; i < count; i++)
        polls[i] = (struct pollfd){.fd = processes[i]->channel.input, .events = POLLIN};

    const bool suspended = suspension_poll(polls, count, POLL_MS);
    for (int i = 0; i < count; i++) {
        count_silence(processes[i], suspended);
        if (found < 0 && collect(processes[i], polls[i].revents != 0, timeout_seconds, answer))
            found = i;
    }

    free(polls);
    return found;
}

int process_await_any(Process *const *processes, int count, double timeout_seconds, Answer *answer)
{
    int found = -1;

    while (found < 0 && !interrupted())
        found = poll_once(processes, count, timeout_seconds, answer);
    return interrupted() ? -1 : found;
}

static Answer interruption(void)
{
    return (Answer){.reply.status = STATUS_ERROR, .payload = payload_of("interrupted")};
}

Answer process_await(Process *process, double timeout_seconds)
{
    Answer answer = {0};
    return process_await_any(&process, 1, timeout_seconds, &answer) < 0 ? interruption() : answer;
}

/* Takes the answers as they come, so that each worker's silence is its own. */
static void await_all(Process *const *processes, int count, double timeout_seconds, Answer *answers)
{
    Arena scratch = {0};
    Process **pending = arena_alloc(&scratch, count, sizeof *pending);
    Answer **places = arena_alloc(&scratch, count, sizeof *places);

    for (int i = 0; i < count; i++) {
        pending[i] = processes[i];
        places[i] = &answers[i];
        answers[i] = interruption();
    }

    for (int left = count; left > 0; left--) {
        Answer answer = {0};
        const int index = process_await_any(pending, left, timeout_seconds, &answer);
        if (index < 0)
            break;

        *places[index] = answer;
        places[index] = places[left - 1];
        pending[index] = pending[left - 1];
    }
    arena_free(&scratch);
}

/* A pause of the virtual machine, or a freeze between two polls, leaves no other sign than that we
 * are late, and by more than we have waited for a core. */
static bool was_paused(const Process *process, double seconds, double waited_ms)
{
    static const double least_seconds = 0.02;
    static const double least_share = 0.05;

    return process->worst_late_seconds >
           fmax(least_seconds, least_share * seconds) + waited_ms / 1000;
}

double process_ask_timed(Process *const *processes, const Request *requests, int count,
                         double timeout_seconds, Answer *answers)
{
    for (int retakes = 0;; retakes++) {
        const double waited_before_ms = usage_now().waited_ms;
        const double start = suspension_clock();
        bool suspended = false;
        bool failed = false;

        for (int i = 0; i < count; i++)
            process_ask(processes[i], &requests[i], "");
        await_all(processes, count, timeout_seconds, answers);

        const double seconds = suspension_clock() - start;
        const double waited_ms = usage_now().waited_ms - waited_before_ms;
        for (int i = 0; i < count; i++) {
            answers[i].reply.suspended |= was_paused(processes[i], seconds, waited_ms);
            suspended |= answers[i].reply.suspended;
            failed |= answers[i].reply.status != STATUS_OK;
        }
        if (!suspended || failed || retakes == MOST_RETAKES)
            return 1000 * seconds;
    }
}

void process_stop(Process *process)
{
    if (process->pid == 0)
        return;
    if (process->pid > 0)
        kill_and_reap(process);

    channel_close(&process->channel);
    *process = (Process){0};
}
