#include "harness/worker/core.h"

#include <sched.h>

void core_move_to(int core)
{
    cpu_set_t allowed;
    cpu_set_t only;

    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0 || !CPU_ISSET(core, &allowed))
        return;

    /* Were it left pinned, threads that the driver starts later would be pinned with it. */
    CPU_ZERO(&only);
    CPU_SET(core, &only);
    sched_setaffinity(0, sizeof only, &only);
    sched_setaffinity(0, sizeof allowed, &allowed);
}
