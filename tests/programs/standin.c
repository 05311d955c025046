/* sm4bench with one workload, `standin`, that fails in whichever way it is asked to. */
#include "bench/check/expect.h"
#include "bench/gl/require.h"
#include "bench/gl/target.h"
#include "harness/program.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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
} Technique;

typedef struct {
    Technique technique;
    int size;
    int sleep_ms;
    int megabytes;
    int frames;
} Standin;

static const Choice techniques[] = {
    {"fine"},          {"crash-in-setup"},    {"crash-while-timed"},
    {"exit-early"},    {"hang-in-setup"},     {"hang-while-timed"},
    {"wrong"},         {"stop-drawing"},      {"out-of-memory"},
    {"killed"},        {"gl-error-in-setup"}, {"gl-error-while-timed"},
    {"debug-message"}, {"unsupported"},       {"on-cpu"},
    {"other-picture"}, {"slow-start"},        {0},
};

static const Param params[] = {
    {PARAM(Standin, technique, PARAM_CHOICE), .choices = techniques, .help = "how it behaves"},
    {PARAM(Standin, size, PARAM_INT), .initial = 1, .min = 1, .max = 100000,
     .help = "only tells cases apart"},
    {PARAM(Standin, sleep_ms, PARAM_INT), .initial = 40, .max = 10000,
     .help = "a frame; STANDIN_SLEEP_MS adds to it"},
    {PARAM(Standin, megabytes, PARAM_INT), .max = 4000, .help = "that it holds"},
    {0},
};

/* A frame of 40 ms is a sample by itself, so after the checked one and at most two to warm up, each
 * frame is a timed turn. */
enum {
    FIRST_TIMED_FRAME = 3
};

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
    memset(arena_alloc(stage->arena, bytes, 1), 1, bytes);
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

/* STANDIN_LOG gets a line as each timed frame begins and ends. */
static void log_turn(const Standin *standin, const char *event)
{
    FILE *log = getenv("STANDIN_LOG") && standin->frames >= FIRST_TIMED_FRAME
                    ? fopen(getenv("STANDIN_LOG"), "a")
                    : NULL;

    if (log) {
        fprintf(log, "%s %d %d %d\n", event, standin->size, (int)getpid(),
                glIsEnabled(GL_DEBUG_OUTPUT));
        fclose(log);
    }
}

static void frame(void *state, const Stage *stage, int number)
{
    Standin *standin = state;
    const bool timed = standin->frames >= FIRST_TIMED_FRAME;
    (void)number;

    log_turn(standin, "begin");
    if (standin->technique != STOP_DRAWING || standin->frames == 0) {
        screen_bind(stage);
        glClearColor(standin->technique == OTHER_PICTURE, standin->technique != WRONG, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    usleep(1000 *
           (standin->technique == SLOW_START && standin->frames == 0 ? 500 : standin->sleep_ms));

    if (timed && standin->technique == CRASH_WHILE_TIMED)
        abort();
    if (timed && standin->technique == HANG_WHILE_TIMED)
        hang();
    if (timed && standin->technique == GL_ERROR_WHILE_TIMED)
        glEnable(GL_RED);

    log_turn(standin, "end");
    standin->frames++;
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    (void)state;
    expect_near(stage, "green", pixel_color(&evidence->color, 0, 0).y, 1, 0.01);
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
    };
    static const Workload *const registry[] = {&standin, NULL};

    return program_main(argc, argv, registry);
}
