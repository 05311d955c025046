#include "bench/user/uniforms.h"

#include "base/text.h"
#include "bench/gl/texture.h"
#include "bench/user/source.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_BYTES = 256,
    MAX_TEXTURES = 47
};

typedef enum Scalar {
    SCALAR_FLOAT,
    SCALAR_INT,
    SCALAR_UINT,
    SCALAR_BOOL,
} Scalar;

typedef struct UniformType {
    GLenum type;
    const char *name;
    Scalar scalar;
    int numbers;
} UniformType;

static const UniformType types[] = {
    {GL_FLOAT, "float", SCALAR_FLOAT, 1},
    {GL_FLOAT_VEC2, "vec2", SCALAR_FLOAT, 2},
    {GL_FLOAT_VEC3, "vec3", SCALAR_FLOAT, 3},
    {GL_FLOAT_VEC4, "vec4", SCALAR_FLOAT, 4},
    {GL_INT, "int", SCALAR_INT, 1},
    {GL_INT_VEC2, "ivec2", SCALAR_INT, 2},
    {GL_INT_VEC3, "ivec3", SCALAR_INT, 3},
    {GL_INT_VEC4, "ivec4", SCALAR_INT, 4},
    {GL_UNSIGNED_INT, "uint", SCALAR_UINT, 1},
    {GL_UNSIGNED_INT_VEC2, "uvec2", SCALAR_UINT, 2},
    {GL_UNSIGNED_INT_VEC3, "uvec3", SCALAR_UINT, 3},
    {GL_UNSIGNED_INT_VEC4, "uvec4", SCALAR_UINT, 4},
    {GL_BOOL, "bool", SCALAR_BOOL, 1},
    {GL_BOOL_VEC2, "bvec2", SCALAR_BOOL, 2},
    {GL_BOOL_VEC3, "bvec3", SCALAR_BOOL, 3},
    {GL_BOOL_VEC4, "bvec4", SCALAR_BOOL, 4},
    {GL_FLOAT_MAT2, "mat2", SCALAR_FLOAT, 4},
    {GL_FLOAT_MAT3, "mat3", SCALAR_FLOAT, 9},
    {GL_FLOAT_MAT4, "mat4", SCALAR_FLOAT, 16},
    {GL_FLOAT_MAT2x3, "mat2x3", SCALAR_FLOAT, 6},
    {GL_FLOAT_MAT2x4, "mat2x4", SCALAR_FLOAT, 8},
    {GL_FLOAT_MAT3x2, "mat3x2", SCALAR_FLOAT, 6},
    {GL_FLOAT_MAT3x4, "mat3x4", SCALAR_FLOAT, 12},
    {GL_FLOAT_MAT4x2, "mat4x2", SCALAR_FLOAT, 8},
    {GL_FLOAT_MAT4x3, "mat4x3", SCALAR_FLOAT, 12},
};

static const struct {
    double least;
    double most;
} ranges[] = {
    [SCALAR_FLOAT] = {-FLT_MAX, FLT_MAX},
    [SCALAR_INT] = {INT32_MIN, INT32_MAX},
    [SCALAR_UINT] = {0, UINT32_MAX},
    [SCALAR_BOOL] = {0, 1},
};

/* An active uniform. */
typedef struct Uniform {
    char name[NAME_BYTES]; /* without an index or a field */
    GLint location;
    GLenum type;
    GLint elements; /* up to the last one that is used */
    bool in_array;
    bool in_struct;
} Uniform;

const Member *family_find(Family family, const char *name)
{
    for (int i = 0; i < family.count; i++) {
        if (text_equal(family.members[i].name, name))
            return &family.members[i];
    }
    return NULL;
}

static const UniformType *find_type(GLenum type)
{
    for (int i = 0; i < COUNT_OF(types); i++) {
        if (types[i].type == type)
            return &types[i];
    }
    return NULL;
}

static Uniform describe(GLuint program, GLuint index)
{
    Uniform uniform = {0};

    glGetActiveUniform(program, index, NAME_BYTES, NULL, &uniform.elements, &uniform.type,
                       uniform.name);
    uniform.location = glGetUniformLocation(program, uniform.name);
    uniform.in_array = uniform.elements > 1 || strchr(uniform.name, '[');
    uniform.in_struct = strchr(uniform.name, '.') || strstr(uniform.name, "][");
    uniform.name[strcspn(uniform.name, "[.")] = '\0';
    return uniform;
}

