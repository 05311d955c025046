#include "bench/user/build_time.h"

#include "base/embedded.h"
#include "bench/gl/program.h"
#include "bench/user/passes/pipeline.h"

/* A compiler builds its tables when it is first used, which is no cost of the user's shader. */
static void start_compiler(Stage *stage)
{
    static const char fragment[] = "#version 330 core\n"
                                   "in vec2 uv;\n"
                                   "out vec4 color;\n"
                                   "void main() { color = sin(uv.xyxy); }\n";
    const GLuint program = glCreateProgram();

    if (program_attach(stage, program, SHADER_VERTEX, "",
                       embedded_text("bench", "gl/fullscreen.vert")) ||
        program_attach(stage, program, SHADER_FRAGMENT, "", fragment) ||
        program_link(stage, program)) {
        stage_fail(stage, STATUS_ERROR, "the driver does not compile the simplest shader");
        return;
    }

    glUseProgram(program);
    fullscreen_draw(stage);
    glFinish();
}

/* Many drivers finish compiling only when they see the state of a draw. With so little to draw,
 * that is nearly all of its time. */
static void shrink_frame(Pipeline *pipeline)
{
    Model *model = &pipeline->model;

    if (model->primitive_count > 0)
        model->stored.index_count = model->vertices_each;
    model->instances = 1;
    for (int axis = 0; axis < 3; axis++)
        pipeline->compute.groups[axis] = 1;
    FOR_EACH (Store, store, pipeline->stores.items, pipeline->stores.count)
        store->read = false;
    FOR_EACH (BufferPass, buffer, pipeline->buffers.items, pipeline->buffers.count)
        buffer->mipmapped = false;

    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
}

BuildTime build_time_measure(Stage *stage, const Settings *settings, Clock clock)
{
    Pipeline *pipeline = arena_alloc(stage->arena, 1, sizeof *pipeline);
    BuildTime time = {0};

    start_compiler(stage);
    pipeline_compile(stage, pipeline, settings, clock);
    pipeline_prepare(stage, pipeline, settings);
    if (!stage_ok(stage))
        return time;

    for (int i = 0; i < pipeline->pass_count; i++) {
        time.compile_ms += pipeline->passes[i]->program.compile_ms;
        time.link_ms += pipeline->passes[i]->program.link_ms;
    }

    /* A clear of part of the frame may need a shader of the driver's own. */
    shrink_frame(pipeline);
    screen_begin(stage);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    glFinish();

    const double start_seconds = clock();
    pipeline_draw(stage, pipeline);
    glFinish();
    time.first_draw_ms = 1000 * (clock() - start_seconds);
    return time;
}
