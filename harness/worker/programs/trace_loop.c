#include "harness/worker/programs/trace_loop.h"

#include "harness/input/programs/trace_file.h"
#include "harness/io/system/descendants.h"
#include "harness/worker/replies.h"
#include "harness/worker/shader_cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Beyond this size, copies go if no run can still be using them. */
static const double most_cache_bytes = 8e9;
static const double least_age_seconds = 3600;

/* A slow disk does not count against --timeout. */
static const double slowest_bytes_a_second = 1e6;

bool apitrace_start(Child *child, Names words, int output)
{
    if (child_start(child, words, output))
        return true;

    stage_fail(child->stage, STATUS_ERROR,
               "cannot start %s: %s. Traces need apitrace, which Debian has under that name",
               words.items[0], strerror(errno));
    return false;
}

/* A line of `apitrace dump --calls=frame`, such as "1372 glXSwapBuffers(dpy = ...)". */
static void count_swap(Stage *stage, const char *line, TraceLoop *loop)
{
    static const char *const prefixes[] = {"gl", "egl", "wgl", "CGL"};
    char *name = NULL;
    const long call = strtol(line, &name, 10);
    bool is_gl = false;

    if (name == line || *name != ' ' || strstr(name, "// incomplete"))
        return;

    name += strspn(name, " @0123456789");
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        is_gl |= text_starts_with(name, prefixes[i]);
    if (!is_gl)
        stage_fail(stage, STATUS_ERROR,
                   "its frames end with %.*s, so it is a trace of Direct3D, and not of OpenGL",
                   (int)strcspn(name, "("), name);

    loop->calls = call - loop->last_call;
    loop->last_call = call;
    loop->frame++;
}

/* Reads up to the wanted frame. Returns CHILD_READABLE if it stopped there. */
static ChildEvent read_swaps(Child *dump, int input, int wanted, TraceLoop *loop)
{
    char chunk[1 << 12];
    Text line = {0};
    ChildEvent event = CHILD_READABLE;

    while (stage_ok(dump->stage) && loop->frame != wanted &&
           (event = child_await(dump, input)) == CHILD_READABLE) {
        const ssize_t size = read(input, chunk, sizeof chunk);

        input = size > 0 ? input : -1;
        for (ssize_t i = 0; i < size && loop->frame != wanted; i++) {
            if (chunk[i] != '\n') {
                text_add_char(&line, chunk[i]);
                continue;
            }
            count_swap(dump->stage, text_string(&line), loop);
            text_free(&line);
        }
        if (stage_ok(dump->stage))
            answer_still_working(dump->scheduler, dump->stage);
    }
    text_free(&line);
    return event;
}

static void find_frame(Child dump, const char *path, int wanted, TraceLoop *loop)
{
    const char *words[] = {"apitrace", "dump", "--calls=frame", "--color=never", "--", path};
    Stage *stage = dump.stage;
    int ends[2] = {-1, -1};

    if (pipe2(ends, O_CLOEXEC) != 0)
        stage_fail(stage, STATUS_ERROR, "cannot make a pipe: %s", strerror(errno));
    if (!stage_ok(stage) || !apitrace_start(&dump, (Names){words, COUNT_OF(words)}, ends[1]))
        return;

    close(ends[1]);
    const ChildEvent event = read_swaps(&dump, ends[0], wanted ? wanted : -1, loop);
    const bool is_cut = strstr(text_string(&dump.last_messages), "unexpected end of file");
    const char *frames = plural(stage->arena, loop->frame, "whole frame");

    close(ends[0]);
    descendants_end();
    if (event == CHILD_READABLE)
        return;

    if (is_cut && loop->frame > 1)
        stage_fail(stage, STATUS_ERROR,
                   "%s is cut short after %s; --set frame=%d measures the last of them", path,
                   frames, loop->frame);
    else if (event == CHILD_ENDED && (is_cut || dump.status != 0))
        stage_fail(stage, STATUS_ERROR, "apitrace cannot read %s: it is no trace, or is cut short",
                   path);
    else if (event != CHILD_ENDED)
        child_fail(&dump, event, "without finding a frame");
    else if (loop->frame < 2)
        stage_fail(stage, STATUS_ERROR,
                   "%s has %s, and the first holds the program's set-up; record two or more", path,
                   frames);
    else if (wanted)
        stage_fail(stage, STATUS_ERROR, "%s has no frame %d, but only %s", path, wanted, frames);
}

