/* A file of numbers for a shader. */
#ifndef HARNESS_INPUT_SHADERS_DATA_FILE_H
#define HARNESS_INPUT_SHADERS_DATA_FILE_H

#include "bench/param.h"
#include "harness/io/problems.h"

/* One whose name ends in .csv, .tsv or .txt is a table, and any other is raw. The arena owns it.
 * NULL after a problem. */
const DataFile *data_file_load(Arena *arena, const char *path, Problems *problems);

#endif
