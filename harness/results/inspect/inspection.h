/* What can be counted of a case: its shaders as the driver built them, and what the pipeline did
 * in one frame. A figure that the driver does not report is NaN. */
#ifndef HARNESS_RESULTS_INSPECT_INSPECTION_H
#define HARNESS_RESULTS_INSPECT_INSPECTION_H

#include "bench/shader_kind.h"
#include "harness/io/json.h"

typedef enum ShaderFigure {
    FIGURE_REGISTERS,
    FIGURE_CODE_BYTES,
    FIGURE_INSTRUCTIONS,
    FIGURE_SPILLS,
    FIGURE_WAVES,
    FIGURE_COUNT,
} ShaderFigure;

typedef struct BuiltShader {
    ShaderKind kind;
    const char *name; /* of its file, without the folder */
    int program;      /* from 0, in the order of linking */
    double figures[FIGURE_COUNT];
    const char *line; /* as the driver gave it; may be NULL */
} BuiltShader;

typedef struct BuiltShaders {
    BuiltShader *items;
    int count;
} BuiltShaders;

typedef enum Counter {
    COUNTER_VERTICES,
    COUNTER_PRIMITIVES,
    COUNTER_VERTEX_INVOCATIONS,
    COUNTER_CONTROL_PATCHES,
    COUNTER_EVALUATION_INVOCATIONS,
    COUNTER_GEOMETRY_INVOCATIONS,
    COUNTER_GEOMETRY_PRIMITIVES,
    COUNTER_CLIPPING_INPUT,
    COUNTER_CLIPPING_OUTPUT,
    COUNTER_FRAGMENT_INVOCATIONS,
    COUNTER_COMPUTE_INVOCATIONS,

    /* Worked out from those. */
    COUNTER_OVERDRAW,
    COUNTER_VERTICES_PER_PRIMITIVE,
    COUNTER_FRAGMENTS_PER_PRIMITIVE,
    COUNTER_COUNT,
} Counter;

/* A zeroed one knows nothing. */
typedef struct Inspection {
    BuiltShaders shaders;
    Names unread_lines;     /* the driver's compiler said them, in no format that is known */
    const double *counters; /* COUNTER_COUNT of them, or NULL */
} Inspection;

/* Keys in JSON. The first is ended by NULL. */
extern const char *const shader_kind_keys[], *const figure_keys[FIGURE_COUNT];
extern const char *const counter_keys[COUNTER_COUNT];

/* The same in plain words. */
extern const char *const figure_words[FIGURE_COUNT], *const counter_words[COUNTER_COUNT];

BuiltShader shader_unknown(ShaderKind kind, const char *name, int program);
bool shader_has_figures(const BuiltShader *shader);
double inspection_counter(const Inspection *inspection, Counter counter);

/* Works out the counters that follow from the others, for a frame of so many pixels. */
void counters_complete(double *counters, double pixels);

/* A counter by its key; a figure over all the shaders, as "registers"; or over those of one stage,
 * as "fragment_registers". Registers are the most of any, waves the fewest, and the rest sums. */
double inspection_metric(const Inspection *inspection, const char *name);

typedef enum Detail {
    DETAIL_FIGURES,
    DETAIL_KNOWN, /* with the driver's lines */
    DETAIL_ALL,   /* and with null for a part that is not known at all */
} Detail;

void shader_write_figures(cJSON *json, const BuiltShader *shader);

/* As "shaders", "counters" and "unread_lines". Text that is read belongs to the document. */
void inspection_write(cJSON *json, const Inspection *inspection, Detail detail);
Inspection inspection_read(const Document *document, const cJSON *json);

#endif
