/* Made-up devices and workers, in place of real ones, under the real commands. Time is made up too,
 * so that a night takes milliseconds. The workload is "toy", and its `size` tells the cases apart.
 */
#ifndef TESTS_UNIT_MADE_UP_WORKERS_H
#define TESTS_UNIT_MADE_UP_WORKERS_H

#include "base/random.h"
#include "bench/stage.h"

typedef enum Side {
    SIDE_FIRST,  /* A, or the driver under test */
    SIDE_SECOND, /* B, or the reference */
} Side;

/* Befalls one worker of the slow case, or that worker and all after it. */
typedef struct Fault {
    Status status; /* STATUS_OK for none */
    bool loses_device;
    Side side;
    int worker; /* from 0, on that side in one command */
    bool while_timed;
    bool lasts;
} Fault;

typedef struct World {
    Random random;
    const char *renderer;
    bool has_gpu;
    double speed;     /* of the machine, as a factor on all times */
    double deviation; /* of a worker's time; one in twenty is off by up to 30% besides */

    int slow_size;
    Side slow_side;
    double slowdown; /* as a factor */
    Fault fault;
    int workers[2]; /* of the slow case so far */
} World;

extern World world;

#endif
