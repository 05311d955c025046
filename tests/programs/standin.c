/* sm4bench with one workload, `standin`, that fails in whichever way it is asked to. */
#include "bench/check/expect.h"
#include "bench/gl/buffer.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "harness/io/json.h"
#include "harness/io/system/clock.h"
#include "harness/program.h"

#include <glob.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum {
    FINE,
    CRASH_IN_SETUP,
    CRASH_WHILE_TIMED,
    EXIT_EARLY,
    HANG_IN_SETUP,
    HANG_WHILE_TIMED,
    WRONG,
    STOP_DRAWING,
    OUT_OF_MEMORY,
    KILLED,
    GL_ERROR_IN_SETUP,
    GL_ERROR_WHILE_TIMED,
    DEBUG_MESSAGE,
    UNSUPPORTED,
    ON_CPU,
    OTHER_PICTURE,
    SLOW_START,
    SLOW_FIRST_FRAMES,
    SPINNING,
    TWO_PASSES,
    DRIVER_WARNS,
    SLEEPS_WHEN_TIMED,
    WAITS_FOR_LOCK,
    WORKS_ELSEWHERE,
    BUILDS_LATE,
} Technique;

typedef struct {
    Technique technique;
    int size;
    int sleep_ms;
    int work_ms;
    int megabytes;
    int gpu_megabytes;
    int frames;
    bool finishing;
    int timed_frames; /* -1 until the harness has wiped the picture, which it does last */
} Standin;

static const Choice techniques[] = {
    {"fine"},
    {"crash-in-setup"},
    {"crash-while-timed"},
    {"exit-early"},
    {"hang-in-setup"},
    {"hang-while-timed"},
    {"wrong"},
    {"stop-drawing"},
    {"out-of-memory"},
    {"killed"},
    {"gl-error-in-setup"},
    {"gl-error-while-timed"},
    {"debug-message"},
    {"unsupported"},
    {"on-cpu"},
    {"other-picture"},
    {"slow-start"},
    {"slow-first-frames"},
    {"spinning"},
    {"two-passes"},
    {"driver-warns"},
    {"sleeps-when-timed"},
    {"waits-for-lock"},
    {"works-elsewhere"},
    {"builds-late"},
    {0},
};

static const Param params[] = {
    {PARAM(Standin, technique, PARAM_CHOICE), .choices = techniques, .help = "how it behaves"},
    {PARAM(Standin, size, PARAM_INT), .initial = 1, .min = 1, .max = 100000,
     .help = "only tells cases apart"},
    {PARAM(Standin, sleep_ms, PARAM_INT), .initial = 40, .max = 10000,
     .help = "a frame; STANDIN_SLEEP_MS adds to it"},
    {PARAM(Standin, work_ms, PARAM_INT), .max = 10000, .help = "of CPU time, a frame"},
    {PARAM(Standin, megabytes, PARAM_INT), .max = 4000, .help = "that it holds"},
    {PARAM(Standin, gpu_megabytes, PARAM_INT), .max = 1000,
     .help = "in a buffer that it never touches"},
    {0},
};

/* The core that this thread last asked for. */
static int asked_core = -1;

/* In place of the C library's. */
int sched_setaffinity(pid_t pid, size_t cpusetsize, const cpu_set_t *cpuset)
{
    for (int core = 0; pid == 0 && CPU_COUNT(cpuset) == 1 && core < CPU_SETSIZE; core++)
        asked_core = CPU_ISSET(core, cpuset) ? core : asked_core;
    return (int)syscall(SYS_sched_setaffinity, pid, cpusetsize, cpuset);
}

static void hang(void)
{
    /* STANDIN_AWAKE lets a resumed run get past a case that hung the first one. */
    while (!getenv("STANDIN_AWAKE"))
        pause();
}

