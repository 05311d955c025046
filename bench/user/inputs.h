/* Refuses a shader that reads an input which nothing writes. It would run on undefined values,
 * and a compiler may fold those away with all the work that depends on them. */
#ifndef BENCH_USER_INPUTS_H
#define BENCH_USER_INPUTS_H

#include "bench/param.h"
#include "bench/stage.h"

#include <epoxy/gl.h>

/* Before linking: gives the fields of Vertex to the inputs of those names. */
void inputs_bind(GLuint program);

/* After linking, for the user's vertex shader. */
void inputs_verify_vertex(Stage *stage, GLuint program, const SourceFile *vertex);

/* After linking, for the stage of this `type`, whose file is `reader`. */
void inputs_verify_stage(Stage *stage, GLuint program, GLenum type, const SourceFile *reader,
                         const SourceFile *writer);

#endif
