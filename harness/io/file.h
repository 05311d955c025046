/* Files and folders. A function that fails adds a problem that names the path and the cause. */
#ifndef HARNESS_IO_FILE_H
#define HARNESS_IO_FILE_H

#include "base/names.h"
#include "harness/io/problems.h"

enum {
    MEBIBYTE = 1 << 20
};

typedef struct Bytes {
    const char *data; /* NULL on failure; terminated, though it may hold NULs */
    size_t size;
} Bytes;

/* For a prefix of up to 31 bytes. False if the file cannot be read. */
bool file_starts_with(const char *path, const char *prefix);

/* False for a pointer that Git LFS has left in the file's place. */
bool file_is_fetched(const char *path, Problems *problems);

/* Such a pointer is refused. So is a file larger than the limit, a regular one without being read.
 */
Bytes file_read(Arena *arena, const char *path, size_t limit_bytes, Problems *problems);

/* For what Linux tells in /proc and /sys, where a file may be missing. */
char *file_read_or_empty(Arena *arena, const char *path);

/* file_read, then decode_text. NULL on failure. */
const char *file_read_text(Arena *arena, const char *path, size_t limit_bytes, Problems *problems);

typedef enum WriteMode {
    WRITE_REPLACE, /* readers see the old file or the new one */
    WRITE_DURABLE, /* the same, after a power cut too */
    WRITE_ONCE,    /* durable; a file that is there already stays, and that is no failure */
} WriteMode;

bool file_write(const char *path, const void *data, size_t size_bytes, WriteMode mode,
                Problems *problems);

/* Writes the text with WRITE_REPLACE, and frees it. */
bool file_write_text(const char *path, Text *text, Problems *problems);

bool path_exists(const char *path);
bool path_is_folder(const char *path);

/* `name` itself if it is absolute or `folder` is NULL. */
char *path_join(Arena *arena, const char *folder, const char *name);
char *path_folder(Arena *arena, const char *path);
const char *path_base(const char *path);

/* An existing file as named from `folder`; NULL if either does not exist. */
char *path_from(Arena *arena, const char *folder, const char *path);

/* Whether the name ends so, in any case: ".json" finds "A.JSON". */
bool path_has_ending(const char *path, const char *ending);

/* Makes the folder and its parents, and proves that a file can be written there. Returns 0 or
 * an errno. */
int folder_prepare(const char *path, Problems *problems);

/* With all that is in it; links are not followed. Returns whether it has gone. */
bool folder_remove(const char *path);

/* A new folder under $TMPDIR that goes, with its files, when the arena is freed; or NULL. */
const char *folder_temporary(Arena *arena);

/* Holds the folder against other processes that ask, until the arena is freed. */
bool folder_lock(Arena *arena, const char *path, Problems *problems);

/* The paths of a folder's entries, sorted, without hidden ones. */
Names folder_list(Arena *arena, const char *path, Problems *problems);
Names folder_list_ending(Arena *arena, const char *path, const char *ending, Problems *problems);

#endif
