#include "harness/results/format.h"

#include <math.h>

static const Field shard_fields[] = {
    {"index", FIELD_OF(Run, shard, COUNT)},
    {"count", FIELD_OF(Run, shard_count, COUNT)},
    {"plan", FIELD_OF(Run, shard_plan, TEXT)},
    {0},
};

const Field run_fields[] = {
    {"complete", FIELD_OF(Run, complete, FLAG), FIELD_REQUIRED},
    {"id", FIELD_OF(Run, id, TEXT)},
    {"label", FIELD_OF(Run, label, TEXT)},
    {"date", FIELD_OF(Run, date, TEXT)},
    {"tool_version", FIELD_OF(Run, tool_version, TEXT)},
    {"command", FIELD_OF(Run, command, LIST)},
    {"settings", FIELD_OF(Run, settings, OBJECT)},
    {"shard", FIELD_PART, .use = FIELD_SPARSE, .parts = shard_fields},
    {"wall_seconds", FIELD_OF(Run, wall_seconds, FIGURE)},
    {"warnings", FIELD_OF(Run, warnings, NAMES)},
    {"environment", FIELD_OF(Run, environment.json, OBJECT), FIELD_REQUIRED},
    {"reference", FIELD_OF(Run, reference, OBJECT)},
    {"sensitivity_percent", FIELD_OF(Run, sensitivity, PERCENT), FIELD_SPARSE},
    {"gpu_state", FIELD_OF(Run, gpu_state, OBJECT)},
    {"parts", FIELD_OF(Run, parts, LIST)},
    {"scenarios", FIELD_OF(Run, scenarios, LIST)},
    {0},
};

const Field environment_fields[] = {
    {"renderer", FIELD_OF(Environment, renderer, TEXT), FIELD_REQUIRED},
    {"gl_version", FIELD_OF(Environment, gl_version, TEXT), .absent_text = "unknown"},
    {"software", FIELD_OF(Environment, software, FLAG)},
    {"chip", FIELD_OF(Environment, chip, TEXT)},
    {"cpu", FIELD_OF(Environment, cpu, TEXT), .absent_text = "unknown CPU"},
    {"cores", FIELD_OF(Environment, cores, COUNT)},
    {"steady", FIELD_OF(Environment, steady, FLAG), FIELD_SPARSE},
    {0},
};

static const Field audit_fields[] = {
    {"passed", FIELD_OF(Environment, timer_passed, FLAG)},
    {"reason", FIELD_OF(Environment, timer_reason, TEXT),
     .absent_text = "no timer audit is on record"},
    {0},
};

static const Field floor_fields[] = {
    {"gpu", FIELD_OF(Environment, floor_ms[CLOCK_GPU], FIGURE)},
    {"wall", FIELD_OF(Environment, floor_ms[CLOCK_WALL], FIGURE)},
    {"submit", FIELD_OF(Environment, floor_ms[CLOCK_SUBMIT], FIGURE)},
    {"cpu", FIELD_OF(Environment, floor_ms[CLOCK_CPU], FIGURE)},
    {"finished", FIELD_OF(Environment, finished_floor_ms, FIGURE)},
    {0},
};

const Field machine_fields[] = {
    {"host", FIELD_OF(Environment, host, TEXT)},
    {"cpu_ghz", FIELD_OF(Environment, cpu_ghz, FIGURE), .absent = NAN},
    {"context_seconds", FIELD_OF(Environment, context_seconds, FIGURE)},
    {"compute_over_fragment", FIELD_OF(Environment, compute_over_fragment, FIGURE), .absent = NAN},
    {"timer_audit", FIELD_PART, .parts = audit_fields},
    {"floor_ms", FIELD_PART, .parts = floor_fields},
    {0},
};

const Field identity_fields[] = {
    {"id", FIELD_OF(CaseIdentity, id, TEXT), FIELD_REQUIRED},
    {"workload", FIELD_OF(CaseIdentity, workload, TEXT), .absent_text = ""},
    {"revision", FIELD_OF(CaseIdentity, revision, COUNT), .absent = 1},
    {"params", FIELD_OF(CaseIdentity, params, OBJECT)},
    {"defaulted", FIELD_OF(CaseIdentity, defaulted, LIST)},
    {"digest", FIELD_OF(CaseIdentity, digest, TEXT)},
    {"files", FIELD_OF(CaseIdentity, files, OBJECT)},
    {0},
};

