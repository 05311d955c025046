#include "harness/input/programs/command_words.h"
#include "tests/unit/support.h"

static const char *split(const char *command)
{
    Names words = {0};
    const char *fault = command_split(&arena, command, &words);

    return fault ? fault : names_join(&arena, words, "|");
}

TEST(quotes_work_as_in_a_shell_and_nothing_else_is_special)
{
    assert_string_equal(split("  a\tb  c "), "a|b|c");
    assert_string_equal(split("a 'b \"c' \"d 'e\"f g\\ h ''"), "a|b \"c|d 'ef|g h|");
    assert_string_equal(split("a \"\\\"\\n\" '\\'"), "a|\"\\n|\\");
    assert_string_equal(split("a $B *;>c"), "a|$B|*;>c");
    assert_contains(split("a 'b"), "never closed");
    assert_contains(split(" "), "no program");
    assert_contains(split("'' a"), "no program");
}

TEST(any_words_come_back_from_their_command)
{
    Random random = {29};

    for (int trial = 0; trial < 2000; trial++) {
        Names words = {0};
        Names again = {0};

        names_append(&arena, &words, "program");
        for (int i = trial % 5; i > 0; i--)
            names_append(&arena, &words, random_text(&random, false));

        assert_null(command_split(&arena, command_join(&arena, words), &again));
        assert_int_equal(again.count, words.count);
        for (int i = 0; i < words.count; i++)
            assert_string_equal(again.items[i], words.items[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(quotes_work_as_in_a_shell_and_nothing_else_is_special),
        RUN(any_words_come_back_from_their_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
