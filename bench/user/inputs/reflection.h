/* What GL says of a linked program's uniforms. */
#ifndef BENCH_USER_INPUTS_REFLECTION_H
#define BENCH_USER_INPUTS_REFLECTION_H

#include "bench/user/passes/user_program.h"

typedef enum Scalar {
    SCALAR_FLOAT,
    SCALAR_DOUBLE,
    SCALAR_INT,
    SCALAR_UINT,
    SCALAR_BOOL,
} Scalar;

typedef struct ValueType {
    GLenum type;
    const char *name;
    Scalar scalar;
    int rows;
    int columns; /* 1 unless it is a matrix */
} ValueType;

/* NULL for a sampler, an image, and any other type that takes no numbers. */
const ValueType *value_type(GLenum type);

/* An active uniform. */
typedef struct Uniform {
    const char *name; /* "lights[1].color": as the user writes it, without an array's last index */
    const char *general;            /* "lights.color" */
    const char *field;              /* "color" */
    const Declaration *declaration; /* of it or its struct; NULL if a macro hides that */
    GLenum type;
    GLint elements; /* up to the last one that is used */
    bool in_array;
    GLint location; /* -1 in a block */

    /* In a block. */
    GLint block; /* else -1 */
    GLint offset_bytes;
    GLint array_stride_bytes;
    GLint matrix_stride_bytes;
    GLint row_major;
} Uniform;

typedef struct Uniforms {
    Uniform *items;
    int count;
} Uniforms;

Uniforms reflect_uniforms(Arena *arena, const UserProgram *program);

/* The member for the uniform's name, or else for its general one; in a block, also for those with
 * the block's name in place of the instance's. NULL if there is none. */
const Member *uniform_member(Arena *arena, Family family, const char *pass, const Uniform *uniform);

#endif
