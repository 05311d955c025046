/* Hears what the driver's compiler says of a case's shaders.
 *
 * A message does not say which shader it is about. So the driver is made to compile everything at
 * once, and a program gets the messages that come while it is linked. That leaves out the driver's
 * own shaders, and the variants that it builds later. It also changes how the driver works, so a
 * process that watches is never timed. */
#ifndef HARNESS_WORKER_DEVICE_SHADER_WATCH_H
#define HARNESS_WORKER_DEVICE_SHADER_WATCH_H

#include "bench/stage.h"
#include "harness/results/inspect/inspection.h"

/* Before the context is opened. */
void shader_watch_prepare(void);

/* After debug_start, and before any program is built. */
void shader_watch_start(Stage *stage);

/* From now on it notes which programs are in use. */
void shader_watch_use(void);

/* The shaders of those. The process owns them. */
Inspection shader_watch_result(void);

#endif
