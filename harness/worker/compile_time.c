/* A driver reads the settings of its cache once, and keeps in memory what it has compiled. So each
 * measurement has a process of its own, and the worker's driver knows nothing of them. The cache is
 * a temporary folder, and the user's own is neither read nor written. */
#include "harness/worker/compile_time.h"

#include "bench/user/build_time.h"
#include "harness/io/file.h"
#include "harness/io/system/clock.h"
#include "harness/io/system/cores.h"
#include "harness/worker/device/canvas.h"
#include "harness/worker/device/context.h"
#include "harness/worker/device/describe.h"
#include "harness/worker/shader_cache.h"

#include <epoxy/egl.h>
#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

enum {
    OPEN_FOLDERS = 8
};

/* Less is the cost of looking, or a thread that has yet to go to sleep. */
static const double least_background_ms = 2;

typedef struct Job {
    const Settings *settings;
    const Stage *stage;
    DeviceAddress address;
    const char *folder;
} Job;

/* In memory that the child shares. */
typedef struct Outcome {
    BuildTime time;
    double background_ms;
    bool measured;
} Outcome;

/* A driver writes its cache on a thread, and waits for that only when it is shut down. */
static void close_context(DeviceAddress address)
{
    if (address.platform == PLATFORM_GLFW) {
        glfwTerminate();
        return;
    }

    EGLDisplay display = eglGetCurrentDisplay();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglTerminate(display);
}

_Noreturn static void measure_and_exit(const Job *job, bool cache_on, Outcome *outcome)
{
    Stage stage = *job->stage;

    prctl(PR_SET_PDEATHSIG, SIGKILL);
    shader_cache_move_to(job->folder);
    shader_cache_switch(cache_on);
    if (context_open(job->address, &stage) && canvas_create(&stage)) {
        outcome->time = build_time_measure(&stage, job->settings, clock_seconds);

        const double drawn_seconds = clock_seconds();
        threads_await_idle();
        outcome->background_ms =
            context_is_software() ? 0 : 1000 * (clock_seconds() - drawn_seconds);
        outcome->measured = context_healthy(&stage, "while compiling");
        close_context(job->address);
    }
    _exit(0);
}

static Outcome measure_in_child(const Job *job, bool cache_on)
{
    Outcome *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        memory_exhausted();

    const pid_t child = fork();
    if (child == 0)
        measure_and_exit(job, cache_on, shared);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;

    const Outcome outcome = *shared;
    munmap(shared, sizeof *shared);
    return outcome;
}

/* Ends the walk at a file that holds something. Mesa makes its index whether it stores or not. */
static int find_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)walk;
    return kind == FTW_F && status->st_size > 0 && !text_equal(path_base(path), "index");
}

/* Returns whether the driver used the folder, and the second of two runs with it could be timed. */
static bool measure_cached(const Job *job, BuildTime *time)
{
    measure_in_child(job, true);
    if (nftw(job->folder, find_entry, OPEN_FOLDERS, FTW_PHYS) != 1)
        return false;

    const Outcome outcome = measure_in_child(job, true);
    *time = outcome.time;
    return outcome.measured;
}

void compile_time_measure(const Workload *workload, const void *state, Stage *stage,
                          DeviceAddress address)
{
    if (!stage_ok(stage) || !text_equal(workload->name, "shader") || !workload->times_setup(state))
        return;

    Arena scratch = {0};
    const Job job = {state, stage, address, folder_temporary(&scratch)};
    const Outcome off = job.folder ? measure_in_child(&job, false) : (Outcome){0};
    BuildTime cached = {0};

    if (off.measured) {
        stage_metric(stage, "compile_ms", off.time.compile_ms);
        stage_metric(stage, "link_ms", off.time.link_ms);
        stage_metric(stage, "first_draw_ms", off.time.first_draw_ms);
    }
    if (off.measured && off.background_ms >= least_background_ms)
        stage_metric(stage, "background_compile_ms", off.background_ms);

    if (!off.measured) {
        stage_warn(stage, "the compile time could not be measured%s",
                   job.folder ? "" : ": no temporary folder can be made");
    } else if (measure_cached(&job, &cached)) {
        stage_metric(stage, "cached_compile_ms", cached.compile_ms);
        stage_metric(stage, "cached_link_ms", cached.link_ms);
        stage_metric(stage, "cached_first_draw_ms", cached.first_draw_ms);
    } else {
        stage_warn(stage,
                   "the driver has no shader cache that can be switched; there are no cached "
                   "times, and a cache of another kind may have shortened the others");
    }

    arena_free(&scratch);
}
