/* Has rivals that draw at once end together, though their samples differ in length.
 *
 * A worker that goes on alone meets core speeds that its rivals never saw: with samples a third
 * apart, a ratio is several times as noisy. So each gets a share of the core that goes with its
 * sample's length, by way of its niceness. */
#ifndef HARNESS_ENGINE_MEASURE_CORE_SHARES_H
#define HARNESS_ENGINE_MEASURE_CORE_SHARES_H

#include "harness/engine/measure/group.h"

/* Sets the niceness of the ready measurements from their latest readings. A process may never lower
 * its own, so neither does this. The two sides of a case get the same. Returns whether any has
 * changed. */
bool core_shares_balance(Group *group);

/* Whether any has less than its full share. In turns, other work would slow it more than the rest.
 */
bool core_shares_differ(const Group *group);

#endif
