#include "tests/unit/support.h"

#include "harness/io/table.h"
#include "harness/io/unicode.h"

#include <fnmatch.h>

TEST(escapes_for_each_output)
{
    assert_string_equal(escaped(&arena, MARKUP_TERMINAL, "a\n\033[0m\xff"),
                        "a\\n\\u001b[0m\xef\xbf\xbd");
    assert_string_equal(escaped(&arena, MARKUP_XML, "<a b='\"'>&\001"),
                        "&lt;a b=&#39;&#34;&#39;&gt;&amp; ");
    assert_string_equal(escaped(&arena, MARKUP_MARKDOWN, "a|b\n`c`_[d]<"),
                        "a\\|b \\`c\\`\\_\\[d\\]&lt;");
    assert_string_equal(escaped(&arena, MARKUP_LATEX, "5%_\\x{}"),
                        "5\\%\\_\\textbackslash{}x\\{\\}");
    assert_string_equal(escaped(&arena, MARKUP_CSV, "a,\"b\""), "\"a,\"\"b\"\"\"");
    assert_string_equal(escaped(&arena, MARKUP_CSV, " =1+1"), "' =1+1");
    assert_string_equal(escaped(&arena, MARKUP_CSV, "-1.5"), "-1.5");
    assert_string_equal(escaped(&arena, MARKUP_GNUPLOT, "`a`\"1\n"), "\"\\0140a\\0140\\00421 \"");
}

TEST(no_text_gets_out_of_its_escaping)
{
    Random random = {3};

    for (int i = 0; i < 3000; i++) {
        const char *text = random_text(&random, false);
        const char *gnuplot = escaped(&arena, MARKUP_GNUPLOT, text);
        const char *name = file_name_for(&arena, text);

        assert_null(strpbrk(escaped(&arena, MARKUP_TERMINAL, text), "\n\r\t\033"));
        assert_null(strpbrk(escaped(&arena, MARKUP_XML, text), "<>\"'\033"));
        assert_null(strpbrk(escaped(&arena, MARKUP_MARKDOWN, text), "<\n\r"));
        assert_int_equal(strcspn(gnuplot + 1, "\"'`@$\n\r"), strlen(gnuplot) - 2);
        assert_true(*name && *name != '-' &&
                    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")] == '\0');

        for (Markup markup = 0; markup <= MARKUP_GNUPLOT; markup++)
            assert_string_equal(utf8_repaired(&arena, escaped(&arena, markup, text)),
                                escaped(&arena, markup, text));
    }
}

TEST(different_names_get_different_files)
{
    assert_string_equal(file_name_for(&arena, "gs-expand"), "gs-expand");
    assert_string_not_equal(file_name_for(&arena, "a/b"), file_name_for(&arena, "a.b"));
    assert_string_not_equal(file_name_for(&arena, "Grid"), file_name_for(&arena, "grid"));
}

static const char *random_word(Random *random, const char *letters)
{
    char *word = arena_alloc(&arena, 8, 1);

    for (int i = random_below(random, 8) - 1; i >= 0; i--)
        word[i] = letters[random_below(random, (int)strlen(letters))];
    return word;
}

TEST(globs_match_as_fnmatch_does)
{
    Random random = {4};

    for (int i = 0; i < 5000; i++) {
        const char *string = random_word(&random, "ab/");
        const char *glob = random_word(&random, "ab/**?");
        assert_int_equal(text_matches_glob(string, glob), fnmatch(glob, string, 0) == 0);
    }
    assert_true(text_matches_glob("地[1]", "?[1]"));
}

TEST(figures_keep_three_digits)
{
    assert_string_equal(format_figure(&arena, 0.012345), "0.0123");
    assert_string_equal(format_figure(&arena, 9.9996), "10.0");
    assert_string_equal(format_figure(&arena, 123456.7), "123457");
    assert_string_equal(utf8_shortened(&arena, "abcdefghij", 5), "ab…ij");
    assert_string_equal(utf8_shortened(&arena, "地形", 4), "地形");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(escapes_for_each_output),
        RUN(no_text_gets_out_of_its_escaping),
        RUN(different_names_get_different_files),
        RUN(globs_match_as_fnmatch_does),
        RUN(figures_keep_three_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
