#include "harness/input/scenario/filters.h"

#include "base/text.h"

/* `matched` has a flag for each glob, or is NULL. */
static bool matches_any(Names globs, const char *id, bool *matched)
{
    bool any = false;

    for (int i = 0; i < globs.count; i++) {
        if (!text_matches_glob(id, globs.items[i]))
            continue;

        any = true;
        if (matched)
            matched[i] = true;
    }
    return any;
}

bool filters_pass(Filters filters, const char *id)
{
    return (filters.include.count == 0 || matches_any(filters.include, id, NULL)) &&
           !matches_any(filters.exclude, id, NULL);
}

FilterTally filter_tally(Arena *arena, Filters filters)
{
    return (FilterTally){
        .arena = arena,
        .filters = filters,
        .include_matched = arena_alloc(arena, filters.include.count, sizeof(bool)),
        .exclude_matched = arena_alloc(arena, filters.exclude.count, sizeof(bool)),
    };
}

bool filter_tally_pass(FilterTally *tally, const char *id)
{
    const bool passes = filters_pass(tally->filters, id);

    matches_any(tally->filters.include, id, tally->include_matched);
    matches_any(tally->filters.exclude, id, tally->exclude_matched);
    tally->any_passed |= passes;
    return passes;
}

static bool verify_matched(Arena *arena, const char *option, Names globs, const bool *matched,
                           const char *complaint, Problems *problems)
{
    bool all = true;

    for (int i = 0; i < globs.count; i++) {
        if (!matched[i])
            all = problem(problems, arena_printf(arena, "%s %s", option, globs.items[i]), "%s",
                          complaint);
    }
    return all;
}

bool filter_tally_verify(const FilterTally *tally, const char *complaint, Problems *problems)
{
    const Filters *filters = &tally->filters;
    const bool includes = verify_matched(tally->arena, "--filter", filters->include,
                                         tally->include_matched, complaint, problems);
    const bool excludes = verify_matched(tally->arena, "--exclude", filters->exclude,
                                         tally->exclude_matched, complaint, problems);

    if (!includes || !excludes)
        return false;
    return tally->any_passed || filters->exclude.count == 0 ||
           problem(problems, "--exclude", "it leaves no case");
}
