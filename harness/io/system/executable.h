/* This program's file. A wrapper can start it only by its name, which may come to mean another. */
#ifndef HARNESS_IO_SYSTEM_EXECUTABLE_H
#define HARNESS_IO_SYSTEM_EXECUTABLE_H

#include <stdbool.h>

/* Where it lay when it was started. */
const char *executable_path(void);

/* Whether that path has lost this program. A copy of it is as good, and is read only once. */
bool executable_is_replaced(void);

/* Runs it again as a plain worker, for the loader to read new variables. Returns only on failure.
 */
void executable_restart_worker(const char *program);

#endif
