/* sm4bench with the example of docs/developing.md, which WITHOUT can rob of a part. */
#include "base/text.h"
#include "harness/program.h"

#include <stdlib.h>

extern const Workload clears_workload;

static void draw_nothing(void *state, const Stage *stage, int frame)
{
    (void)state;
    (void)stage;
    (void)frame;
}

int main(int argc, char **argv)
{
    static Workload workload;
    static const Workload *const registry[] = {&workload, NULL};
    const char *without = getenv("WITHOUT");

    workload = clears_workload;
    workload.check = text_equal(without, "check") ? NULL : workload.check;
    workload.proof = text_equal(without, "proof") ? NULL : workload.proof;
    workload.frame = text_equal(without, "frames") ? draw_nothing : workload.frame;
    return program_main(argc, argv, registry);
}