static void setup(void *state, Stage *stage)
{
    Standin *standin = state;
    const char *extra = getenv("STANDIN_SLEEP_MS");
    const size_t bytes = (size_t)standin->megabytes << 20;

    standin->sleep_ms += extra ? (int)strtol(extra, NULL, 10) : 0;
    /* The one worker that removes this file is slow, as if by chance. */
    if (getenv("STANDIN_SLOW_ONCE") && unlink(getenv("STANDIN_SLOW_ONCE")) == 0)
        standin->sleep_ms *= 4;
    memset(arena_alloc(stage->arena, bytes, 1), 1, bytes);
    standin->timed_frames = -1;
    buffer_create(GL_ARRAY_BUFFER, (size_t)standin->gpu_megabytes << 20, NULL, GL_STATIC_DRAW);
    if (standin->technique == TWO_PASSES) {
        stage_add_pass(stage, "clear");
        stage_add_pass(stage, "nap");
    }
    stage->work = (Work){"naps", 1};
    stage->cpu_bound = standin->technique == ON_CPU;
    puts("a driver's chatter on stdout");
    fflush(stdout);

    if (standin->technique == CRASH_IN_SETUP)
        abort();
    if (standin->technique == EXIT_EARLY)
        _exit(0);
    if (standin->technique == HANG_IN_SETUP)
        hang();
    if (standin->technique == OUT_OF_MEMORY)
        arena_alloc(stage->arena, (size_t)1 << 60, 1);
    if (standin->technique == KILLED)
        raise(SIGKILL);
    if (standin->technique == GL_ERROR_IN_SETUP)
        glEnable(GL_RED);
    if (standin->technique == DEBUG_MESSAGE)
        glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, 1,
                             GL_DEBUG_SEVERITY_HIGH, -1, "undefined");
    if (standin->technique == UNSUPPORTED)
        REQUIRE_LIMIT(stage, GL_MAX_TEXTURE_SIZE, 1 << 30);
}

static void add_thread_names(FILE *log)
{
    glob_t found;
    char name[32];

    glob("/proc/self/task/*/comm", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        FILE *file = fopen(found.gl_pathv[i], "r");
        if (file && fscanf(file, "%31[^\n]", name) == 1)
            fprintf(log, "%.*s,", (int)strcspn(name, " "), name);
        if (file)
            fclose(file);
    }
    globfree(&found);
}

/* STANDIN_LOG gets a line as each timed frame begins and ends: the event, the size, the process,
 * whether debug output is on, the core asked for, how many cores it may use, its threads, and how
 * many frames it has drawn. */
static void log_turn(const Standin *standin, const char *event)
{
    FILE *log = getenv("STANDIN_LOG") && standin->timed_frames >= 0 && !standin->finishing
                    ? fopen(getenv("STANDIN_LOG"), "a")
                    : NULL;
    cpu_set_t cores;

    if (log) {
        sched_getaffinity(0, sizeof cores, &cores);
        fprintf(log, "%s %d %d %d %d %d ", event, standin->size, (int)getpid(),
                glIsEnabled(GL_DEBUG_OUTPUT), asked_core, CPU_COUNT(&cores));
        add_thread_names(log);
        fprintf(log, " %d\n", standin->frames);
        fclose(log);
    }
}

static void work_for(int ms)
{
    const double end = thread_cpu_seconds() + ms / 1000.0;

    while (thread_cpu_seconds() < end)
        continue;
}

