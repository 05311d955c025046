/* Looks at what a user's shaders put out for signs that they were misread, and warns. */
#ifndef BENCH_USER_INSPECT_H
#define BENCH_USER_INSPECT_H

#include "bench/user/passes/pipeline.h"
#include "bench/workload.h"

/* Whether the frame is of one colour. Where values are lacking, it is enough that the model is. */
void inspect_flatness(Stage *stage, const Pipeline *pipeline, const Evidence *evidence);

/* Whether any pass puts out NaN or infinity. It draws the frame again, into floats. */
void inspect_numbers(Stage *stage, const Pipeline *pipeline);

#endif
