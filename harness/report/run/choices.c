#include "harness/report/run/choices.h"

#include "harness/input/scenario/plan.h"

#include <string.h>

static int filter_parts(Arena *arena, ScenarioResults *scenario, FilterTally *tally)
{
    int kept = 0;

    FOR_EACH (Part, part, scenario->parts, scenario->part_count) {
        Part *whole = memcpy(arena_alloc(arena, 1, sizeof *whole), part, sizeof *whole);

        *part = (Part){.run = whole->run, .name = whole->name, .whole = whole};
        for (int i = 0; i < whole->case_count; i++) {
            if (filter_tally_pass(tally, whole->cases[i]->identity.id))
                *ARENA_PUSH(arena, part->cases, part->case_count) = whole->cases[i];
        }
        kept += part->case_count;
    }
    return kept;
}

static int count_covered(const Claim *claim, const Part *part)
{
    int count = 0;

    for (int i = 0; i < part->case_count; i++)
        count += claim_covers(claim, part->cases[i]->identity.params);
    return count;
}

static void filter_claims(ScenarioResults *scenario)
{
    Outline *outline = &scenario->outline;
    int kept = 0;

    for (int i = 0; i < outline->claim_count; i++) {
        const Claim *claim = &outline->claims[i];
        bool is_whole = true;
        int covered = 0;

        FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
            covered += count_covered(claim, part);
            is_whole &= count_covered(claim, part) == count_covered(claim, part->whole);
        }
        if (is_whole && covered > 0)
            outline->claims[kept++] = *claim;
    }
    outline->claim_count = kept;
}

/* A point goes by the id that its case would have. */
static void filter_points(Arena *arena, Outline *outline, Filters filters)
{
    FOR_EACH (PublishedSeries, series, outline->published, outline->published_count) {
        int kept = 0;

        for (int i = 0; i < series->point_count; i++) {
            const cJSON *at = series->points[i].at;

            if (filters_pass(filters, case_id(arena, outline->name, at, at)))
                series->points[kept++] = series->points[i];
        }
        series->point_count = kept;
    }
}

static void choose_published(Arena *arena, Outline *outline, const char *wanted, Names *offered)
{
    int kept = 0;

    for (int i = 0; i < outline->published_count; i++) {
        names_add(arena, offered, outline->published[i].name);
        if (strcasestr(outline->published[i].name, wanted))
            outline->published[kept++] = outline->published[i];
    }
    outline->published_count = kept;
    outline->published_source = kept > 0 ? outline->published_source : NULL;
}

/* A run goes by its name in the report, its label, or its folder. */
static void rename_runs(Arena *arena, GatheredResults *gathered, Renames *renames)
{
    for (int i = 0; i < gathered->runs.count; i++) {
        const Run *run = gathered->runs.items[i];
        const char *const olds[] = {gathered->run_names[i], run->label, run->folder, run->path,
                                    arena_printf(arena, "%s/", run->folder)};

        for (int old = 0; old < COUNT_OF(olds); old++)
            gathered->run_names[i] = renamed(renames, olds[old], gathered->run_names[i]);
        FOR_EACH (ScenarioResults, scenario, gathered->items, gathered->count)
            scenario->parts[i].name = gathered->run_names[i];
    }
}

void results_choose(Arena *arena, GatheredResults *gathered, ReportChoices choices,
                    Problems *problems)
{
    const bool has_filters = choices.filters.include.count + choices.filters.exclude.count > 0;
    FilterTally tally = filter_tally(arena, choices.filters);
    Names offered = {0};
    int published = 0;
    int kept = 0;

    rename_runs(arena, gathered, choices.renames);
    FOR_EACH (ScenarioResults, scenario, gathered->items, gathered->count) {
        Outline *outline = &scenario->outline;

        if (has_filters && filter_parts(arena, scenario, &tally) == 0)
            continue;
        if (has_filters) {
            filter_claims(scenario);
            filter_points(arena, outline, choices.filters);
        }
        if (choices.published)
            choose_published(arena, outline, choices.published, &offered);

        published += outline->published_count;
        outline->renames = choices.renames;
        outline->title = renamed(choices.renames, outline->title, outline->title);
        gathered->items[kept++] = *scenario;
    }
    gathered->count = kept;

    if (has_filters)
        filter_tally_verify(
            &tally, "matches no case of these runs; a filter has to match a whole id", problems);
    if (choices.published && published == 0 && !text_is_keyword(choices.published, "none"))
        problem(problems, "--published", "no published figures are of \"%s\"; there are %s",
                choices.published, offered.count ? names_join(arena, offered, ", ") : "none");
}
