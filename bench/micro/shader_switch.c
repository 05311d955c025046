/* Blythe, section 4: constants that belong to a shader have to be loaded again at each switch of
 * shader, while those in a buffer stay where they are.
 *
 * Eight programs share a group of constants, as they would a camera and its lights. Each draws in
 * turn, and then the constants change. So a program's own copy is out of date at every switch, and
 * a driver cannot pass over the load as redundant. The draws prove themselves as in api_cost.c. */
#include "bench/check/expect.h"
#include "bench/gl/buffer.h"
#include "bench/gl/program.h"
#include "bench/micro/mosaic.h"

enum {
    PROGRAMS = 8,
    MAX_CONSTANTS = 128, /* half of the 1024 uniform components that GL 3.3 guarantees */
    VALUES = 2
};

/* What all of the constants are, in one turn of the programs and in the next. */
static const float values[VALUES] = {1, 0.75f};

typedef enum SwitchTechnique {
    UNIFORMS,
    BUFFER,
} SwitchTechnique;

typedef struct Switch {
    int draws;
    int constants;
    SwitchTechnique technique;

    Mosaic mosaic;
    GLuint programs[PROGRAMS];
    GLint locations[PROGRAMS];
    vec4s groups[VALUES][MAX_CONSTANTS];
} Switch;

static const Choice techniques[] = {
    [UNIFORMS] = {"uniforms", "one glUniform4fv for the whole group, after every switch"},
    [BUFFER] = {"buffer", "one glBufferSubData when the group changes, for all eight programs"},
    {0},
};

static const Param params[] = {
    {PARAM(Switch, draws, PARAM_INT), .initial = 9600, .min = 16, .max = 200000,
     .help = "draws a frame, each after a switch of program; a multiple of 16"},
    {PARAM(Switch, constants, PARAM_INT), .initial = 64, .min = 1, .max = MAX_CONSTANTS,
     .help = "vectors that the programs share"},
    {PARAM(Switch, technique, PARAM_CHOICE), .choices = techniques,
     .help = "how they reach a program"},
    {0},
};

static const char *validate(const void *state)
{
    const Switch *test = state;
    return test->draws % (PROGRAMS * VALUES) == 0 ? NULL : "draws must be a multiple of 16";
}

static void make_calls(const Switch *test)
{
    mosaic_begin(&test->mosaic);

    for (int i = 0; i < test->draws; i++) {
        const int program = i % PROGRAMS;
        const vec4s *group = test->groups[i / PROGRAMS % VALUES];

        glUseProgram(test->programs[program]);
        if (test->technique == UNIFORMS)
            glUniform4fv(test->locations[program], test->constants, (const float *)group);
        else if (program == 0)
            glBufferSubData(GL_UNIFORM_BUFFER, 0, (GLsizeiptr)(test->constants * sizeof *group),
                            group);
        glDrawArrays(GL_TRIANGLES, 3 * i, 3);
    }
}

static int program_percent(int program)
{
    return 100 - 5 * program;
}

static float triangle_brightness(const void *state, int triangle)
{
    (void)state;
    return (float)program_percent(triangle % PROGRAMS) / 100 * values[triangle / PROGRAMS % VALUES];
}

static void check_mosaic(void *state, Stage *stage)
{
    const Switch *test = state;
    expect_mosaic(stage, &test->mosaic, triangle_brightness, test);
}

static void build_programs(Switch *test, Stage *stage)
{
    for (int i = 0; i < PROGRAMS && stage_ok(stage); i++) {
        const ProgramSpec spec = {
            .vertex = "micro/api_cost.vert",
            .fragment = "micro/shader_switch.frag",
            .defines = {{"CONSTANTS", test->constants},
                        {"READS_CONSTANTS", true},
                        {"BUFFERED", test->technique == BUFFER},
                        {"BRIGHTNESS_PERCENT", program_percent(i)}},
        };

        test->programs[i] = program_build(stage, &spec);
        test->locations[i] = glGetUniformLocation(test->programs[i], "constants");
    }
}

static void setup(void *state, Stage *stage)
{
    Switch *test = state;

    stage->work = (Work){"draws", test->draws};
    stage->cpu_bound = true;

    for (int value = 0; value < VALUES; value++) {
        for (int i = 0; i < test->constants; i++)
            test->groups[value][i] = glms_vec4_broadcast(values[value]);
    }
    test->mosaic = mosaic_create(stage, test->draws);
    build_programs(test, stage);
    if (!stage_ok(stage))
        return;

    if (test->technique == BUFFER)
        glBindBufferBase(GL_UNIFORM_BUFFER, 0,
                         buffer_create(GL_UNIFORM_BUFFER, test->constants * sizeof(vec4s), NULL,
                                       GL_DYNAMIC_DRAW));

    mosaic_store(stage, &test->mosaic, COVER_ALL);
    make_calls(test);
    check_mosaic(test, stage);
    mosaic_print(&test->mosaic);
    mosaic_store(stage, &test->mosaic, COVER_WITNESSES);
}

static void frame(void *state, const Stage *stage, int number)
{
    const Switch *test = state;
    (void)number;

    make_calls(test);
    mosaic_show(stage, &test->mosaic);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Switch *test = state;

    expect_primitives(stage, evidence, test->draws);
    check_mosaic(state, stage);
}

const Workload shader_switch_workload = {
    .name = "shader-switch",
    .summary = "The CPU's cost of keeping shared constants up to date across switches of shader",
    .proof =
        "the primitive count; a mosaic with a triangle for each draw, as bright as its program "
        "and constants make it",
    .revision = 1,
    .params = params,
    .state_bytes = sizeof(Switch),
    .validate = validate,
    .setup = setup,
    .frame = frame,
    .check = check,
    .check_timed = check_mosaic,
};
