/* What the current context says about itself. */
#ifndef HARNESS_WORKER_DEVICE_DESCRIBE_H
#define HARNESS_WORKER_DEVICE_DESCRIBE_H

#include "harness/io/json.h"

/* By its name, since GL has no query for it. */
bool context_is_software(void);

/* Adds "renderer", "vendor", "gl_version", "glsl_version", "software", "chip", "driver_build",
 * "loaded_from", "gpu_free_bytes" and "limits". */
void describe_context(cJSON *environment);

#endif
