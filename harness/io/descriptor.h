/* Whole reads and writes, which go on after a signal. */
#ifndef HARNESS_IO_DESCRIPTOR_H
#define HARNESS_IO_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>

/* Returns false, with errno. A socket whose other end has gone raises no SIGPIPE. */
bool descriptor_write(int descriptor, const void *data, size_t size_bytes);

/* Reads that much and no more. Returns false if the input ends before. */
bool descriptor_read(int descriptor, void *data, size_t size_bytes);

#endif