/* A compiler may trim an array's unused end, and GL does not tell the declared length. So further
 * elements are a mistake only where the source spells out the length that GL reports. */
static bool may_be_longer(const Uniform *uniform, const char *code)
{
    const char *declared = source_find(code, uniform->name);

    if (!uniform->in_array || !declared)
        return false;

    declared += strlen(uniform->name);
    declared += strspn(declared, " \t");
    return *declared != '[' || strtol(declared + 1, NULL, 10) != uniform->elements;
}

/* Says why the numbers do not fit, or returns NULL. */
static const char *misfit(Arena *arena, const Uniform *uniform, const UniformType *type,
                          const Member *value, const char *code)
{
    const int needed = type->numbers * uniform->elements;
    const bool spare = value->number_count > needed && value->number_count % type->numbers == 0 &&
                       may_be_longer(uniform, code);

    if (value->number_count != needed && !spare)
        return arena_printf(arena, "takes %d number%s, not %d", needed, needed == 1 ? "" : "s",
                            value->number_count);

    for (int i = 0; i < needed; i++) {
        const double number = value->numbers[i];

        if (type->scalar != SCALAR_FLOAT && number != floor(number))
            return arena_printf(arena, "takes whole numbers, not %.15g", number);
        if (number < ranges[type->scalar].least || number > ranges[type->scalar].most)
            return arena_printf(arena, "takes %.15g to %.15g, not %.15g",
                                ranges[type->scalar].least, ranges[type->scalar].most, number);
    }
    return NULL;
}

static PFNGLUNIFORMMATRIX4FVPROC matrix_setter(GLenum type)
{
    const struct {
        GLenum type;
        PFNGLUNIFORMMATRIX4FVPROC set;
    } setters[] = {
        {GL_FLOAT_MAT2, glUniformMatrix2fv},     {GL_FLOAT_MAT3, glUniformMatrix3fv},
        {GL_FLOAT_MAT4, glUniformMatrix4fv},     {GL_FLOAT_MAT2x3, glUniformMatrix2x3fv},
        {GL_FLOAT_MAT2x4, glUniformMatrix2x4fv}, {GL_FLOAT_MAT3x2, glUniformMatrix3x2fv},
        {GL_FLOAT_MAT3x4, glUniformMatrix3x4fv}, {GL_FLOAT_MAT4x2, glUniformMatrix4x2fv},
        {GL_FLOAT_MAT4x3, glUniformMatrix4x3fv},
    };

    for (int i = 0; i < COUNT_OF(setters); i++) {
        if (setters[i].type == type)
            return setters[i].set;
    }
    return NULL;
}

