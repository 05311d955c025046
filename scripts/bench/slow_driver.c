/* sm4bench on a driver that has regressed in one case, whose frames take SLOWER_PERCENT longer:
 *
 *     SLOWER_CASE='grid size=256 technique=vtf-points' SLOWER_PERCENT=5
 *
 * It spins after each of that case's frames, which it finishes on both sides of a comparison. */
#include "base/text.h"
#include "bench/registry.h"
#include "harness/io/system/clock.h"
#include "harness/program.h"

#include <epoxy/gl.h>
#include <stdlib.h>
#include <string.h>

static const char *wanted;
static const Workload *original;
static double extra_share = -1; /* below 0 in any other case */

/* Whether the case has that value, or none is asked for. */
static bool agrees(Arena *arena, const Param *param, const char *state)
{
    const char *asked = strstr(wanted, arena_printf(arena, " %s=", param->name));
    int value = 0;

    if (!asked || (param->type != PARAM_INT && param->type != PARAM_CHOICE))
        return true;

    memcpy(&value, state + param->offset, sizeof value);
    asked = strchr(asked, '=') + 1;
    return text_equal(arena_printf(arena, "%.*s", (int)strcspn(asked, " "), asked),
                      param->type == PARAM_INT ? arena_printf(arena, "%d", value)
                                               : param->choices[value].name);
}

static void setup(void *state, Stage *stage)
{
    const char *percent = getenv("SLOWER_PERCENT");
    bool chosen = true;

    for (const Param *param = original->params; param->name; param++)
        chosen &= agrees(stage->arena, param, state);
    if (chosen)
        extra_share = percent ? strtod(percent, NULL) / 100 : 0;
    original->setup(state, stage);
}

static void frame(void *state, const Stage *stage, int number)
{
    const double start = process_cpu_seconds();

    original->frame(state, stage, number);
    if (extra_share < 0)
        return;

    glFinish();
    const double end = process_cpu_seconds();
    while (process_cpu_seconds() < end + extra_share * (end - start))
        continue;
}

int main(int argc, char **argv)
{
    static const Workload *registry[256];
    static Workload slowed;

    wanted = getenv("SLOWER_CASE");
    for (int i = 0; builtin_workloads[i] && i + 1 < COUNT_OF(registry); i++) {
        const size_t length = strlen(builtin_workloads[i]->name);

        registry[i] = builtin_workloads[i];
        if (!wanted || !text_starts_with(wanted, registry[i]->name) || wanted[length] != ' ')
            continue;

        original = registry[i];
        slowed = *original;
        slowed.setup = setup;
        slowed.frame = frame;
        registry[i] = &slowed;
    }
    return program_main(argc, argv, registry);
}
