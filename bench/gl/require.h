/* What a case needs of the driver. Each marks it unsupported, naming the need, if that is not met.
 */
#ifndef BENCH_GL_REQUIRE_H
#define BENCH_GL_REQUIRE_H

#include "bench/stage.h"

#include <epoxy/gl.h>

/* REQUIRE_LIMIT(stage, GL_MAX_TEXTURE_SIZE, 4096) */
#define REQUIRE_LIMIT(stage, limit, needed) require_limit(stage, limit, #limit, needed)
bool require_limit(Stage *stage, GLenum limit, const char *name, long needed);

/* A version of GL: 43 for 4.3. */
bool require_version(Stage *stage, int version);

/* An extension, or the version that made it core (40 for 4.0; 0 if none did). Ask before calling
 * its functions: libepoxy aborts on one that the driver lacks. */
bool require_extension(Stage *stage, const char *extension, int core_version);

/* A geometry shader's output. `components` is for each vertex, and counts gl_Position's four. */
bool require_geometry_output(Stage *stage, int vertices, int components);

#endif
