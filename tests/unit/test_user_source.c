#include "tests/unit/support.h"

#include "bench/user/source.h"

TEST(a_log_points_at_the_users_line_in_every_vendors_form)
{
    static const char *const logs[] = {"0:12(5): error: x", "0(12) : error C0000: x",
                                       "ERROR: 0:12: x"};

    for (int i = 0; i < COUNT_OF(logs); i++) {
        assert_contains(compile_log_rewrite(&arena, logs[i], "my.frag", (Insertion){1, 2}),
                        "my.frag:10:");
        assert_contains(compile_log_rewrite(&arena, logs[i], "my.frag", (Insertion){20, 2}),
                        "my.frag:12:");
    }
    assert_contains(compile_log_rewrite(&arena, "linking failed", "my.frag", (Insertion){1, 2}),
                    "linking failed");
}

TEST(defines_follow_the_version_line)
{
    Member member = {.name = "N", .text = "4"};
    const PreparedSource late = source_prepare(
        &arena, "// #version 1\n#version 400\nvoid main() {}\n", (Family){&member, 1});
    const PreparedSource absent = source_prepare(&arena, "void main() {}\n", (Family){&member, 1});

    assert_contains(late.text, "#version 400\n#define N 4\n");
    assert_int_equal(late.insertion.after_line, 2);
    assert_contains(absent.text, "#version 330 core\n#define N 4\n");
    assert_int_equal(absent.insertion.line_count, 2);
}

TEST(comments_are_blanked_byte_for_byte)
{
    Random random = {12};

    assert_null(source_find(source_code(&arena, "a /* name */ names // name"), "name"));
    assert_non_null(source_find(source_code(&arena, "/**/name;"), "name"));
    for (int i = 0; i < 2000; i++) {
        const char *text = random_text(&random, true);
        assert_int_equal(strlen(source_code(&arena, text)), strlen(text));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(a_log_points_at_the_users_line_in_every_vendors_form),
        RUN(defines_follow_the_version_line),
        RUN(comments_are_blanked_byte_for_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
