#include "harness/worker/device/audit_compute.h"

#include "bench/gl/buffer.h"
#include "bench/gl/compute.h"
#include "bench/gl/program.h"
#include "harness/io/system/clock.h"

enum {
    GROUP_SIDE = 8,
    TRIES = 3,
    MOST_ROUNDS = 1 << 14, /* of one loop; llvmpipe ends a longer one early */
};

/* Far above the cost of a flush and a wait, and far below a kernel's patience. */
static const double enough_ms = 5;

static double least_ms(const Stage *stage, ShaderKind kind, GLuint program, int rounds)
{
    double least = INFINITY;

    uniform_int(program, "rounds", rounds);
    for (int attempt = 0; attempt < TRIES; attempt++) {
        glFinish();
        const double start = clock_seconds();

        if (kind == SHADER_COMPUTE)
            compute_run(stage->width / GROUP_SIDE, stage->height / GROUP_SIDE);
        else
            glDrawArrays(GL_TRIANGLES, 0, 3);
        glFinish();
        least = fmin(least, 1000 * (clock_seconds() - start));
    }
    return least;
}

/* From the growth of the time, which leaves out all that a frame costs besides. */
static double ms_a_round(const Stage *stage, ShaderKind kind, GLuint program)
{
    const double fixed_ms = least_ms(stage, kind, program, 0);

    for (int rounds = 1;; rounds *= 2) {
        const double ms = least_ms(stage, kind, program, rounds) - fixed_ms;

        if (ms >= fmax(enough_ms, fixed_ms) || rounds == MOST_ROUNDS)
            return ms > 0 ? ms / rounds : NAN;
    }
}

double audit_compute_over_fragment(Stage *stage)
{
    const GLuint drawing = program_build(stage, &(ProgramSpec){.vertex = "gl/fullscreen.vert",
                                                               .fragment = "gl/audit.frag",
                                                               .defines = {{"FRAGMENT_LOAD", 1}}});
    const GLuint computing = program_build(
        stage, &(ProgramSpec){.compute = "gl/audit.comp", .defines = {{"GROUP_SIDE", GROUP_SIDE}}});
    const size_t size_bytes = sizeof(GLuint) * stage->width * stage->height;

    if (!stage_ok(stage))
        return NAN;

    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                     buffer_create(GL_SHADER_STORAGE_BUFFER, size_bytes, NULL, GL_DYNAMIC_COPY));
    return ms_a_round(stage, SHADER_FRAGMENT, drawing) /
           ms_a_round(stage, SHADER_COMPUTE, computing);
}
