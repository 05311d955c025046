#include "harness/worker/session.h"

#include "harness/device/canvas.h"
#include "harness/device/context.h"
#include "harness/io/clock.h"
#include "harness/scenario/bind.h"

#include <epoxy/gl.h>

bool session_bind(Session *session, Arena *arena, const Workload *workload, const cJSON *params,
                  const char *folder, const char *digest)
{
    Problems problems = {0};

    *session = (Session){.workload = workload,
                         .stage = {.workload_name = workload->name, .arena = arena, .period = 1}};
    session->state = bind_values(workload, params, &session->stage);
    if (!bind_files(workload, params, folder, session->state, arena, &problems))
        stage_fail(&session->stage, STATUS_ERROR, "%s", text_string(&problems.lines));
    else if (!text_equal(digest, files_digest(&(FileHashes){.paths.arena = arena}, workload, params,
                                              folder, &problems)))
        stage_fail(&session->stage, STATUS_ERROR,
                   "one of its files has changed since the run began");

    problems_free(&problems);
    return stage_ok(&session->stage);
}

bool session_setup(Session *session)
{
    Stage *stage = &session->stage;

    context_watch(stage);
    session->stopwatch = stopwatch_create();
    if (canvas_create(stage))
        session->workload->setup(session->state, stage);

    if (!stage->work.unit || stage->period < 1)
        stage_fail(stage, STATUS_ERROR, "the workload did not declare its work");
    return context_healthy(stage, "during set-up");
}

/* The flush after each frame keeps a driver from dropping a frame that the next one clears. */
static void draw_frames(Session *session, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        session->workload->frame(session->state, &session->stage, i % session->stage.period);
        glFlush();
    }
}

static uint64_t end_count(GLenum target, GLuint query)
{
    GLuint64 count = 0;

    glEndQuery(target);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &count);
    return count;
}

bool session_check(Session *session, bool primitives_counted)
{
    Stage *stage = &session->stage;
    Evidence evidence = {.primitives_counted = primitives_counted};
    const double start_seconds = clock_seconds();
    GLuint queries[2];

    draw_frames(session, 0, stage->period - 1);

    glGenQueries(COUNT_OF(queries), queries);
    glBeginQuery(GL_PRIMITIVES_GENERATED, queries[0]);
    glBeginQuery(GL_SAMPLES_PASSED, queries[1]);
    session->workload->frame(session->state, stage, stage->period - 1);
    evidence.samples = end_count(GL_SAMPLES_PASSED, queries[1]);
    evidence.primitives = end_count(GL_PRIMITIVES_GENERATED, queries[0]);
    session->checked_ms = 1000 * (clock_seconds() - start_seconds);

    evidence.color = canvas_color(stage);
    evidence.depth = canvas_depth(stage);
    if (!context_healthy(stage, "in the first frames"))
        return false;

    session->checked = evidence.color;
    session->workload->check(session->state, stage, &evidence);
    context_watch(NULL);
    return context_healthy(stage, "during the check");
}

void session_wipe(Session *session)
{
    if (session->workload->wipe)
        session->workload->wipe(session->state, &session->stage);
    canvas_wipe(&session->stage);
}

Timing session_time(Session *session, int frames)
{
    glFinish();
    stopwatch_start(&session->stopwatch);
    draw_frames(session, 0, frames);

    const Timing timing = stopwatch_stop(&session->stopwatch);
    context_healthy(&session->stage, "while timing");
    return timing;
}

bool session_finish(Session *session)
{
    Stage *stage = &session->stage;
    const Image last = canvas_color(stage);

    /* GL promises that the same commands give the same picture, so the allowance is slight. */
    const double changed = image_difference(&last, &session->checked, 2);
    if (context_healthy(stage, "after timing") && changed > 0.001)
        stage_fail(stage, STATUS_WRONG,
                   "the timed frames differ from the checked one in %.1f%% of the pixels",
                   100 * changed);

    if (stage_ok(stage) && session->workload->check_timed)
        session->workload->check_timed(session->state, stage);
    if (session->workload->teardown)
        session->workload->teardown(session->state);
    return stage_ok(stage);
}
