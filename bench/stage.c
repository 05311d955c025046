#include "bench/stage.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A driver may have something new to say about every draw. */
enum {
    MOST_WARNINGS = 32
};

void stage_fail(Stage *stage, Status status, const char *format, ...)
{
    if (!stage_ok(stage))
        return;

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(stage->message, sizeof stage->message, format, arguments);
    va_end(arguments);
    stage->status = status;
}

bool stage_ok(const Stage *stage)
{
    return stage->status == STATUS_OK;
}

void stage_metric(Stage *stage, const char *name, double value)
{
    if (stage->metric_count == STAGE_MAX_METRICS)
        stage_fail(stage, STATUS_ERROR, "no room for the metric %s", name);
    else
        stage->metrics[stage->metric_count++] = (Metric){name, value};
}

bool metric_is_time(const char *name)
{
    const char *ending = strrchr(name, '_');
    return ending && strcmp(ending, "_ms") == 0;
}

void stage_warn(Stage *stage, const char *format, ...)
{
    char warning[STAGE_MESSAGE_BYTES];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    if (stage->warnings.count < MOST_WARNINGS)
        names_add(stage->arena, &stage->warnings, arena_text(stage->arena, warning));
}

int stage_add_pass(Stage *stage, const char *name)
{
    if (stage->passes.count < STAGE_MAX_PASSES)
        return names_add(stage->arena, &stage->passes, name);

    stage_fail(stage, STATUS_ERROR, "no room for the pass %s", name);
    return 0;
}

void stage_begin_pass(const Stage *stage, int pass)
{
    if (stage->pass_listener.begin)
        stage->pass_listener.begin(stage->pass_listener.context, pass);
}