static void trim(Child trimmer, const char *path, const TraceLoop *loop)
{
    const char *calls = arena_printf(trimmer.stage->arena, "--calls=0-%ld", loop->last_call);
    const char *words[] = {"apitrace", "trim", calls, "-o", loop->path, "--", path};

    if (!apitrace_start(&trimmer, (Names){words, COUNT_OF(words)}, -1))
        return;

    const ChildEvent event = child_await(&trimmer, -1);
    if (event != CHILD_ENDED || trimmer.status != 0)
        child_fail(&trimmer, event, "while it copied the trace");
}

static void make_room(Arena *arena, const char *cache)
{
    Problems ignored = {0};
    const Names folders = folder_list(arena, cache, &ignored);
    const char *oldest = NULL;
    time_t oldest_time = time(NULL) - (time_t)least_age_seconds;
    double bytes = 0;

    problems_free(&ignored);
    for (int i = 0; i < folders.count; i++) {
        struct stat status;

        if (stat(path_join(arena, folders.items[i], "loop.trace"), &status) == 0)
            bytes += (double)status.st_size;
        if (stat(folders.items[i], &status) == 0 && status.st_mtime < oldest_time) {
            oldest = folders.items[i];
            oldest_time = status.st_mtime;
        }
    }
    if (bytes > most_cache_bytes && oldest && folder_remove(oldest))
        make_room(arena, cache);
}

/* The copy is read back, since apitrace does not notice a full disk. Its record is written last. */
static void make_copy(Child tool, const char *path, uint64_t hash, int frame, TraceLoop *loop)
{
    Stage *stage = tool.stage;
    Problems problems = {0};
    TraceLoop copied = {0};
    struct stat status = {0};

    stat(path, &status);
    tool.timeout_seconds += (double)status.st_size / slowest_bytes_a_second;
    find_frame(tool, path, frame, loop);
    if (stage_ok(stage))
        trim(tool, path, loop);
    if (stage_ok(stage) && trace_hash(path, &problems) != hash)
        stage_fail(stage, STATUS_ERROR, "%s has changed since the run began", path);
    problems_free(&problems);

    tool.stage = &(Stage){.arena = stage->arena};
    if (stage_ok(stage))
        find_frame(tool, loop->path, loop->frame, &copied);
    if (copied.frame != loop->frame)
        stage_fail(stage, STATUS_ERROR, "%s could not be written whole; is the disk full?",
                   loop->path);
}

/* Another worker may be making the same copy. The lock ends with the descriptor. */
static int lock_folder(const Child *tool, const char *folder)
{
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    while (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        answer_still_working(tool->scheduler, tool->stage);
        usleep(20000);
    }
    utimensat(AT_FDCWD, folder, NULL, 0);
    return descriptor;
}

static bool read_record(Arena *arena, const char *path, TraceLoop *loop)
{
    Problems ignored = {0};
    const cJSON *record = json_read(arena, path, MEBIBYTE, &ignored).root;
    const cJSON *frame = json_get(record, "frame");
    const cJSON *calls = json_get(record, "calls");

    problems_free(&ignored);
    if (!frame || !calls || !path_exists(loop->path))
        return false;
    loop->frame = frame->valueint;
    loop->calls = calls->valueint;
    return true;
}

TraceLoop trace_loop_of(const Child *tool, const char *path, uint64_t hash, int frame)
{
    Stage *stage = tool->stage;
    Arena *arena = stage->arena;
    const char *cache = cache_folder();
    const char *folder =
        arena_printf(arena, "%s/traces/%016" PRIx64 "-%d", cache ? cache : "", hash, frame);
    const char *record_path = path_join(arena, folder, "loop.json");
    TraceLoop loop = {.path = path_join(arena, folder, "loop.trace")};
    Problems problems = {0};

    if (!cache || folder_prepare(folder, &problems) != 0) {
        stage_fail(stage, STATUS_ERROR,
                   "there is no place for a trimmed copy of the trace; set XDG_CACHE_HOME. %s",
                   text_string(&problems.lines));
        return loop;
    }

    const int lock = lock_folder(tool, folder);
    if (!read_record(arena, record_path, &loop)) {
        cJSON *record = json_object(arena);

        make_room(arena, path_folder(arena, folder));
        make_copy(*tool, path, hash, frame, &loop);
        json_add_number(record, "frame", loop.frame);
        json_add_number(record, "calls", (double)loop.calls);
        if (stage_ok(stage))
            json_write(record_path, record, WRITE_DURABLE, &problems);
        else
            unlink(loop.path);
    }

    if (lock >= 0)
        close(lock);
    problems_free(&problems);
    return loop;
}
