/* Chooses cases by their ids, as --filter and --exclude ask. */
#ifndef HARNESS_INPUT_SCENARIO_FILTERS_H
#define HARNESS_INPUT_SCENARIO_FILTERS_H

#include "base/names.h"
#include "harness/io/problems.h"

/* Globs. Zeroed, it lets every case pass. */
typedef struct Filters {
    Names include; /* if there are any, an id has to match one */
    Names exclude; /* and it may match none of these */
} Filters;

bool filters_pass(Filters filters, const char *id);

/* Remembers what the filters have met, so that a mistyped one does not go unnoticed. */
typedef struct FilterTally {
    Arena *arena;
    Filters filters;
    bool *include_matched;
    bool *exclude_matched;
    bool any_passed;
} FilterTally;

FilterTally filter_tally(Arena *arena, Filters filters);
bool filter_tally_pass(FilterTally *tally, const char *id);

/* Adds the complaint for each glob that matched no id, or a problem if every case was excluded.
 * Returns whether it added none. */
bool filter_tally_verify(const FilterTally *tally, const char *complaint, Problems *problems);

#endif
