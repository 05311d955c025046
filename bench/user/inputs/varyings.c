#include "bench/user/inputs/varyings.h"

#include "bench/gl/program.h"
#include "bench/user/dialects/legacy.h"

#include <string.h>

enum {
    NAME_BYTES = 256
};

/* GL lists the inputs of a program's first stage only. Returns 0 where it cannot list these. */
static GLuint link_alone(Stage *stage, GLuint program, GLenum type)
{
    GLuint shaders[SHADER_KINDS];
    GLsizei count = 0;

    if (!epoxy_has_gl_extension("GL_ARB_separate_shader_objects") ||
        !epoxy_has_gl_extension("GL_ARB_program_interface_query"))
        return 0;

    const GLuint alone = glCreateProgram();
    glProgramParameteri(alone, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glGetAttachedShaders(program, SHADER_KINDS, &count, shaders);

    for (int i = 0; i < count; i++) {
        GLint its_type = 0;
        glGetShaderiv(shaders[i], GL_SHADER_TYPE, &its_type);
        if ((GLenum)its_type == type)
            glAttachShader(alone, shaders[i]);
    }
    return program_link(stage, alone) ? 0 : alone;
}

static bool is_written(Arena *arena, const char *writer, const char *reader, const char *name)
{
    const Declaration *input = declarations_find(declarations_read(arena, reader), name);
    const Declarations outputs = declarations_read(arena, writer);

    if (input && declared_as(input, "location")) {
        FOR_EACH (const Declaration, output, outputs.items, outputs.count) {
            if (declared_as(output, "out") && declared_as(output, "location"))
                return true;
        }
    }
    return source_find(writer, name);
}

/* GLSL makes this an error of linking, but Mesa lets it pass. */
static void verify_stage(Stage *stage, const UserProgram *program, ShaderKind reader,
                         ShaderKind writer)
{
    const char *code = program->codes[reader];
    const GLuint alone = link_alone(stage, program->name, shader_types[reader]);
    GLint count = 0;

    if (alone)
        glGetProgramInterfaceiv(alone, GL_PROGRAM_INPUT, GL_ACTIVE_RESOURCES, &count);

    for (int i = 0; i < count; i++) {
        char name[NAME_BYTES] = "";

        glGetProgramResourceName(alone, GL_PROGRAM_INPUT, i, NAME_BYTES, NULL, name);
        const bool in_block = strchr(name, '.');
        name[strcspn(name, "[.")] = '\0';

        /* A stage that is linked alone keeps even the inputs that it only declares. */
        if (text_starts_with(name, "gl_") || !(in_block || source_uses(code, name)) ||
            is_written(stage->arena, program->codes[writer], code, name))
            continue;

        const char *original = legacy_original(stage->arena, name);
        stage_fail(stage, STATUS_ERROR, "%s reads the input %s, which %s does not write%s",
                   program->compiled[reader].path, original, program->compiled[writer].path,
                   program->sources.files[writer]
                       ? ""
                       : arena_printf(stage->arena,
                                      "; name yours with --set vertex=FILE, or say what the input "
                                      "is, as with --set feed.%s=normal",
                                      in_block ? "MEMBER" : original));
    }
}

void varyings_verify(Stage *stage, const UserProgram *program)
{
    ShaderKind writer = SHADER_VERTEX;

    for (ShaderKind reader = writer + 1; reader <= SHADER_FRAGMENT; reader++) {
        if (program->codes[reader]) {
            verify_stage(stage, program, reader, writer);
            writer = reader;
        }
    }

    for (int i = 0; i < program->guessed_inputs.count; i++)
        stage_warn(stage,
                   "an input of unknown name is fed by a guess; confirm it with --set %s, or name "
                   "your vertex shader",
                   program->guessed_inputs.items[i]);
}
