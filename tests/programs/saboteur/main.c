/* sm4bench on a driver that misbehaves on request, by way of libepoxy's function pointers.
 *
 *   SABOTAGE=first-half     every draw keeps the first half of its instances or vertices
 *   SABOTAGE=second-half    every draw keeps the second half of its vertices
 *   SABOTAGE=alternate      every second draw call is dropped
 *   SABOTAGE=transfers      every second upload, readback or copy of a 2D texture is dropped
 *   SABOTAGE=frame-copy     the copy through which the harness reads a frame is dropped
 *   SABOTAGE_AFTER_CHECK=1  the dropping starts only when the check has passed
 *   SABOTAGE_SPARES_FIRST=F the worker that creates this file meets no dropping
 *   DISTRUST_MEMOS=1        a memo is built anew, and fails the case if the kept one differs
 *   NO_PRIMITIVE_COUNT=1    GL_PRIMITIVES_GENERATED fails its audit, so that no check can use it
 *   COUNT_IN_EACH_TILE=1    it counts a primitive once for each tile of the target
 *   COUNT_ONE_INSTANCE=1    it counts one instance of an instanced draw
 *   GPU_RESETS=1            the GPU reads as reset
 *   PERFORMANCE_MESSAGE=M   each clear draws one; M is its id, and "medium" unless a notification
 *   DISJOINT=1              in ES, every second timer reading is absurd, and reported as disjoint
 *   IDLE_FLUSH_MS=N         every flush waits that long
 *   SHORT_TIMER=wide        the timer sees 30% of the time on targets wider than 256 pixels
 *   SHORT_TIMER=cases       it does so in every case, and never in the audit
 *   READING_MOVES_BUFFERS=1 reading a buffer draws NVIDIA's message 131186
 *   FEW_CORES_DRAW=1        in the audit, a triangle takes 16 times as long, and a dispatch does
 * not SMALL_GROUPS=1          a compute shader may have only 128 invocations in a group
 *   NVIDIA_GPUS=N           EGL lists that many of NVIDIA's; nvidia.log gets each start and context
 *   COLD_START_MS=N         one of those takes that long to start, whenever it has no other client
 *   CONTEXT_MS=N            and that long for each context
 *   GPU_IN_MIG_MODE=I       the one with that index does not start
 *   EXACT_VERSION=1         a context has the version that was asked for, and no higher
 *   SYSTEM_ROOT=DIR         /dev and /sys are looked for there
 *   SHADER_DUMP=DIR         every shader's source is written there
 *
 * Only workloads meet the dropping. The timer audit does not. */
#include "base/text.h"
#include "bench/registry.h"
#include "harness/engine/launch/gpus.h"
#include "harness/program.h"
#include "tests/programs/saboteur/saboteur.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static void dump_shader(GLuint shader, GLsizei count, const GLchar *const *sources,
                        const GLint *lengths)
{
    GLint type = 0;
    char path[4096];

    glGetShaderiv(shader, GL_SHADER_TYPE, &type);
    snprintf(path, sizeof path, "%s/%016llx.%s", getenv("SHADER_DUMP"),
             (unsigned long long)hash_text(HASH_START, sources[0]),
             type == GL_VERTEX_SHADER            ? "vert"
             : type == GL_TESS_CONTROL_SHADER    ? "tesc"
             : type == GL_TESS_EVALUATION_SHADER ? "tese"
             : type == GL_COMPUTE_SHADER         ? "comp"
             : type == GL_GEOMETRY_SHADER        ? "geom"
                                                 : "frag");

    FILE *file = fopen(path, "w");
    if (!file || count != 1)
        abort();
    fputs(sources[0], file);
    fclose(file);
    REAL(PFNGLSHADERSOURCEPROC, glShaderSource)(shader, count, sources, lengths);
}

static const Workload *workload_in(const Stage *stage)
{
    Registry entry = builtin_workloads;

    while (!text_equal((*entry)->name, stage->workload_name))
        entry++;
    return *entry;
}

static void setup(void *state, Stage *stage)
{
    const char *marker = getenv("SABOTAGE_SPARES_FIRST");

    gpu_habits_enter_case();
    if (marker && mknod(marker, S_IFREG | S_IRUSR, 0) == 0)
        unsetenv("SABOTAGE");
    if (getenv("DISTRUST_MEMOS"))
        distrust_memos(stage);
    if (getenv("SHADER_DUMP"))
        epoxy_glShaderSource = dump_shader;
    if (!getenv("SABOTAGE_AFTER_CHECK"))
        drop_work_install(stage);
    workload_in(stage)->setup(state, stage);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    workload_in(stage)->check(state, stage, evidence);
    drop_work_install(stage);
}

int main(int argc, char **argv)
{
    enum {
        MOST_WORKLOADS = 100
    };
    static Workload workloads[MOST_WORKLOADS];
    static const Workload *registry[MOST_WORKLOADS + 1];

    for (int i = 0; builtin_workloads[i]; i++) {
        workloads[i] = *builtin_workloads[i];
        workloads[i].setup = setup;
        workloads[i].check = check;
        registry[i] = &workloads[i];
    }

    if (getenv("SYSTEM_ROOT"))
        system_root = getenv("SYSTEM_ROOT");
    if (getenv("NVIDIA_GPUS"))
        nvidia_habits_install();
    gpu_habits_install();
    return program_main(argc, argv, registry);
}
