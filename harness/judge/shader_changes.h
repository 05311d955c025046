/* How shaders differ between two builds of them. These are counts, and need no statistics. */
#ifndef HARNESS_JUDGE_SHADER_CHANGES_H
#define HARNESS_JUDGE_SHADER_CHANGES_H

#include "harness/judge/judgement.h"
#include "harness/results/inspect/inspection.h"

typedef struct ShaderChange {
    const char *id; /* of its case */
    BuiltShader before;
    BuiltShader after;
    bool fails;
    const char *since; /* the run in which it failed first; may be NULL */
} ShaderChange;

typedef struct FigureTotal {
    double before;
    double after;
    int rose;
    int fell;
} FigureTotal;

/* Larger code can be faster, so a zeroed one lets nothing fail. */
typedef struct CountLimit {
    bool wanted;
    double rise; /* as a fraction */
} CountLimit;

/* Start with the first two set. */
typedef struct ShaderChanges {
    Arena *arena;
    CountLimit limit;
    ShaderChange *items;
    int count;
    int compared; /* shaders with figures on both sides */
    int lost;     /* those that had figures, and have none now */
    FigureTotal totals[FIGURE_COUNT];
} ShaderChanges;

/* Compares the shaders of one case, and returns whether any fails. */
bool shader_changes_add(ShaderChanges *changes, const char *id, BuiltShaders before,
                        BuiltShaders after);

/* Adds each shader that fails, and says if the limit could not be applied to them all. */
void shader_changes_judge(const ShaderChanges *changes, Judgements *judgements);

const char *shader_changes_summary(const ShaderChanges *changes);

/* The greatest rise of a cost, as a fraction. That of a first spill is infinite. */
double shader_change_worst_rise(const ShaderChange *change);

/* "registers 48 → 64, 12 new spills" */
const char *shader_change_describe(Arena *arena, const ShaderChange *change);

/* "fragment invocations 4096 → 8192, overdraw 1 → 2"; NULL if they agree as far as known. */
const char *counters_difference(Arena *arena, const Inspection *before, const Inspection *after);

#endif
