#include "harness/io/system/executable.h"

#include "harness/io/file.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char running[] = "/proc/self/exe";

const char *executable_path(void)
{
    static const char suffix[] = " (deleted)";
    static char path[PATH_MAX];

    if (!*path && readlink(running, path, sizeof path - 1) > 0 && !path_exists(path) &&
        path_has_ending(path, suffix))
        path[strlen(path) - strlen(suffix)] = '\0';
    return path;
}

static bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino &&
           one->st_ctim.tv_sec == other->st_ctim.tv_sec &&
           one->st_ctim.tv_nsec == other->st_ctim.tv_nsec;
}

static bool is_copy(size_t size_bytes)
{
    Arena scratch = {0};
    const Bytes own = file_read(&scratch, running, size_bytes, IGNORE_PROBLEMS);
    const Bytes other = file_read(&scratch, executable_path(), size_bytes, IGNORE_PROBLEMS);
    const bool same = own.data && other.data && own.size == other.size &&
                      memcmp(own.data, other.data, own.size) == 0;

    arena_free(&scratch);
    return same;
}

bool executable_is_replaced(void)
{
    static struct stat known_good;
    static bool replaced;
    struct stat present;

    if (known_good.st_ino == 0)
        stat(running, &known_good);

    /* It stays so: a worker that failed while the file was being written is not to blame. */
    replaced = replaced || stat(executable_path(), &present) != 0 ||
               !(is_same_file(&present, &known_good) || is_copy((size_t)present.st_size));
    if (!replaced)
        known_good = present;
    return replaced;
}

void executable_restart_worker(const char *program)
{
    /* A chroot may have no /proc. */
    execl(running, program, "worker", (char *)NULL);
    execl(program, program, "worker", (char *)NULL);
}