/* The other process shares this one's core, and is never waited for in the kernel. */
static void work_elsewhere(int ms)
{
    const pid_t child = fork();

    if (child == 0) {
        work_for(ms);
        _exit(0);
    }
    while (waitpid(child, NULL, WNOHANG) == 0)
        sched_yield();
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_barrier_t meeting;

static void *hold_lock(void *state)
{
    const Standin *standin = state;

    while (pthread_barrier_wait(&meeting) <= 0) {
        pthread_mutex_lock(&lock);
        work_for(standin->work_ms);
        pthread_barrier_wait(&meeting);
        if (standin->sleep_ms > 0)
            usleep(1000 * standin->sleep_ms);
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

/* A second thread does the same work beside this one, and then sleeps with the lock. Threads that
 * are ready together each count their wait for the core, which can hide that sleep. */
static void wait_for_lock(Standin *standin)
{
    pthread_t thread;

    if (standin->frames == 0) {
        pthread_barrier_init(&meeting, NULL, 2);
        pthread_create(&thread, NULL, hold_lock, standin);
    }
    pthread_barrier_wait(&meeting);
    work_for(standin->work_ms);
    pthread_barrier_wait(&meeting);
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
}

/* `sleep_ms` passes in the technique's own way. */
static void pass_time(Standin *standin)
{
    const Technique technique = standin->technique;
    const bool slow = (technique == SLOW_START && standin->frames == 0) ||
                      (technique == SLOW_FIRST_FRAMES && standin->frames < 2);
    const double end = clock_seconds() + standin->sleep_ms / 1000.0;

    if (technique == WAITS_FOR_LOCK) {
        wait_for_lock(standin);
        return;
    }

    if (technique == SPINNING) {
        while (clock_seconds() < end)
            continue;
    } else if (technique == WORKS_ELSEWHERE) {
        work_elsewhere(standin->sleep_ms);
    } else if (slow || (standin->sleep_ms > 0 &&
                        (technique != SLEEPS_WHEN_TIMED || standin->timed_frames >= 0))) {
        usleep(1000 * (slow ? 500 : standin->sleep_ms));
    }
    work_for(standin->work_ms);
}

static void frame(void *state, const Stage *stage, int number)
{
    Standin *standin = state;
    const bool timed = standin->timed_frames >= 0;
    (void)number;

    if (standin->technique == DRIVER_WARNS)
        glDebugMessageInsert(GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_TYPE_PERFORMANCE, 1,
                             GL_DEBUG_SEVERITY_MEDIUM, -1, "a slow path");

    log_turn(standin, "begin");
    if (standin->technique != STOP_DRAWING || standin->frames == 0) {
        screen_bind(stage);
        glClearColor(standin->technique == OTHER_PICTURE, standin->technique != WRONG, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    if (standin->technique == TWO_PASSES)
        stage_begin_pass(stage, 1);
    if (standin->technique == BUILDS_LATE && standin->frames == 1)
        memset(arena_alloc(stage->arena, 8 << 20, 1), 1, 8 << 20);
    pass_time(standin);

    if (timed && standin->technique == CRASH_WHILE_TIMED)
        abort();
    if (timed && standin->technique == HANG_WHILE_TIMED)
        hang();
    if (timed && standin->technique == GL_ERROR_WHILE_TIMED)
        glEnable(GL_RED);

    log_turn(standin, "end");
    standin->frames++;
    standin->timed_frames += timed;
}

static void wipe(void *state, const Stage *stage)
{
    Standin *standin = state;
    (void)stage;

    standin->timed_frames = standin->timed_frames < 0 ? 0 : standin->timed_frames;
}

static void check_timed(void *state, Stage *stage)
{
    (void)stage;
    ((Standin *)state)->finishing = true;
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    (void)state;
    expect_near(stage, "green", pixel_color(&evidence->color, 0, 0).y, 1, 0.01);
}

/* The linker puts this in the audit's place. Hundreds of tests would each find again that
 * llvmpipe's timer fails, which tests/cli/devices.sh shows. */
void __real_audit_timer(Stage *stage, cJSON *audit);
void __wrap_audit_timer(Stage *stage, cJSON *audit);

void __wrap_audit_timer(Stage *stage, cJSON *audit)
{
    if (strncmp((const char *)glGetString(GL_RENDERER), "llvmpipe", 8) != 0) {
        __real_audit_timer(stage, audit);
        return;
    }
    json_add_bool(audit, "passed", false);
    json_add_text(audit, "reason", "the timer query is known to miss vertex work");
}

int main(int argc, char **argv)
{
    static const Workload standin = {
        .name = "standin",
        .summary = "Misbehaves on request",
        .proof = "a pixel",
        .revision = 1,
        .params = params,
        .state_bytes = sizeof(Standin),
        .setup = setup,
        .frame = frame,
        .check = check,
        .wipe = wipe,
        .check_timed = check_timed,
    };
    static const Workload *const registry[] = {&standin, NULL};

    return program_main(argc, argv, registry);
}
