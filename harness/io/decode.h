/* Text files as editors save them. */
#ifndef HARNESS_IO_DECODE_H
#define HARNESS_IO_DECODE_H

#include "harness/io/problems.h"

/* Turns a file's bytes into UTF-8 with \n line ends. It takes UTF-8 and UTF-16, with or without a
 * byte-order mark. A NUL has to follow the bytes, and the result may be `bytes` itself. Returns
 * NULL after adding a problem that names `path`, line and column. */
const char *decode_text(Arena *arena, const char *path, const char *bytes, size_t size_bytes,
                        Problems *problems);

#endif
