#include "harness/input/programs/trace_file.h"

#include "harness/io/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool path_is_trace(const char *path)
{
    return path_has_ending(path, ".trace") && path_exists(path) && !path_is_folder(path);
}

/* Eight bytes a step, where hash_bytes takes one. */
static uint64_t hash_words(uint64_t hash, const uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        hash = (hash ^ words[i]) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return hash;
}

uint64_t trace_hash(const char *path, Problems *problems)
{
    if (!file_is_fetched(path, problems))
        return 0;

    FILE *stream = fopen(path, "rbe");
    uint64_t hash = HASH_START;
    uint64_t words[1 << 13];

    for (size_t got = 0; stream && !feof(stream) && !ferror(stream);) {
        got = fread(words, 1, sizeof words, stream);
        hash = hash_words(hash, words, got / sizeof *words);
        hash = hash_bytes(hash, words + got / sizeof *words, got % sizeof *words);
    }

    if (!stream || ferror(stream)) {
        problem(problems, path, "cannot read: %s", strerror(errno));
        hash = 0;
    }
    if (stream)
        fclose(stream);
    return hash;
}
