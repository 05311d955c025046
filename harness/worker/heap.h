/* Keeps the C library's allocator out of the timings.
 *
 * glibc hands freed memory back to the kernel, by thresholds that move with whatever the process
 * has freed before. A driver that allocates in every frame then pays for its page faults again in
 * every frame, or does not, depending on how the workload happened to set up. */
#ifndef HARNESS_WORKER_HEAP_H
#define HARNESS_WORKER_HEAP_H

/* From now on freed memory is kept for reuse, as in a program that has run for a while. */
void heap_steady(void);

/* Gives back what is free now. */
void heap_trim(void);

#endif
