#include "tests/unit/support.h"

#include "harness/io/decode.h"
#include "harness/io/unicode.h"

static cJSON *parse(const char *text)
{
    return json_parse(&arena, "f", text, &problems).root;
}

TEST(takes_comments_and_trailing_commas)
{
    const cJSON *root = parse(
        "// one\n{\"a\": [1, 2.5e1, /* two */ \"//\\u00e9\\ud83d\\ude00\",], \"b\": true,}\n");

    assert_string_equal(take_problems(), "");
    assert_string_equal(json_compact(&arena, root), "{\"a\":[1,25,\"//é😀\"],\"b\":true}");
}

TEST(names_the_place_and_cause_of_each_mistake)
{
    static const char *const mistakes[][2] = {
        {"", "f:1:1: the file is empty"},
        {" // nothing", "f:1:1: the file is empty"},
        {"{'a': 1,\n 'a': 2}", "f:2:2: duplicate key \"a\""},
        {"{} x", "f:1:4: text after the end"},
        {"[1e999]", "f:1:2: 1e999 is not a finite number"},
        {"[NaN]", "f:1:2: NaN is not a finite number"},
        {"[-Infinity]", "f:1:2: -Infinity is not a finite"},
        {"[0x10]", "f:1:2: 0x10 is not a JSON number"},
        {"[1,024]", "f:1:4: 024 is not a JSON number"},
        {"[grid]", "f:1:2: grid is not a JSON value"},
        {"['é地', 1 2]", "f:1:10: expected ',' or ']', found '2'"},
        {"{'a' 1}", "f:1:6: expected ':'"},
        {"{“a”: 1}", "f:1:2: expected a key in double quotes; JSON takes straight"},
        {"[1,,2]", "f:1:4: expected a value"},
        {"[1, ", "f:1:5: the file ends"},
        {"['a\\u0000']", "f:1:4: a string cannot hold"},
        {"['\\ud800']", "f:1:3: invalid escape"},
        {"['C:\\data']", "f:1:5: invalid escape"},
        {"['a\n']", "f:1:2: this string is not closed"},
        {"[] /* ", "f:1:4: this comment is never closed"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "f:1:33: nested deeper than the limit of 32"},
    };

    for (int i = 0; i < COUNT_OF(mistakes); i++) {
        parse(requoted(mistakes[i][0]));
        assert_int_equal(problems.count, 1);
        assert_contains(take_problems(), mistakes[i][1]);
    }
}

static void add_random(cJSON *parent, const char *key, Random *random, int depth)
{
    const int kind = random_below(random, depth < 4 ? 5 : 3);

    if (kind == 0)
        json_add_text(parent, key, random_text(random, false));
    if (kind == 1)
        json_add_number(parent, key,
                        random_normal(random) * pow(10, random_below(random, 60) - 30));
    if (kind == 2)
        json_add_bool(parent, key, random_below(random, 2));
    if (kind < 3)
        return;

    cJSON *container = kind == 3 ? json_add_array(parent, key) : json_add_object(parent, key);
    for (int i = random_below(random, 5); i > 0; i--)
        add_random(container,
                   kind == 3 ? NULL : arena_printf(&arena, "%d%s", i, random_text(random, true)),
                   random, depth + 1);
}

static const char *random_document(Random *random, cJSON **tree)
{
    Text text = {0};

    *tree = json_object(&arena);
    add_random(*tree, "value", random, 0);
    json_format(&text, *tree);
    return text_finish(&text, &arena);
}

TEST(reads_back_what_it_writes_and_so_does_cjson)
{
    Random random = {1};

    for (int i = 0; i < 500; i++) {
        cJSON *tree = NULL;
        const char *text = random_document(&random, &tree);

        assert_true(cJSON_Compare(tree, parse(text), true));
        assert_true(cJSON_Compare(tree, json_adopt(&arena, cJSON_Parse(text)), true));
        assert_string_equal(utf8_repaired(&arena, text), text);
    }
    assert_string_equal(take_problems(), "");
}

TEST(refuses_every_truncation)
{
    Random random = {2};

    for (int i = 0; i < 100; i++) {
        cJSON *tree = NULL;
        const char *text = random_document(&random, &tree);

        assert_null(parse(
            arena_printf(&arena, "%.*s", random_below(&random, (int)strlen(text) - 1), text)));
        assert_contains(take_problems(), "f:");
    }
}

#define DECODE(bytes) decode_text(&arena, "f", bytes, sizeof(bytes) - 1, &problems)

TEST(decodes_text_as_editors_save_it)
{
    assert_string_equal(DECODE("\xef\xbb\xbf{\r\n\r}\n"), "{\n\n}\n");
    assert_string_equal(DECODE("\xff\xfe{\0\xe9\0\x3d\xd8\x00\xde"), "{é😀");
    assert_string_equal(DECODE("\xfe\xff\0{\0\r\0\n"), "{\n");
    assert_string_equal(DECODE("{\0}\0"), "{}");
    assert_string_equal(DECODE("\0{\0}"), "{}");
    assert_string_equal(take_problems(), "");
}

TEST(refuses_other_encodings)
{
    assert_null(DECODE("{\r\n caf\xe9 }"));
    assert_contains(take_problems(), "f:2:5: invalid UTF-8; this looks like another encoding");
    assert_null(DECODE("ab\xc0\xaf"));
    assert_null(DECODE("ab\xed\xa0\x80"));
    assert_null(DECODE("\xff\xfe{\0}"));
    assert_null(DECODE("\xff\xfe\0\0{\0\0\0"));
    assert_contains(take_problems(), "UTF-32");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(takes_comments_and_trailing_commas),
        RUN(names_the_place_and_cause_of_each_mistake),
        RUN(reads_back_what_it_writes_and_so_does_cjson),
        RUN(refuses_every_truncation),
        RUN(decodes_text_as_editors_save_it),
        RUN(refuses_other_encodings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
