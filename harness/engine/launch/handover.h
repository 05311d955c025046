/* Gets a worker's variables past a wrapper that resets the environment, as sudo and docker do.
 *
 * They go ahead of the first request on its standard input. On its command line, anybody could
 * read them. */
#ifndef HARNESS_ENGINE_LAUNCH_HANDOVER_H
#define HARNESS_ENGINE_LAUNCH_HANDOVER_H

#include "base/names.h"

/* Just before the wrapper is run: sets a variable by whose loss the worker knows of a reset. */
void handover_mark(void);

/* The worker gets `variables` in any case; the wrapper may have added to a list among them. After a
 * reset it also gets this process's driver variables back, except those that say where the driver
 * lies, since another driver is what such a wrapper is for. */
void handover_send(int socket, Names variables);

/* In the worker. The loader reads its variables only at the start, so if any had to be restored,
 * this runs `program` again as a plain worker and does not return. */
void handover_receive(const char *program);

#endif
