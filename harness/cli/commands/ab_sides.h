/* What the two sides of `ab` are to measure. */
#ifndef HARNESS_CLI_COMMANDS_AB_SIDES_H
#define HARNESS_CLI_COMMANDS_AB_SIDES_H

#include "harness/cli/options.h"
#include "harness/engine/ab.h"

typedef enum SideSource {
    SIDES_SHARE_SCENARIOS,
    SIDES_ARE_SHADERS,
    SIDES_ARE_CHECKOUTS, /* two files or folders with scenarios of the same names */
} SideSource;

typedef struct SidePlans {
    SideSource source;
    Plan plans[2];
    Names added; /* the ids that only side B has */
    Names removed;
} SidePlans;

/* Gives each side its plan and setups, for the device of side A if that is known. Good only if no
 * problem was added. The arena owns the result. */
const SidePlans *sides_plan(Arena *arena, const Options *options, AbSide *sides,
                            Problems *problems);

#endif
