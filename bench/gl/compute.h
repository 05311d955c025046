/* Compute passes, and draws whose counts they write. All of it needs OpenGL 4.3. */
#ifndef BENCH_GL_COMPUTE_H
#define BENCH_GL_COMPUTE_H

#include "bench/stage.h"

#include <epoxy/gl.h>

/* For a frame with a compute pass: the version, and a storage buffer of that size. */
bool require_compute(Stage *stage, size_t storage_bytes);

/* The invocations of a group that fills a GPU's core: 256, or the 128 that ES 3.1 promises. */
int compute_group_size(void);

/* The groups that `items` invocations need. The last may have some to spare. */
GLuint compute_groups(int items, int group_size);

/* What glDrawElementsIndirect reads. glDrawArraysIndirect reads the first four of these. */
typedef struct DrawCommand {
    GLuint vertices;
    GLuint instances;
    GLuint first;
    GLuint base_vertex;
    GLuint base_instance;
} DrawCommand;

/* A buffer that holds one command. */
GLuint command_create(DrawCommand command);

DrawCommand command_read(GLuint command);

/* Zeroes the count at an offset in the command, on the GPU, and binds the command both as a storage
 * buffer, for a shader to count in, and for the draw that follows. */
void command_restart(GLuint command, size_t count_offset_bytes, GLuint binding);

/* A dispatch that waits for the draws before it, which may still be reading what it overwrites. */
void compute_run(GLuint groups_x, GLuint groups_y);

/* Between a dispatch and whatever uses the buffers that it wrote: a draw, a dispatch or a copy. */
void compute_order_buffers(void);

#endif
