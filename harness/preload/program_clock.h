/* The time that a live program reads. It goes by frames, so that every process draws the same ones
 * however fast it is, and it can be held still. The driver reads the real time, and so do the
 * program's threads other than the first and those that draw. */
#ifndef HARNESS_PRELOAD_PROGRAM_CLOCK_H
#define HARNESS_PRELOAD_PROGRAM_CLOCK_H

#include <stdbool.h>

/* For a thread that draws. Its clock goes on from the last real time that it read. */
void program_clock_join(void);

/* For the thread that swaps. A frame that plays lasts a sixtieth of a second; any other, no time.
 */
void program_clock_end_frame(bool plays);

/* How long the program has asked to sleep so far, on the thread that draws. */
double program_clock_slept_ms(void);

#endif
