#include "harness/io/system/cores.h"
#include "tests/unit/support.h"

#include <sched.h>

static cpu_set_t allowed_cores(void)
{
    cpu_set_t cores;

    assert_int_equal(sched_getaffinity(0, sizeof cores, &cores), 0);
    return cores;
}

TEST(a_move_leaves_the_thread_as_free_as_it_was)
{
    const cpu_set_t before = allowed_cores();

    for (int core = -1; core <= CPU_SETSIZE; core++) {
        core_move_to(core);
        const cpu_set_t after = allowed_cores();
        assert_true(CPU_EQUAL(&before, &after));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {RUN(a_move_leaves_the_thread_as_free_as_it_was)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
