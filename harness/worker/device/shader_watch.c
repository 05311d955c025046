#include "harness/worker/device/shader_watch.h"

#include "harness/results/inspect/compiler_lines.h"
#include "harness/worker/device/debug.h"

#include <epoxy/gl.h>
#include <stdlib.h>

typedef struct WatchedProgram {
    GLuint name;
    const char *files[SHADER_KINDS];
    Names lines;
    bool used;
} WatchedProgram;

static struct {
    Arena arena;
    WatchedProgram *programs;
    int count;
    PFNGLUSEPROGRAMPROC use_program;
} watch;

static void add_flag(const char *variable, const char *flag)
{
    const char *given = getenv(variable);
    setenv(variable, given && *given ? arena_printf(&watch.arena, "%s,%s", given, flag) : flag,
           true);
}

void shader_watch_prepare(void)
{
    /* Mesa's threaded context drops a callback that has to be synchronous. */
    setenv("GALLIUM_THREAD", "0", true);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", true);
    add_flag("AMD_DEBUG", "nooptvariant");
    add_flag("FD_MESA_DEBUG", "shaderdb");
}

static WatchedProgram *find_program(GLuint name)
{
    FOR_EACH (WatchedProgram, program, watch.programs, watch.count) {
        if (program->name == name)
            return program;
    }

    WatchedProgram *added = ARENA_PUSH(&watch.arena, watch.programs, watch.count);
    added->name = name;
    return added;
}

static void on_attached(unsigned program, ShaderKind kind, const char *name)
{
    find_program(program)->files[kind] = arena_text(&watch.arena, path_base(name));
    debug_take_compiler_lines();
}

static void on_linked(unsigned program)
{
    find_program(program)->lines = debug_take_compiler_lines();
}

void shader_watch_start(Stage *stage)
{
    static const ProgramListener listener = {on_attached, on_linked};

    debug_keep_compiler_lines();
    stage->program_listener = &listener;
}

static void GLAPIENTRY use_and_note(GLuint program)
{
    find_program(program)->used = true;
    watch.use_program(program);
}

void shader_watch_use(void)
{
    GLint current = 0;

    /* libepoxy sets its pointer at the first call. */
    glGetIntegerv(GL_CURRENT_PROGRAM, &current);
    glUseProgram((GLuint)current);
    watch.use_program = epoxy_glUseProgram;
    epoxy_glUseProgram = use_and_note;
    find_program((GLuint)current)->used = true;
}

Inspection shader_watch_result(void)
{
    Inspection inspection = {0};
    BuiltShaders *all = &inspection.shaders;
    int number = 0;

    FOR_EACH (const WatchedProgram, program, watch.programs, watch.count) {
        const int first = all->count;

        for (ShaderKind kind = 0; program->used && kind < SHADER_KINDS; kind++) {
            if (program->files[kind])
                *ARENA_PUSH(&watch.arena, all->items, all->count) =
                    shader_unknown(kind, program->files[kind], number);
        }
        if (all->count == first)
            continue;

        compiler_lines_read(&watch.arena, program->lines,
                            (BuiltShaders){all->items + first, all->count - first},
                            &inspection.unread_lines);
        number++;
    }
    return inspection;
}
