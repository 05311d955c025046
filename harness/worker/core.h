/* Keeps a difference between cores out of comparisons.
 *
 * A thread tends to wake on the core where it last ran, so each worker would keep to one. Cores
 * differ: by design on a hybrid CPU, and by their neighbours in a virtual machine. */
#ifndef HARNESS_WORKER_CORE_H
#define HARNESS_WORKER_CORE_H

/* Moves this thread to a core, if it may run there, and leaves it free to move on. */
void core_move_to(int core);

#endif
