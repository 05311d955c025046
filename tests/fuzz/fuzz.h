/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "harness/io/decode.h"
#include "harness/io/file.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline char *terminated(Arena *arena, const uint8_t *data, size_t size)
{
    return memcpy(arena_alloc(arena, size + 1, 1), data, size);
}

/* The input as the readers get it from a file, or NULL. */
static inline const char *decoded(Arena *arena, const uint8_t *data, size_t size,
                                  Problems *problems)
{
    return decode_text(arena, "input", terminated(arena, data, size), size, problems);
}

static inline void write_input(const char *path, const void *data, size_t size, Problems *problems)
{
    if (!file_write(path, data, size, WRITE_REPLACE, problems))
        abort();
}

#endif
