/* Shared by the files that read an outline. */
#ifndef HARNESS_INPUT_SCENARIO_OUTLINE_PARTS_H
#define HARNESS_INPUT_SCENARIO_OUTLINE_PARTS_H

#include "harness/input/scenario/outline.h"

typedef struct OutlineReader {
    const Document *document;
    const Workload *workload; /* NULL for a result */
    Outline *outline;
} OutlineReader;

/* Each gives NULL, or the fallback, for a value that is absent or has a problem. */
const cJSON *read_selector(const OutlineReader *reader, const cJSON *value);
const char *read_swept_key(const Document *document, Names swept, const cJSON *value);
Quantity read_quantity(const OutlineReader *reader, const cJSON *value, QuantityKind fallback);

void read_layout(const OutlineReader *reader, const cJSON *root);
void read_claims(const OutlineReader *reader, const cJSON *root);

#endif
