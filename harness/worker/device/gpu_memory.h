/* Memory on the device, which a process's resident size does not show. */
#ifndef HARNESS_WORKER_DEVICE_GPU_MEMORY_H
#define HARNESS_WORKER_DEVICE_GPU_MEMORY_H

#include <stddef.h>

/* The sizes of the context's buffers, textures and renderbuffers, without the driver's padding.
 * It leaves the bindings as they were. */
size_t gpu_allocated_bytes(void);

/* What the driver says is free, or 0 if it does not say. */
size_t gpu_free_bytes(void);

#endif
