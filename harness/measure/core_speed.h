/* How fast a core is just now.
 *
 * A core's speed is not a constant. It halves for integer work while its sibling thread is busy,
 * which in a virtual machine is another tenant's doing, and it follows the clock. */
#ifndef HARNESS_MEASURE_CORE_SPEED_H
#define HARNESS_MEASURE_CORE_SPEED_H

/* Additions a nanosecond on this thread's core. It takes about 10 microseconds. */
double core_speed(void);

/* The fastest core that this thread may use, other than `avoided` if there is another. */
int core_fastest(int avoided);

#endif
