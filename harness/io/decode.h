/* Text files as editors save them. */
#ifndef HARNESS_IO_DECODE_H
#define HARNESS_IO_DECODE_H

#include "harness/io/problems.h"

/* Turns a file's bytes into UTF-8 with \n line ends. It takes UTF-8 and UTF-16, with or without a
 * byte-order mark. A NUL has to follow the bytes, and the result may be `bytes` itself. Returns
 * NULL after adding a problem that names `path`, line and column. */
const char *decode_text(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                        Problems *problems);

/* The same for a shader, where only comments have more than ASCII and so no guess can do harm: a
 * byte that is not UTF-8 is read as Latin-1. NULs at the end, as left by C programs, are dropped.
 */
const char *decode_source(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                          Problems *problems);

#endif
