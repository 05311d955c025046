/* The user's own shaders, on a subject of their choice. docs/tutorial.md lists what they get. */
#include "base/embedded.h"
#include "base/text.h"
#include "bench/gl/program.h"
#include "bench/gl/target.h"
#include "bench/scene/terrain.h"
#include "bench/user/inputs.h"
#include "bench/user/source.h"
#include "bench/user/subject.h"
#include "bench/user/uniforms.h"

#include <inttypes.h>

typedef enum Filter {
    FILTER_LINEAR,
    FILTER_NEAREST,
    FILTER_MIPMAP,
} Filter;

typedef enum Wrap {
    WRAP_CLAMP,
    WRAP_REPEAT,
} Wrap;

typedef struct Shader {
    const SourceFile *vertex;
    const SourceFile *geometry;
    const SourceFile *fragment;
    Draw draw;
    int size;
    int instances;
    const DeepImage *heightmap;
    Family define;
    Family uniform;
    Family texture;
    Filter filter;
    Wrap wrap;

    const char *code; /* of all the user's files, without comments */
    Subject subject;
} Shader;

static const Choice draws[] = {
    [DRAW_FULLSCREEN] = {"fullscreen", "one triangle over every pixel"},
    [DRAW_GRID] = {"grid", "the terrain, as triangles"},
    [DRAW_POINTS] = {"points", "the terrain's vertices, as points"},
    [DRAW_SPHERE] = {"sphere", "the unit sphere"},
    [DRAW_TORUS] = {"torus", "a ring"},
    [DRAW_KNOT] = {"knot", "a trefoil knot"},
    [DRAW_TEAPOT] = {"teapot", "a teapot"},
    {0},
};

static const Choice filters[] = {
    [FILTER_LINEAR] = {"linear", "bilinear, without mipmaps"},
    [FILTER_NEAREST] = {"nearest", "the nearest texel"},
    [FILTER_MIPMAP] = {"mipmap", "trilinear"},
    {0},
};

static const Choice wraps[] = {
    [WRAP_CLAMP] = {"clamp", "the edge goes on"},
    [WRAP_REPEAT] = {"repeat", "the image repeats"},
    {0},
};

static const Param params[] = {
    {PARAM(Shader, vertex, PARAM_SOURCE), .help = "vertex shader file; without it, a built-in one"},
    {PARAM(Shader, geometry, PARAM_SOURCE), .help = "geometry shader file"},
    {PARAM(Shader, fragment, PARAM_SOURCE), .required = true, .help = "fragment shader file"},
    {PARAM(Shader, draw, PARAM_CHOICE), .choices = draws, .help = "what is drawn"},
    {PARAM(Shader, size, PARAM_INT), .initial = 128, .min = 2, .max = 2048,
     .help = "vertices a side of the terrain; a mesh has about as many in all"},
    {PARAM(Shader, instances, PARAM_INT), .initial = 1, .min = 1, .max = 1000000,
     .help = "copies in the one draw call"},
    TERRAIN_HEIGHTMAP_PARAM(Shader),
    {PARAM(Shader, define, PARAM_DEFINES), .help = "a macro for every shader file"},
    {PARAM(Shader, uniform, PARAM_UNIFORMS), .help = "a uniform's numbers"},
    {PARAM(Shader, texture, PARAM_TEXTURES), .help = "PNG for the sampler2D of that name"},
    {PARAM(Shader, filter, PARAM_CHOICE), .choices = filters, .help = "of every texture"},
    {PARAM(Shader, wrap, PARAM_CHOICE), .choices = wraps, .help = "of every texture"},
    {0},
};

static const char *code_of(Arena *arena, const SourceFile *file)
{
    return file ? source_code(arena, file->text) : "";
}

/* A define's value counts too: it may name another define, a uniform, or `discard`. */
static const char *gather_code(Arena *arena, const Shader *shader)
{
    Text code = {0};

    text_printf(&code, "%s\n%s\n%s", code_of(arena, shader->vertex),
                code_of(arena, shader->geometry), code_of(arena, shader->fragment));
    for (int i = 0; i < shader->define.count; i++)
        text_printf(&code, "\n%s", shader->define.members[i].text);
    return text_finish(&code, arena);
}

