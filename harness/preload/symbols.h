/* Finds the functions that this library stands in front of, and tells who has called it. */
#ifndef HARNESS_PRELOAD_SYMBOLS_H
#define HARNESS_PRELOAD_SYMBOLS_H

#include <stdbool.h>

#define EXPORTED __attribute__((visibility("default")))
#define CALLER __builtin_return_address(0)

/* Cast it to its real type. */
typedef void (*Function)(void);
typedef void *(*SymbolFinder)(void *library, const char *name);

Function function_at(void *address);
void *address_of(Function function);

/* The C library's dlsym. */
SymbolFinder real_dlsym(void);

/* From the libraries after this one, or else from a loaded EGL or GLX. NULL if there is none. */
Function real_function(const char *name);

/* False for code in the driver, in what the driver stands on, and in this library. */
bool code_is_programs(void *address);

#endif
