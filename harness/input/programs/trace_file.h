/* A recording of apitrace's. Only apitrace reads what is in it. */
#ifndef HARNESS_INPUT_PROGRAMS_TRACE_FILE_H
#define HARNESS_INPUT_PROGRAMS_TRACE_FILE_H

#include "harness/io/problems.h"

/* Whether it is a file with a trace's name. */
bool path_is_trace(const char *path);

/* Of its bytes, which may be gigabytes. 0 after a problem. */
uint64_t trace_hash(const char *path, Problems *problems);

#endif