/* A sweep over a mistyped name would measure the same thing again and again. */
static void refuse_unmentioned(Stage *stage, const char *code, const char *key, Family family)
{
    for (int i = 0; i < family.count && stage_ok(stage); i++) {
        const char *name = family.members[i].name;
        if (source_find(code, name))
            continue;

        const char *nearest = source_nearest(stage->arena, code, name);
        stage_fail(stage, STATUS_ERROR, "%s.%s: the shaders never mention %s%s", key, name, name,
                   nearest ? arena_printf(stage->arena, "; the nearest word is %s", nearest) : "");
    }
}

static void attach(Stage *stage, GLuint program, GLenum type, const SourceFile *file,
                   Family defines)
{
    const PreparedSource source = source_prepare(stage->arena, file->text, defines);
    const char *log = program_attach(stage, program, type, source.text);

    if (log)
        stage_fail(stage, STATUS_ERROR, "a shader does not compile: %s",
                   compile_log_rewrite(stage->arena, log, file->path, source.insertion));
}

static void verify_inputs(Stage *stage, GLuint program, const Shader *shader,
                          const SourceFile *vertex)
{
    if (shader->vertex)
        inputs_verify_vertex(stage, program, vertex);
    if (shader->geometry)
        inputs_verify_stage(stage, program, GL_GEOMETRY_SHADER, shader->geometry, vertex);
    inputs_verify_stage(stage, program, GL_FRAGMENT_SHADER, shader->fragment,
                        shader->geometry ? shader->geometry : vertex);
}

static GLuint build_program(Stage *stage, const Shader *shader)
{
    const SourceFile built_in = {"the built-in vertex shader (out position, normal, uv, instance)",
                                 embedded_text("bench", "user/shader.vert")};
    const SourceFile *vertex = shader->vertex ? shader->vertex : &built_in;
    const GLuint program = glCreateProgram();

    attach(stage, program, GL_VERTEX_SHADER, vertex, shader->vertex ? shader->define : (Family){0});
    if (shader->geometry)
        attach(stage, program, GL_GEOMETRY_SHADER, shader->geometry, shader->define);
    attach(stage, program, GL_FRAGMENT_SHADER, shader->fragment, shader->define);
    if (!stage_ok(stage))
        return 0;

    inputs_bind(program);
    const char *log = program_link(stage, program);
    if (log)
        stage_fail(stage, STATUS_ERROR, "%s does not link with %s%s%s: %s", shader->fragment->path,
                   vertex->path, shader->geometry ? " and " : "",
                   shader->geometry ? shader->geometry->path : "", log);
    else
        verify_inputs(stage, program, shader, vertex);
    return program;
}

static void offer(Arena *arena, Family *family, const char *name, const void *floats, int count)
{
    Member *member = ARENA_PUSH(arena, family->members, family->count);

    *member = (Member){.name = name, .number_count = count};
    for (int i = 0; i < count; i++)
        member->numbers[i] = ((const float *)floats)[i];
}

static Family built_in_uniforms(const Stage *stage, const Subject *subject)
{
    Arena *arena = stage->arena;
    const Camera *camera = &subject->camera;
    const mat4s model = glms_mat4_identity();
    Family family = {0};

    offer(arena, &family, "resolution", &(float[]){(float)stage->width, (float)stage->height}, 2);
    offer(arena, &family, "time", &(float){1}, 1);
    offer(arena, &family, "instances", &(float){(float)subject->instances}, 1);
    offer(arena, &family, "eye", &camera->eye, 3);
    offer(arena, &family, "model", &model, 16);
    offer(arena, &family, "view", &camera->view, 16);
    offer(arena, &family, "projection", &camera->projection, 16);
    offer(arena, &family, "view_projection", &camera->view_projection, 16);

    offer(arena, &family, "sm4bench_view_projection", &camera->view_projection, 16);
    offer(arena, &family, "sm4bench_columns", &(float){(float)subject->columns}, 1);
    offer(arena, &family, "sm4bench_row_axis", &subject->row_axis, 3);
    return family;
}

static void set_uniforms(Stage *stage, GLuint program, const Shader *shader)
{
    static const GLenum gl_filters[] = {
        [FILTER_LINEAR] = GL_LINEAR,
        [FILTER_NEAREST] = GL_NEAREST,
        [FILTER_MIPMAP] = GL_LINEAR_MIPMAP_LINEAR,
    };
    const UniformSources sources = {
        .given = shader->uniform,
        .built_in = built_in_uniforms(stage, &shader->subject),
        .textures = shader->texture,
        .filter = gl_filters[shader->filter],
        .wrap = shader->wrap == WRAP_REPEAT ? GL_REPEAT : GL_CLAMP_TO_EDGE,
        .code = shader->code,
    };

    glUseProgram(program);
    uniforms_apply(stage, program, &sources);
}

