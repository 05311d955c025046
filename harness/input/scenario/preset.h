/* A scenario's "presets": named changes to its sizes, and to what depends on them. */
#ifndef HARNESS_INPUT_SCENARIO_PRESET_H
#define HARNESS_INPUT_SCENARIO_PRESET_H

#include "harness/io/json.h"

/* Takes "presets" out of a scenario's document, and returns their names. The one called `wanted`,
 * if there is one, is merged into the document: objects key by key, with null removing a key, and
 * "claims" by id. A value keeps its place in the file, for messages. */
Names presets_extract(const Document *document, const char *wanted);

#endif
