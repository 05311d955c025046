/* The driver's debug messages.
 *
 * Output is never made synchronous: that ends Mesa's glthread for good, and the driver that is
 * timed afterwards would be one that no application gets. */
#ifndef HARNESS_DEVICE_DEBUG_H
#define HARNESS_DEVICE_DEBUG_H

#include "bench/stage.h"

/* Does nothing on a driver without debug output. It has to be off while timing. */
void debug_start(void);
void debug_stop(Stage *stage);

/* Of the messages so far, one of an error or of undefined behaviour fails the stage,
 * and one about performance becomes a warning. */
void debug_collect(Stage *stage);

#endif
