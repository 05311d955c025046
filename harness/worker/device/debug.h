/* The driver's debug messages.
 *
 * Output is never synchronous in a process that is timed: that ends Mesa's glthread for good, and
 * the driver would be one that no application gets. */
#ifndef HARNESS_WORKER_DEVICE_DEBUG_H
#define HARNESS_WORKER_DEVICE_DEBUG_H

#include "bench/stage.h"

/* Does nothing on a driver without debug output. It has to be off while timing. */
void debug_start(void);
void debug_stop(Stage *stage);

/* Says whether what follows are the workload's frames, or the harness's own doing. */
void debug_mark_frames(bool in_frames);

/* Of the messages so far, one of an error or of undefined behaviour fails the stage,
 * and one about performance becomes a warning. */
void debug_collect(Stage *stage);

/* Makes output synchronous, and keeps what the shader compiler says until it is taken. */
void debug_keep_compiler_lines(void);
Names debug_take_compiler_lines(void);

#endif
