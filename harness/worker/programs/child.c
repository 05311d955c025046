#include "harness/worker/programs/child.h"

#include "harness/io/system/clock.h"
#include "harness/io/system/descendants.h"
#include "harness/worker/replies.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    KEPT_BYTES = 700,
    MOST_MEBIBYTES = 16,
    POLL_MS = 100,
};

/* In a session of its own, so that Ctrl-C is left to the scheduler. */
_Noreturn static void execute(const Child *child, char *const *words, int output, int messages,
                              int report)
{
    sigset_t none;

    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (child->one_core)
        core_hold(sched_getcpu());

    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output >= 0 ? output : messages, STDOUT_FILENO);
    dup2(messages, STDERR_FILENO);
    for (int i = 0; i < child->variables.count; i++)
        putenv(arena_text(child->stage->arena, child->variables.items[i]));

    if (!child->folder || chdir(child->folder) == 0)
        execvp(words[0], words);
    const int error = errno;
    _exit(write(report, &error, sizeof error) < 0);
}

bool child_start(Child *child, Names words, int output)
{
    char **copies = arena_alloc(child->stage->arena, words.count + 1, sizeof *copies);
    int messages[2] = {-1, -1};
    int report[2] = {-1, -1};
    int error = 0;

    for (int i = 0; i < words.count; i++)
        copies[i] = arena_text(child->stage->arena, words.items[i]);
    child->name = words.items[0];
    descendants_adopt();

    child->pid = pipe2(messages, O_CLOEXEC) == 0 && pipe2(report, O_CLOEXEC) == 0 ? fork() : -1;
    if (child->pid < 0)
        return false;
    if (child->pid == 0)
        execute(child, copies, output, messages[1], report[1]);

    close(messages[1]);
    close(report[1]);
    child->messages = messages[0];
    fcntl(child->messages, F_SETFL, O_NONBLOCK);

    const bool started = read(report[0], &error, sizeof error) == 0;
    close(report[0]);
    errno = error;
    return started;
}

/* Returns whether there were any. */
static bool read_messages(Child *child)
{
    Text *kept = &child->last_messages;
    char chunk[1 << 16];
    const ssize_t size = child->messages >= 0 ? read(child->messages, chunk, sizeof chunk) : -1;

    if (size == 0) {
        close(child->messages);
        child->messages = -1;
    }
    if (size <= 0)
        return false;

    child->message_bytes += (size_t)size;
    for (char *nul = chunk; (nul = memchr(nul, '\0', (size_t)(chunk + size - nul)));)
        *nul = ' ';
    text_add_bytes(kept, chunk, (size_t)size);
    if (kept->length > KEPT_BYTES) {
        memmove(kept->data, kept->data + kept->length - KEPT_BYTES, KEPT_BYTES + 1);
        kept->length = KEPT_BYTES;
    }
    return true;
}

/* A launcher's status says less than that of a process which it has left behind and which failed.
 */
static bool all_have_ended(Child *child)
{
    int status = 0;
    pid_t ended = 0;

    while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
        child->status = status ? status : child->status;
    return ended < 0;
}

/* A shim may print a line in every frame. */
static bool floods(const Child *child)
{
    return child->message_bytes > (size_t)MOST_MEBIBYTES * MEBIBYTE && !child->stage->draws_nothing;
}

/* No step counts for more than it should have taken, since the run may be suspended. */
ChildEvent child_await(Child *child, int descriptor)
{
    const double report_seconds = fmin(1, child->timeout_seconds / 4);
    double waited_seconds = 0;
    double reported_seconds = 0;

    while (!floods(child)) {
        struct pollfd polls[] = {{.fd = descriptor, .events = POLLIN},
                                 {.fd = child->messages, .events = POLLIN},
                                 {.fd = child->scheduler->input, .events = POLLIN}};
        const double start_seconds = clock_seconds();

        poll(polls, COUNT_OF(polls), child->messages >= 0 ? POLL_MS : POLL_MS / 20);
        waited_seconds += fmin(clock_seconds() - start_seconds, 2e-3 * POLL_MS);
        if (polls[2].revents)
            worker_leave();
        if (polls[0].revents)
            return CHILD_READABLE;
        if (!read_messages(child) && all_have_ended(child))
            return CHILD_ENDED;

        if (waited_seconds > child->timeout_seconds)
            return CHILD_SILENT;
        if (child->preparing && waited_seconds > reported_seconds + report_seconds) {
            answer_still_working(child->scheduler, child->stage);
            reported_seconds = waited_seconds;
        }
    }
    return CHILD_FLOODS;
}

/* Whole lines, where there are several. */
static const char *last_words(Child *child)
{
    const char *text = text_string(&child->last_messages);
    const char *line_end = child->message_bytes > KEPT_BYTES ? strchr(text, '\n') : NULL;

    text = line_end && line_end[1] ? line_end + 1 : text;
    return *text ? arena_printf(child->stage->arena, " Its last output was:\n%s", text) : "";
}

void child_fail(Child *child, ChildEvent event, const char *when)
{
    Stage *stage = child->stage;

    if (event == CHILD_FLOODS)
        stage_fail(stage, STATUS_ERROR,
                   "%s has printed over %d MiB, so printing is what would be timed.%s", child->name,
                   MOST_MEBIBYTES, last_words(child));
    else if (event == CHILD_SILENT)
        stage_fail(stage, STATUS_TIMEOUT, "%s ran for %g s %s; --timeout sets the limit.%s",
                   child->name, child->timeout_seconds, when, last_words(child));
    else if (WIFSIGNALED(child->status))
        stage_fail(stage, STATUS_CRASHED, "%s died of signal %d (%s) %s.%s", child->name,
                   WTERMSIG(child->status), strsignal(WTERMSIG(child->status)), when,
                   last_words(child));
    else
        stage_fail(stage, STATUS_ERROR, "%s exited with code %d %s.%s", child->name,
                   WEXITSTATUS(child->status), when, last_words(child));
}
