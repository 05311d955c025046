/* A batch that a compute shader culls: the instances in view are copied to a second buffer, and
 * counted in the command of an indirect draw. */
#ifndef BENCH_INSTANCING_BATCH_CULL_H
#define BENCH_INSTANCING_BATCH_CULL_H

#include "bench/instancing/batch.h"

typedef struct CulledBatch {
    const Batch *batch;
    GLuint visible;
    GLuint command;
} CulledBatch;

/* It needs OpenGL 4.3, and a storage buffer for that many instances. */
GLuint batch_cull_program(Stage *stage, const Camera *camera, int most_instances);

/* In place of batch_attach_instances. The batch outlives the result. */
CulledBatch batch_attach_culled(Batch *batch);

/* Culls what is in the batch's instance buffer, with the program above in use. */
void batch_cull(const CulledBatch *culled);

/* After compute_order_buffers. */
void batch_draw_culled(const CulledBatch *culled);

/* That the last draw had as many instances as the camera sees. Returns its triangles. */
uint64_t expect_culled(Stage *stage, const CulledBatch *culled, const Camera *camera);

#endif
