/* glvnd's loaders, which stand between a program and the vendors' drivers. A container may have
 * only a vendor's own files, so the bundle carries spare loaders, and spare files that name the
 * vendors.
 */
#ifndef HARNESS_WORKER_DEVICE_LOADERS_H
#define HARNESS_WORKER_DEVICE_LOADERS_H

#include "base/names.h"

/* Loads the bundle's in place of any that the system lacks. It has to come before any use of EGL.
 */
void loaders_complete(void);

/* The files that tell EGL of its vendors. The arena owns the list. */
Names loaders_vendor_files(Arena *arena);

#endif
