#include "bench/user/programs.h"

#include "bench/workload.h"

static const Param trace_params[] = {
    {PARAM(ProgramSettings, file, PARAM_TRACE), .help = "recorded with `apitrace trace`"},
    {PARAM(ProgramSettings, frame, PARAM_INT), .max = 1e8,
     .help = "the one that is looped, counted from 1; 0 is the last whole one"},
    {0},
};

static const char *validate_trace(const void *state)
{
    const ProgramSettings *settings = state;

    if (settings->frame == 1)
        return "frame 1 cannot be looped, since it holds the program's set-up";
    return settings->file ? NULL : "\"file\" has to name a trace";
}

const Workload trace_workload = {
    .name = "trace",
    .summary = "One frame of an apitrace recording, looped",
    .needs = "apitrace",
    .proof = "the looped frames give the picture of a straight replay",
    .revision = 1,
    .drawn_by = DRAWN_BY_RETRACER,
    .params = trace_params,
    .state_bytes = sizeof(ProgramSettings),
    .validate = validate_trace,
};

static const Param program_params[] = {
    {PARAM(ProgramSettings, command, PARAM_COMMAND),
     .help = "run in the scenario's folder, without a shell"},
    {PARAM(ProgramSettings, frame, PARAM_INT), .initial = 10, .min = 1, .max = 1e8,
     .help = "after which its clock is held still, counted from 1"},
    {0},
};

static const char *validate_program(const void *state)
{
    const ProgramSettings *settings = state;
    return settings->command ? NULL : "\"command\" has to name a program";
}

const Workload program_workload = {
    .name = "program",
    .summary = "One frame of a live program, whose clock is held still",
    .proof = "each frame gives the picture of the one before",
    .revision = 1,
    .drawn_by = DRAWN_BY_PROGRAM,
    .params = program_params,
    .state_bytes = sizeof(ProgramSettings),
    .validate = validate_program,
};
