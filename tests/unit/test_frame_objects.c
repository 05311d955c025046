#include "tests/unit/support.h"

#include "harness/worker/programs/frame_objects.h"

TEST(only_an_inherited_object_that_is_used_and_then_deleted_is_lost)
{
    Random random = {5};

    for (int trial = 0; trial < 200; trial++) {
        FrameObjects objects = {.uses.arena = &arena};
        const int number = 1 + random_below(&random, 5000);
        const bool makes = random_below(&random, 2);
        const bool uses = random_below(&random, 2);
        const bool deletes = random_below(&random, 2);
        const char *list = arena_printf(&arena, trial % 2 ? "&%d" : "{0, %d}", number);

        if (makes)
            frame_objects_add(&objects,
                              arena_printf(&arena, "glGenBuffers(n = 1, buffers = %s)", list));
        if (uses)
            frame_objects_add(
                &objects, arena_printf(&arena, "glBindBufferBase(buffer = %d, index = 1)", number));

        /* None of these is about that buffer. */
        frame_objects_add(&objects,
                          arena_printf(&arena, "glBindFramebuffer(framebuffer = %d)", number));
        frame_objects_add(&objects,
                          arena_printf(&arena, "glGenerateTextureMipmap(texture = %d)", number));
        frame_objects_add(
            &objects, arena_printf(&arena, "glShaderSource(string = &\"f(buffer = %d)\")", number));

        if (deletes)
            frame_objects_add(&objects,
                              arena_printf(&arena, "glDeleteBuffers(n = 1, buffers = %s)", list));

        assert_int_equal(objects.kept, makes && !deletes);
        assert_string_equal(objects.lost ? objects.lost : "",
                            uses && deletes && !makes ? arena_printf(&arena, "buffer %d", number)
                                                      : "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(only_an_inherited_object_that_is_used_and_then_deleted_is_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
