/* Gives a user's program its uniforms and textures, by the types that it declares. */
#ifndef BENCH_USER_UNIFORMS_H
#define BENCH_USER_UNIFORMS_H

#include "bench/param.h"
#include "bench/stage.h"

#include <epoxy/gl.h>

typedef struct UniformSources {
    Family given;
    Family built_in; /* for the names that are not given */
    Family textures;
    GLenum filter;
    GLenum wrap;
    const char *code; /* of the user's shaders, from source_code */
} UniformSources;

/* Sets each active uniform of the program in use that has a value, and fails the stage where the
 * value does not fit the type, or a sampler or a block is left with nothing to read. */
void uniforms_apply(Stage *stage, GLuint program, const UniformSources *sources);

/* The member of that name, or NULL. */
const Member *family_find(Family family, const char *name);

#endif
