#include "harness/io/file.h"

#include "harness/io/decode.h"
#include "harness/io/descriptor.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char pointer_start[] = "version https://git-lfs.";

/* Returns 0, an errno, or EFBIG past the limit. */
static int read_all(int descriptor, size_t limit_bytes, Text *text)
{
    struct stat status;
    char chunk[1 << 16];

    if (fstat(descriptor, &status) == 0 && (size_t)status.st_size > limit_bytes)
        return EFBIG;

    while (text->length <= limit_bytes) {
        const ssize_t got = read(descriptor, chunk, sizeof chunk);
        if (got == 0)
            return 0;
        if (got > 0)
            text_add_bytes(text, chunk, (size_t)got);
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

static bool refuse_pointer(const char *path, Problems *problems)
{
    return problem(
        problems, path,
        "this is a Git LFS pointer, and not the file itself; `git lfs pull` fetches that");
}

bool file_starts_with(const char *path, const char *prefix)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    char start[32] = "";
    const bool is_read = descriptor >= 0 && pread(descriptor, start, sizeof start - 1, 0) > 0;

    if (descriptor >= 0)
        close(descriptor);
    return is_read && text_starts_with(start, prefix);
}

bool file_is_fetched(const char *path, Problems *problems)
{
    return !file_starts_with(path, pointer_start) || refuse_pointer(path, problems);
}

Bytes file_read(Arena *arena, const char *path, size_t limit_bytes, Problems *problems)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    Text text = {0};
    const int error = descriptor < 0 ? errno : read_all(descriptor, limit_bytes, &text);

    if (descriptor >= 0)
        close(descriptor);
    if (error == 0 && !text_starts_with(text_string(&text), pointer_start)) {
        const size_t size = text.length;
        return (Bytes){text_finish(&text, arena), size};
    }

    if (error == EFBIG)
        problem(problems, path, "the file is larger than the limit of %zu MiB",
                limit_bytes / MEBIBYTE);
    else if (error != 0)
        problem(problems, path, "cannot read: %s", strerror(error));
    else
        refuse_pointer(path, problems);
    text_free(&text);
    return (Bytes){0};
}

char *file_read_or_empty(Arena *arena, const char *path)
{
    const Bytes bytes = file_read(arena, path, 16 * MEBIBYTE, IGNORE_PROBLEMS);
    return arena_text(arena, bytes.data ? bytes.data : "");
}

const char *file_read_text(Arena *arena, const char *path, size_t limit_bytes, Problems *problems)
{
    const Bytes bytes = file_read(arena, path, limit_bytes, problems);
    return bytes.data ? decode_text(arena, path, bytes.data, bytes.size, problems) : NULL;
}

/* Fills a new hidden file in `folder` and names it in `path`. Returns 0 or an errno. */
static int write_temporary(Arena *arena, const char *folder, Bytes bytes, bool durable, char **path)
{
    *path = path_join(arena, folder, ".sm4bench-XXXXXX");
    const int descriptor = mkostemp(*path, O_CLOEXEC);
    if (descriptor < 0)
        return errno;

    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, 0666 & ~mask);

    int error = descriptor_write(descriptor, bytes.data, bytes.size) ? 0 : errno;
    if (!error && durable && fsync(descriptor) != 0)
        error = errno;
    if (close(descriptor) != 0 && !error)
        error = errno;
    return error;
}

static int move_into_place(const char *temporary, const char *path, WriteMode mode)
{
    /* link refuses to replace. On a file system without links, rename has to do. */
    if (mode == WRITE_ONCE && (link(temporary, path) == 0 || errno == EEXIST))
        return 0;
    return rename(temporary, path) == 0 ? 0 : errno;
}

/* A new name is on disk only once its folder is. Some file systems cannot sync one. */
static int sync_folder(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int error = descriptor >= 0 && fsync(descriptor) != 0 && errno != EINVAL ? errno : 0;

    if (descriptor >= 0)
        close(descriptor);
    return error;
}

bool file_write(const char *path, const void *data, size_t size_bytes, WriteMode mode,
                Problems *problems)
{
    Arena arena = {0};
    char *temporary = NULL;
    int error = write_temporary(&arena, path_folder(&arena, path), (Bytes){data, size_bytes},
                                mode != WRITE_REPLACE, &temporary);

    if (!error)
        error = move_into_place(temporary, path, mode);
    unlink(temporary);
    if (!error && mode != WRITE_REPLACE)
        error = sync_folder(path_folder(&arena, path));
    arena_free(&arena);
    return !error || problem(problems, path, "cannot write: %s", strerror(error));
}

