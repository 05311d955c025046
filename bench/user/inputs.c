#include "bench/user/inputs.h"

#include "base/text.h"
#include "bench/gl/program.h"
#include "bench/user/source.h"

#include <string.h>

enum {
    NAME_BYTES = 256,
    MAX_STAGES = 3
};

static const char *const attribute_names[] = {"position", "normal", "uv"};

void inputs_bind(GLuint program)
{
    for (int i = 0; i < COUNT_OF(attribute_names); i++)
        glBindAttribLocation(program, i, attribute_names[i]);
}

/* The linker gives an input without a location whichever is free, and so the wrong data. */
static bool is_fed(const char *code, const char *name, GLint location)
{
    return location >= 0 && location < COUNT_OF(attribute_names) &&
           (text_equal(name, attribute_names[location]) || source_has_location(code, name));
}

void inputs_verify_vertex(Stage *stage, GLuint program, const SourceFile *vertex)
{
    const char *code = source_code(stage->arena, vertex->text);
    GLint count = 0;

    glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES, &count);
    for (int i = 0; i < count; i++) {
        char name[NAME_BYTES] = "";
        GLint elements = 0;
        GLenum type = 0;

        glGetActiveAttrib(program, i, NAME_BYTES, NULL, &elements, &type, name);
        if (text_starts_with(name, "gl_"))
            continue;

        const bool floats = type == GL_FLOAT || (type >= GL_FLOAT_VEC2 && type <= GL_FLOAT_VEC4);
        if (!floats || elements != 1 || !is_fed(code, name, glGetAttribLocation(program, name)))
            stage_fail(stage, STATUS_ERROR,
                       "%s: nothing feeds the input %s; there are vec3 position, vec3 normal and "
                       "vec2 uv, by those names or at the locations 0, 1 and 2",
                       vertex->path, name);
    }
}

/* GL lists the inputs of a program's first stage only. Returns 0 where it cannot list these. */
static GLuint link_alone(Stage *stage, GLuint program, GLenum type)
{
    GLuint shaders[MAX_STAGES];
    GLsizei count = 0;

    if (!epoxy_has_gl_extension("GL_ARB_separate_shader_objects") ||
        !epoxy_has_gl_extension("GL_ARB_program_interface_query"))
        return 0;

    const GLuint alone = glCreateProgram();
    glProgramParameteri(alone, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glGetAttachedShaders(program, MAX_STAGES, &count, shaders);

    for (int i = 0; i < count; i++) {
        GLint its_type = 0;
        glGetShaderiv(shaders[i], GL_SHADER_TYPE, &its_type);
        if ((GLenum)its_type == type)
            glAttachShader(alone, shaders[i]);
    }
    return program_link(stage, alone) ? 0 : alone;
}

/* A stage that is linked alone keeps even the inputs that it only declares. */
static bool is_read(const char *code, const char *name)
{
    const char *declaration = source_find(code, name);
    return declaration && !text_starts_with(name, "gl_") &&
           source_find(declaration + strlen(name), name);
}

static bool is_written(const char *writer_code, const char *reader_code, const char *name)
{
    return source_find(writer_code, name) ||
           (source_has_location(reader_code, name) && source_has_location(writer_code, "out"));
}

/* GLSL makes this an error of linking, but Mesa lets it pass. */
void inputs_verify_stage(Stage *stage, GLuint program, GLenum type, const SourceFile *reader,
                         const SourceFile *writer)
{
    const char *reader_code = source_code(stage->arena, reader->text);
    const char *writer_code = source_code(stage->arena, writer->text);
    const GLuint alone = link_alone(stage, program, type);
    GLint count = 0;

    if (alone)
        glGetProgramInterfaceiv(alone, GL_PROGRAM_INPUT, GL_ACTIVE_RESOURCES, &count);

    for (int i = 0; i < count; i++) {
        char name[NAME_BYTES] = "";

        glGetProgramResourceName(alone, GL_PROGRAM_INPUT, i, NAME_BYTES, NULL, name);
        name[strcspn(name, "[.")] = '\0';
        if (is_read(reader_code, name) && !is_written(writer_code, reader_code, name))
            stage_fail(stage, STATUS_ERROR, "%s reads the input %s, which %s does not write",
                       reader->path, name, writer->path);
    }
}
