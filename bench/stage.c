#include "bench/stage.h"

#include <stdarg.h>
#include <stdio.h>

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