bool file_write_text(const char *path, Text *text, Problems *problems)
{
    const bool written = file_write(path, text_string(text), text->length, WRITE_REPLACE, problems);
    text_free(text);
    return written;
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *path_join(Arena *arena, const char *folder, const char *name)
{
    if (!folder || !*folder || name[0] == '/')
        return arena_text(arena, name);
    return arena_printf(arena, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                        name);
}

char *path_from(Arena *arena, const char *folder, const char *path)
{
    char start[PATH_MAX];
    char goal[PATH_MAX];
    Text way = {0};

    if (!realpath(folder, start) || !realpath(path, goal))
        return NULL;

    const char *above = start;
    for (; !text_starts_with(goal, path_join(arena, above, "")); above = path_folder(arena, above))
        text_add(&way, "../");

    text_add(&way, goal + strlen(path_join(arena, above, "")));
    return text_finish(&way, arena);
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(Arena *arena, const char *path)
{
    const int length = (int)(path_base(path) - path);
    return length ? arena_printf(arena, "%.*s", length > 1 ? length - 1 : 1, path)
                  : arena_text(arena, ".");
}

bool path_has_ending(const char *path, const char *ending)
{
    const size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

static int make_folders(Arena *arena, const char *path)
{
    if (mkdir(path, 0777) == 0)
        return sync_folder(path_folder(arena, path));
    if (errno == EEXIST)
        return 0;
    if (errno != ENOENT || !strchr(path, '/') || text_equal(path_folder(arena, path), path))
        return errno;

    const int error = make_folders(arena, path_folder(arena, path));
    if (error)
        return error;
    return mkdir(path, 0777) == 0 || errno == EEXIST ? sync_folder(path_folder(arena, path))
                                                     : errno;
}

int folder_prepare(const char *path, Problems *problems)
{
    Arena arena = {0};
    char *probe = NULL;
    int error = make_folders(&arena, path);

    if (!error) {
        error = write_temporary(&arena, path, (Bytes){"\n", 1}, false, &probe);
        unlink(probe);
    }
    arena_free(&arena);

    if (error)
        problem(problems, path, "cannot write to this folder: %s", strerror(error));
    return error;
}

static void close_folder(void *folder)
{
    closedir(folder);
}

static DIR *open_folder(Arena *arena, const char *path, Problems *problems)
{
    DIR *folder = opendir(path);

    if (folder)
        arena_adopt(arena, folder, close_folder);
    else
        problem(problems, path, "cannot read this folder: %s", strerror(errno));
    return folder;
}

bool folder_lock(Arena *arena, const char *path, Problems *problems)
{
    DIR *folder = open_folder(arena, path, problems);

    /* Any other failure is a file system without locks, which is no reason to refuse. */
    if (folder && flock(dirfd(folder), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return problem(problems, path, "another sm4bench is writing to this folder");
    return folder != NULL;
}

Names folder_list(Arena *arena, const char *path, Problems *problems)
{
    Arena scratch = {0};
    DIR *folder = open_folder(&scratch, path, problems);
    Names names = {0};

    for (const struct dirent *entry = folder ? readdir(folder) : NULL; entry;
         entry = readdir(folder)) {
        if (entry->d_name[0] != '.')
            names_append(arena, &names, path_join(arena, path, entry->d_name));
    }
    arena_free(&scratch);

    names_sort(names);
    return names;
}

Names folder_list_ending(Arena *arena, const char *path, const char *ending, Problems *problems)
{
    const Names all = folder_list(arena, path, problems);
    Names chosen = {0};

    for (int i = 0; i < all.count; i++) {
        if (path_has_ending(all.items[i], ending))
            names_append(arena, &chosen, all.items[i]);
    }
    return chosen;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

bool folder_remove(const char *path)
{
    const int open_folders = 8;

    nftw(path, remove_entry, open_folders, FTW_DEPTH | FTW_PHYS);
    return access(path, F_OK) != 0;
}

static void remove_folder(void *path)
{
    folder_remove(path);
}

const char *folder_temporary(Arena *arena)
{
    const char *parent = getenv("TMPDIR");
    char *path = mkdtemp(path_join(arena, parent && *parent ? parent : "/tmp", "sm4bench-XXXXXX"));

    if (path)
        arena_adopt(arena, path, remove_folder);
    return path;
}
