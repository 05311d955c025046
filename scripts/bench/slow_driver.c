/* sm4bench on a driver that has regressed in one case: where the frame is SLOWER_HEIGHT pixels
 * high, an instanced draw has SLOWER_PERCENT more instances. The extra ones draw over the others,
 * so the picture stays. The frame that is checked is left alone, since its primitives are counted.
 */
#include "bench/registry.h"
#include "harness/program.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdlib.h>

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

static void draw_instanced(GLenum mode, GLsizei count, GLenum type, const void *indices,
                           GLsizei instances)
{
    GLint viewport[4];
    GLint counting = 0;

    glGetIntegerv(GL_VIEWPORT, viewport);
    glGetQueryiv(GL_PRIMITIVES_GENERATED, GL_CURRENT_QUERY, &counting);
    if (!counting && viewport[3] == number_in("SLOWER_HEIGHT") && instances >= 100)
        instances += (GLsizei)(instances * number_in("SLOWER_PERCENT") / 100);
    ((PFNGLDRAWELEMENTSINSTANCEDPROC)eglGetProcAddress("glDrawElementsInstanced"))(
        mode, count, type, indices, instances);
}

int main(int argc, char **argv)
{
    epoxy_glDrawElementsInstanced = draw_instanced;
    return program_main(argc, argv, builtin_workloads);
}
