#include "base/memo.h"
#include "harness/worker/memo_store.h"
#include "tests/unit/support.h"

static uint64_t key_of(const char *what, const void *input, size_t size_bytes)
{
    Memo memo = memo_for(what, NULL, 4);

    memo_depends_on(&memo, input, size_bytes);
    return memo.key;
}

TEST(every_bit_of_an_input_and_its_length_change_the_key)
{
    uint8_t input[100] = {0};
    const uint64_t plain = key_of("a", input, sizeof input);

    assert_true(key_of("a", input, sizeof input) == plain);
    assert_true(key_of("b", input, sizeof input) != plain);
    assert_true(memo_for("a", NULL, 4).key != memo_for("a", NULL, 8).key);
    for (size_t i = 0; i < sizeof input; i++) {
        assert_true(key_of("a", input, i) != plain);
        for (int bit = 0; bit < 8; bit++) {
            input[i] = (uint8_t)(1 << bit);
            assert_true(key_of("a", input, sizeof input) != plain);
        }
        input[i] = 0;
    }
}

TEST(the_order_of_an_inputs_words_changes_the_key)
{
    const uint64_t words[][8] = {{7}, {[1] = 7}, {[4] = 7}};

    assert_true(key_of("a", words[0], sizeof words[0]) != key_of("a", words[1], sizeof words[1]));
    assert_true(key_of("a", words[0], sizeof words[0]) != key_of("a", words[2], sizeof words[2]));
}

/* Each memo holds its own key. */
static int count_kept(const MemoStore *store, uint64_t keys)
{
    int kept = 0;

    for (uint64_t key = 0; key < keys; key++) {
        const Bytes found = memo_store_find(store, key, sizeof key);

        if (found.size > 0)
            assert_memory_equal(found.data, &key, sizeof key);
        kept += found.size > 0;
    }
    return kept;
}

static void add_keys(MemoStore *store, uint64_t keys)
{
    for (uint64_t key = 0; key < keys; key++) {
        memo_store_add(store, key, (Bytes){(const char *)&key, sizeof key});
        assert_int_equal(memo_store_find(store, key, sizeof key).size, sizeof key);
    }
}

TEST(a_store_keeps_to_its_bytes_and_mixes_nothing_up)
{
    static MemoStore store = {.most_bytes = 10 * sizeof(uint64_t)};
    static const char too_large[100];

    add_keys(&store, 50);
    memo_store_add(&store, 50, (Bytes){too_large, sizeof too_large});
    assert_int_equal(count_kept(&store, 50), 10);
    assert_int_equal(memo_store_find(&store, 49, 4).size, 0);
    assert_int_equal(memo_store_find(&store, 50, sizeof too_large).size, 0);
}

TEST(a_store_keeps_to_its_entries)
{
    static MemoStore store = {.most_bytes = SIZE_MAX};

    add_keys(&store, MEMO_STORE_MOST_ENTRIES + 10);
    assert_int_equal(count_kept(&store, MEMO_STORE_MOST_ENTRIES + 10), MEMO_STORE_MOST_ENTRIES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(every_bit_of_an_input_and_its_length_change_the_key),
        RUN(the_order_of_an_inputs_words_changes_the_key),
        RUN(a_store_keeps_to_its_bytes_and_mixes_nothing_up),
        RUN(a_store_keeps_to_its_entries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
