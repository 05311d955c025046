#include "bench/gl/require.h"

bool require_limit(Stage *stage, GLenum limit, const char *name, long needed)
{
    GLint available = 0;

    glGetIntegerv(limit, &available);
    if (needed > available)
        stage_fail(stage, STATUS_UNSUPPORTED, "needs %s of %ld; the driver has %d", name, needed,
                   available);
    return stage_ok(stage);
}

bool require_version(Stage *stage, int version)
{
    const int available = epoxy_gl_version();

    if (available < version)
        stage_fail(stage, STATUS_UNSUPPORTED, "needs GL_VERSION %d.%d; the driver has %d.%d",
                   version / 10, version % 10, available / 10, available % 10);
    return stage_ok(stage);
}

bool require_extension(Stage *stage, const char *extension, int core_version)
{
    const bool in_core = core_version > 0 && epoxy_gl_version() >= core_version;

    if (!in_core && !epoxy_has_gl_extension(extension))
        stage_fail(stage, STATUS_UNSUPPORTED, "needs %s", extension);
    return stage_ok(stage);
}

bool require_geometry_output(Stage *stage, int vertices, int components)
{
    return REQUIRE_LIMIT(stage, GL_MAX_GEOMETRY_OUTPUT_VERTICES, vertices) &&
           REQUIRE_LIMIT(stage, GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS,
                         (long)vertices * components);
}