const Field case_fields[] = {
    {"scenario", FIELD_OF(CaseResult, scenario, TEXT)},
    {"status", FIELD_OF(CaseResult, status, KEYWORD), FIELD_REQUIRED, STATUS_ERROR,
     .keywords = status_names},
    {"image", FIELD_OF(CaseResult, image, TEXT)},
    {"warnings", FIELD_OF(CaseResult, warnings, NAMES)},
    {0},
};

static const Field work_fields[] = {
    {"unit", FIELD_OF(Work, unit, TEXT), .absent_text = "frames"},
    {"per_frame", FIELD_OF(Work, per_frame, NUMBER), .absent = 1},
    {0},
};

static const Field disturbed_fields[] = {
    {"retaken", FIELD_OF(DisturbedRounds, retaken, COUNT)},
    {"kept", FIELD_OF(DisturbedRounds, kept, COUNT)},
    {0},
};

const Field timing_fields[] = {
    {"clock", FIELD_OF(CaseResult, clock, KEYWORD), FIELD_REQUIRED, CLOCK_WALL,
     .keywords = clock_names},
    {"clock_reason", FIELD_OF(CaseResult, clock_reason, TEXT)},
    {"sampling", FIELD_OF(CaseResult, samples.sampling, KEYWORD), .keywords = sampling_names},
    {"at_floor", FIELD_OF(CaseResult, at_floor, FLAG)},
    {"blank", FIELD_OF(CaseResult, blank, FLAG), FIELD_SPARSE},
    {"uses_compute", FIELD_OF(CaseResult, uses_compute, FLAG), FIELD_SPARSE},
    {"work", FIELD_OF(CaseResult, work, PART), .parts = work_fields},
    {"metrics", FIELD_OF(CaseResult, metrics, OBJECT)},
    {"metric_samples", FIELD_OF(CaseResult, metric_samples, OBJECT)},
    {"gpu_bytes", FIELD_OF(CaseResult, gpu_bytes, NUMBER), FIELD_SPARSE},
    {"timed_seconds", FIELD_OF(CaseResult, timed_seconds, FIGURE)},
    {"stopped", FIELD_OF(CaseResult, stop, KEYWORD), .keywords = stop_names},
    {"heat", FIELD_OF(CaseResult, group, TEXT)},
    {"processes", FIELD_OF(CaseResult, processes, COUNT), .absent = 1},
    {"disturbed_rounds", FIELD_OF(CaseResult, disturbed, PART), FIELD_SPARSE,
     .parts = disturbed_fields},
    {0},
};

const Field time_fields[] = {
    {"median", FIELD_OF(Estimate, value, TIME), FIELD_REQUIRED},
    {"low", FIELD_OF(Estimate, low, TIME), FIELD_REQUIRED},
    {"high", FIELD_OF(Estimate, high, TIME), FIELD_REQUIRED},
    {0},
};

const Field reference_fields[] = {
    {"ratio", FIELD_OF(ReferenceRatio, ratio.value, TIME), FIELD_REQUIRED},
    {"low", FIELD_OF(ReferenceRatio, ratio.low, TIME), FIELD_REQUIRED},
    {"high", FIELD_OF(ReferenceRatio, ratio.high, TIME), FIELD_REQUIRED},
    {"processes", FIELD_OF(ReferenceRatio, processes, COUNT), .absent = 1},
    {"rechecked", FIELD_OF(ReferenceRatio, rechecked, FLAG)},
    {"unconfirmed", FIELD_OF(ReferenceRatio, unconfirmed, FLAG), FIELD_SPARSE},
    {"raw_ratio", FIELD_OF(ReferenceRatio, raw_ratio, FIGURE), FIELD_SPARSE},
    {"screened", FIELD_OF(ReferenceRatio, screened, TIMES), FIELD_SPARSE},
    {"fresh", FIELD_OF(ReferenceRatio, fresh, TIMES), FIELD_SPARSE},
    {0},
};
