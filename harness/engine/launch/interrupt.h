/* Ctrl-C and its kin, turned into an orderly stop. */
#ifndef HARNESS_ENGINE_LAUNCH_INTERRUPT_H
#define HARNESS_ENGINE_LAUNCH_INTERRUPT_H

#include <stdbool.h>

/* From now on a SIGINT, SIGTERM or SIGHUP only makes interrupted() true. */
void interrupt_catch(void);
bool interrupted(void);

/* If there was such a signal, ends the process by it, so that a calling shell stops too. */
void interrupt_deliver(void);

#endif
