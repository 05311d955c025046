#include "harness/engine/measure/core_choice.h"

#include "harness/io/system/cores.h"

enum {
    PATIENCE = 3
};

int core_choose(CoreChoice *choice)
{
    if (!choice->steady)
        return sched_getcpu();

    if (!choice->chosen || choice->disturbed_in_a_row >= PATIENCE)
        *choice = (CoreChoice){
            .steady = true, .chosen = true, .core = core_best(choice->chosen ? choice->core : -1)};
    return choice->core;
}
