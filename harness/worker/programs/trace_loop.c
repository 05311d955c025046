#include "harness/worker/programs/trace_loop.h"

#include "harness/input/programs/trace_file.h"
#include "harness/io/system/descendants.h"
#include "harness/worker/replies.h"
#include "harness/worker/shader_cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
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

/* Takes a call's number and text, such as "glXSwapBuffers(dpy = ...)". Returns whether to go on. */
typedef bool CallReader(Stage *stage, long number, const char *call, TraceLoop *loop, long last);

static bool count_swap(Stage *stage, long number, const char *call, TraceLoop *loop,
                       long last_frame)
{
    static const char *const prefixes[] = {"gl", "egl", "wgl", "CGL"};
    bool is_gl = false;

    for (int i = 0; i < COUNT_OF(prefixes); i++)
        is_gl |= text_starts_with(call, prefixes[i]);
    if (!is_gl)
        stage_fail(stage, STATUS_ERROR,
                   "its frames end with %.*s, so it is a trace of Direct3D, and not of OpenGL",
                   (int)strcspn(call, "("), call);

    loop->calls = number - loop->last_call;
    loop->last_call = number;
    return ++loop->frame != last_frame;
}

static bool note_objects(Stage *stage, long number, const char *call, TraceLoop *loop,
                         long last_call)
{
    (void)stage;
    frame_objects_add(&loop->objects, call);
    return number != last_call;
}

typedef struct Dump {
    const char *path;
    const char *calls; /* apitrace's option that chooses them */
    CallReader *read;
    long last; /* for the reader */
} Dump;

static bool read_line(Stage *stage, const char *line, Dump dump, TraceLoop *loop)
{
    char *call = NULL;
    const long number = strtol(line, &call, 10);

    return call == line || *call != ' ' || strstr(call, "// incomplete") ||
           dump.read(stage, number, call + strspn(call, " @0123456789"), loop, dump.last);
}

/* Returns CHILD_READABLE if the reader stopped it. */
static ChildEvent read_dump(Child *tool, Dump dump, TraceLoop *loop)
{
    const char *words[] = {"apitrace",      "dump", dump.calls, "--multiline=false",
                           "--color=never", "--",   dump.path};
    Stage *stage = tool->stage;
    char chunk[1 << 12];
    Text line = {0};
    ChildEvent event = CHILD_READABLE;
    int ends[2] = {-1, -1};
    bool goes_on = true;

    if (pipe2(ends, O_CLOEXEC) != 0)
        stage_fail(stage, STATUS_ERROR, "cannot make a pipe: %s", strerror(errno));
    if (!stage_ok(stage) || !apitrace_start(tool, (Names){words, COUNT_OF(words)}, ends[1]))
        return event;

    close(ends[1]);
    for (int input = ends[0];
         goes_on && stage_ok(stage) && (event = child_await(tool, input)) == CHILD_READABLE;) {
        const ssize_t size = read(input, chunk, sizeof chunk);

        input = size > 0 ? input : -1;
        for (ssize_t i = 0; i < size && goes_on; i++) {
            if (chunk[i] != '\n') {
                text_add_char(&line, chunk[i]);
                continue;
            }
            goes_on = read_line(stage, text_string(&line), dump, loop);
            text_free(&line);
        }
        if (stage_ok(stage))
            answer_still_working(tool->scheduler, stage);
    }

    text_free(&line);
    close(ends[0]);
    descendants_end();
    return event;
}

static void find_frame(Child dump, const char *path, int wanted, TraceLoop *loop)
{
    Stage *stage = dump.stage;
    const ChildEvent event =
        read_dump(&dump, (Dump){path, "--calls=frame", count_swap, wanted}, loop);
    const bool is_cut = strstr(text_string(&dump.last_messages), "unexpected end of file");
    const char *frames = plural(stage->arena, loop->frame, "whole frame");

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
    else if (loop->frame == 0)
        stage_fail(stage, STATUS_ERROR, "%s has no swap: it is no trace, or was ended too soon",
                   path);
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
    const Names folders = folder_list(arena, cache, IGNORE_PROBLEMS);
    const char *oldest = NULL;
    time_t oldest_time = time(NULL) - (time_t)least_age_seconds;
    double bytes = 0;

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
    struct stat status = {0};

    stat(path, &status);
    tool.timeout_seconds += (double)status.st_size / slowest_bytes_a_second;
    find_frame(tool, path, frame, loop);
    if (stage_ok(stage))
        trim(tool, path, loop);
    if (stage_ok(stage) && trace_hash(path, &problems) != hash)
        stage_fail(stage, STATUS_ERROR, "%s has changed since the run began", path);
    problems_free(&problems);

    const char *calls = arena_printf(stage->arena, "--calls=%ld-%ld",
                                     loop->last_call - loop->calls + 1, loop->last_call);
    if (stage_ok(stage) &&
        read_dump(&tool, (Dump){loop->path, calls, note_objects, loop->last_call}, loop) !=
            CHILD_READABLE)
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
    const cJSON *record = json_read(arena, path, MEBIBYTE, IGNORE_PROBLEMS).root;
    const cJSON *frame = json_get(record, "frame");
    const cJSON *calls = json_get(record, "calls");
    const cJSON *kept = json_get(record, "kept");

    if (!frame || !calls || !kept || !path_exists(loop->path))
        return false;
    loop->frame = frame->valueint;
    loop->calls = calls->valueint;
    loop->objects.kept = kept->valueint;
    loop->objects.lost = json_get_text(record, "lost");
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
    TraceLoop loop = {.path = path_join(arena, folder, "loop.trace"), .objects.uses.arena = arena};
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
        json_add_number(record, "kept", loop.objects.kept);
        json_add_text(record, "lost", loop.objects.lost);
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