static void store(const Uniform *uniform, const UniformType *type, const double *numbers)
{
    const PFNGLUNIFORM1FVPROC set_floats[] = {glUniform1fv, glUniform2fv, glUniform3fv,
                                              glUniform4fv};
    const PFNGLUNIFORM1IVPROC set_ints[] = {glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
    const PFNGLUNIFORM1UIVPROC set_uints[] = {glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                              glUniform4uiv};
    const PFNGLUNIFORMMATRIX4FVPROC set_matrices = matrix_setter(type->type);
    GLfloat floats[MEMBER_MAX_NUMBERS] = {0};
    GLint ints[MEMBER_MAX_NUMBERS] = {0};
    GLuint uints[MEMBER_MAX_NUMBERS] = {0};

    for (int i = 0; i < type->numbers * uniform->elements; i++) {
        if (type->scalar == SCALAR_FLOAT)
            floats[i] = (GLfloat)numbers[i];
        else if (type->scalar == SCALAR_INT)
            ints[i] = (GLint)numbers[i];
        else
            uints[i] = (GLuint)numbers[i];
    }

    if (set_matrices)
        set_matrices(uniform->location, uniform->elements, GL_FALSE, floats);
    else if (type->scalar == SCALAR_FLOAT)
        set_floats[type->numbers - 1](uniform->location, uniform->elements, floats);
    else if (type->scalar == SCALAR_INT)
        set_ints[type->numbers - 1](uniform->location, uniform->elements, ints);
    else
        set_uints[type->numbers - 1](uniform->location, uniform->elements, uints);
}

static void apply_numbers(Stage *stage, const Uniform *uniform, const UniformType *type,
                          const UniformSources *sources)
{
    const char *name = uniform->name;
    const Member *given = family_find(sources->given, name);
    const Member *value = given ? given : family_find(sources->built_in, name);

    if (family_find(sources->textures, name))
        stage_fail(stage, STATUS_ERROR, "texture.%s: the shader declares %s, not sampler2D", name,
                   type->name);
    if (given && uniform->in_struct)
        stage_fail(stage, STATUS_ERROR, "uniform.%s: a struct or an array of arrays cannot be set",
                   name);
    if (!value || uniform->in_struct)
        return;

    const char *reason = misfit(stage->arena, uniform, type, value, sources->code);
    const char *length =
        uniform->in_array ? arena_printf(stage->arena, "[%d]", uniform->elements) : "";

    if (!reason)
        store(uniform, type, value->numbers);
    else if (given)
        stage_fail(stage, STATUS_ERROR, "uniform.%s: the shader's %s%s %s", name, type->name,
                   length, reason);
    else
        stage_fail(
            stage, STATUS_ERROR,
            "the built-in uniform %s does not fit: the shader's %s%s %s; give uniform.%s a value",
            name, type->name, length, reason, name);
}

static bool needs_16_bits(const DeepImage *image)
{
    for (size_t i = 0; i < (size_t)image->width * image->height * 4; i++) {
        if (image->rgba[i] % 257 != 0)
            return true;
    }
    return false;
}

static void apply_texture(Stage *stage, const Uniform *uniform, int unit,
                          const UniformSources *sources)
{
    const char *name = uniform->name;
    const Member *member = family_find(sources->textures, name);

    if (family_find(sources->given, name))
        stage_fail(stage, STATUS_ERROR, "uniform.%s: a sampler2D takes a PNG, as texture.%s", name,
                   name);
    if (!member)
        stage_fail(stage, STATUS_ERROR,
                   "the shader reads the sampler %s; name a PNG for it as texture.%s", name, name);
    if (unit >= MAX_TEXTURES)
        stage_fail(stage, STATUS_ERROR, "more textures than the limit of %d", MAX_TEXTURES);
    if (!member || !stage_ok(stage))
        return;

    const TextureSpec spec = {
        .format = needs_16_bits(member->image) ? GL_RGBA16 : GL_RGBA8,
        .width = member->image->width,
        .height = member->image->height,
        .filter = sources->filter,
        .wrap = sources->wrap,
        .data = member->image->rgba,
        .data_type = GL_UNSIGNED_SHORT,
    };
    const Texture texture = texture_create(stage, &spec);

    texture_bind(unit, &texture);
    glUniform1i(uniform->location, unit);
}

/* A driver may give a context of just the version that was asked for, and extensions beyond it. */
static bool has_storage_blocks(void)
{
    return epoxy_gl_version() >= 43 ||
           (epoxy_has_gl_extension("GL_ARB_shader_storage_buffer_object") &&
            epoxy_has_gl_extension("GL_ARB_program_interface_query"));
}

/* To read a block that has no buffer is undefined, and may reset a GPU. */
static void refuse_blocks(Stage *stage, GLuint program)
{
    char name[NAME_BYTES] = "";
    GLint blocks = 0;

    glGetProgramiv(program, GL_ACTIVE_UNIFORM_BLOCKS, &blocks);
    if (blocks > 0) {
        glGetActiveUniformBlockName(program, 0, NAME_BYTES, NULL, name);
    } else if (has_storage_blocks()) {
        glGetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &blocks);
        if (blocks > 0)
            glGetProgramResourceName(program, GL_SHADER_STORAGE_BLOCK, 0, NAME_BYTES, NULL, name);
    }

    if (blocks > 0)
        stage_fail(stage, STATUS_ERROR,
                   "the block %s cannot be given a buffer; declare plain uniforms", name);
}

void uniforms_apply(Stage *stage, GLuint program, const UniformSources *sources)
{
    GLint count = 0;
    int unit = 0;

    refuse_blocks(stage, program);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);

    for (int i = 0; i < count && stage_ok(stage); i++) {
        const Uniform uniform = describe(program, i);
        const UniformType *type = find_type(uniform.type);

        if (type)
            apply_numbers(stage, &uniform, type, sources);
        else if (uniform.type == GL_SAMPLER_2D && !uniform.in_array && !uniform.in_struct)
            apply_texture(stage, &uniform, unit++, sources);
        else
            stage_fail(stage, STATUS_ERROR,
                       "the uniform %s cannot be set: its type has to be made of float, int, uint "
                       "or bool, or be a single sampler2D",
                       uniform.name);
    }
}
