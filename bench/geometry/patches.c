#include "bench/geometry/patches.h"

#include <epoxy/gl.h>

/* llvmpipe (Mesa 22.3) loses patches once a draw has made more vertices than 16 bits can number.
 * Every driver gets the same draws, each of which is large enough for its call to cost little. */
enum {
    MAX_VERTICES_A_DRAW = 65535
};

void patches_draw(int count, int control_points, int cells)
{
    const int batch = MAX_VERTICES_A_DRAW / ((cells + 1) * (cells + 1));

    glPatchParameteri(GL_PATCH_VERTICES, control_points);
    for (int first = 0; first < count; first += batch)
        glDrawArrays(GL_PATCHES, first * control_points,
                     (count - first < batch ? count - first : batch) * control_points);
}