static void set_pipeline(Stage *stage, const Shader *shader)
{
    const SourceFile *last = shader->geometry ? shader->geometry : shader->vertex;

    if (source_find(code_of(stage->arena, last), "gl_PointSize"))
        glEnable(GL_PROGRAM_POINT_SIZE);

    /* A tiler shades only the last of several opaque layers, but all that blend. Over black, the
     * maximum of equal layers is the shader's own colour. */
    glEnable(shader->draw == DRAW_FULLSCREEN ? GL_BLEND : GL_DEPTH_TEST);
    glBlendEquation(GL_MAX);
}

static Work work_of(const Stage *stage, const Subject *subject)
{
    const GLenum mode = subject->stored.mode;

    if (subject->draw == DRAW_FULLSCREEN)
        return (Work){"pixels", (double)stage->width * stage->height * subject->instances};
    return (Work){mode == GL_POINTS  ? "points"
                  : mode == GL_LINES ? "lines"
                                     : "triangles",
                  (double)subject->primitive_count * subject->instances};
}

static void setup(void *state, Stage *stage)
{
    Shader *shader = state;
    const GLuint program = build_program(stage, shader);
    GLint input = 0;

    shader->code = gather_code(stage->arena, shader);
    refuse_unmentioned(stage, shader->code, "define", shader->define);
    refuse_unmentioned(stage, shader->code, "uniform", shader->uniform);
    refuse_unmentioned(stage, shader->code, "texture", shader->texture);
    if (shader->heightmap && shader->draw != DRAW_GRID && shader->draw != DRAW_POINTS)
        stage_fail(stage, STATUS_ERROR, "a heightmap is for draw=grid or draw=points");
    if (!stage_ok(stage))
        return;

    if (shader->geometry)
        glGetProgramiv(program, GL_GEOMETRY_INPUT_TYPE, &input);

    shader->subject =
        subject_create(stage, shader->draw, shader->size, shader->instances, shader->heightmap);
    subject_upload(stage, &shader->subject, shader->geometry ? &(GLenum){(GLenum)input} : NULL);
    set_uniforms(stage, program, shader);
    set_pipeline(stage, shader);
    stage->work = work_of(stage, &shader->subject);
}

static void frame(void *state, const Stage *stage, int number)
{
    static const GLfloat black[] = {0, 0, 0, 1};
    const Shader *shader = state;
    (void)number;

    if (shader->draw == DRAW_FULLSCREEN) {
        screen_bind(stage);
        glClearBufferfv(GL_COLOR, 0, black);
    } else {
        screen_begin(stage);
    }
    subject_draw(&shader->subject);
}

/* Each step knows more of the frame, as less of it is up to the user's code. */
static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Shader *shader = state;
    const uint64_t instances = (uint64_t)shader->instances;
    const uint64_t pixels = instances * stage->width * stage->height;

    if (evidence->samples == 0)
        stage_fail(stage, STATUS_WRONG, "nothing was drawn: no fragment reached the frame");
    if (shader->geometry || !evidence->primitives_counted)
        subject_check_submitted(stage, &shader->subject);
    if (shader->geometry)
        return;

    expect_primitives(stage, evidence, instances * shader->subject.primitive_count);
    if (shader->vertex || source_find(shader->code, "discard") ||
        source_find(shader->code, "gl_SampleMask"))
        return;

    /* A counter need only have 32 bits. */
    if (shader->draw == DRAW_FULLSCREEN && pixels <= UINT32_MAX && evidence->samples != pixels)
        stage_fail(stage, STATUS_WRONG, "%" PRIu64 " pixels were drawn, not %" PRIu64,
                   evidence->samples, pixels);
    if (shader->draw != DRAW_FULLSCREEN && !source_find(shader->code, "gl_FragDepth"))
        subject_check_depth(stage, &shader->subject, evidence->depth);
}

const Workload shader_workload = {
    .name = "shader",
    .summary = "Your own shaders, with defines, uniforms and textures that can be swept",
    .proof = "that something was drawn; primitive count, pixel count and depth where the shaders "
             "leave them known",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Shader),
    .setup = setup,
    .frame = frame,
    .check = check,
};
