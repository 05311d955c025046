#include "harness/report/run/differences.h"

#include "harness/report/run/verdict.h"
#include "harness/results/clocks.h"
#include "harness/results/inspect/inspection_tables.h"

#include <math.h>

/* What a side does, before and after the amount. */
static const struct {
    const char *verb;
    const char *noun;
} counter_phrases[COUNTER_OVERDRAW] = {
    [COUNTER_VERTICES] = {"submits", "vertices"},
    [COUNTER_PRIMITIVES] = {"submits", "primitives"},
    [COUNTER_VERTEX_INVOCATIONS] = {"runs the vertex shader on", "vertices"},
    [COUNTER_CONTROL_PATCHES] = {"tessellates", "patches"},
    [COUNTER_EVALUATION_INVOCATIONS] = {"evaluates", "tessellated vertices"},
    [COUNTER_GEOMETRY_INVOCATIONS] = {"runs the geometry shader on", "primitives"},
    [COUNTER_GEOMETRY_PRIMITIVES] = {"has the geometry shader emit", "primitives"},
    [COUNTER_CLIPPING_INPUT] = {"clips", "primitives"},
    [COUNTER_CLIPPING_OUTPUT] = {"rasterises", "primitives"},
    [COUNTER_FRAGMENT_INVOCATIONS] = {"shades", "fragments"},
    [COUNTER_COMPUTE_INVOCATIONS] = {"runs", "compute invocations"},
};

/* The first is the one that was measured as the dearer. */
typedef struct Sides {
    Arena *arena;
    const CaseResult *cases[2];
    const Environment *environment;
} Sides;

const char *side_label(Arena *arena, const Outline *outline, const cJSON *own, const cJSON *other)
{
    const cJSON *value = NULL;
    Names words = {0};

    cJSON_ArrayForEach (value, own) {
        if (!cJSON_Compare(value, json_get(other, value->string), true))
            names_append(arena, &words, outline_describe(arena, outline, value->string, value));
    }
    return names_join(arena, words, ", ");
}

/* A side that names other passes spends nothing in this one. */
static double pass_ms(const CaseResult *result, const char *name)
{
    const Names passes = result->samples.passes;
    return passes.count > 1 && !names_contain(passes, name) ? 0
                                                            : case_pass_time(result, name).value;
}

static Names passes_of(Arena *arena, const CaseResult *const *cases)
{
    Names passes = {0};

    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < cases[side]->samples.passes.count; i++)
            names_add(arena, &passes, cases[side]->samples.passes.items[i]);
    }
    return passes;
}

static const char *times(Arena *arena, double factor)
{
    return factor < 100 ? arena_printf(arena, "%.2g times", factor < 99.5 ? factor : 99)
                        : arena_printf(arena, "%.0f times", factor);
}

/* Of the counts that are clearly higher on one side, that with the most to spare; or NULL. */
static const char *count_phrase(const Sides *sides, int side, bool *spoken_of)
{
    int best = -1;
    double most_spare = 0;

    for (int counter = 0; counter < COUNTER_OVERDRAW; counter++) {
        const double own = inspection_counter(&sides->cases[side]->inspection, counter);
        const double other = inspection_counter(&sides->cases[!side]->inspection, counter);

        /* The stages after a draw often repeat its counts. */
        if (!spoken_of[counter] && own >= RATIO_MARGIN * other && own - other > 0.99 * most_spare &&
            own > other &&
            (own - other > most_spare || counter == COUNTER_GEOMETRY_INVOCATIONS ||
             counter == COUNTER_VERTEX_INVOCATIONS)) {
            best = counter;
            most_spare = own - other;
        }
    }
    if (best < 0)
        return NULL;

    const double own = inspection_counter(&sides->cases[side]->inspection, best);
    const double other = own - most_spare;
    for (int counter = 0; counter < COUNTER_OVERDRAW; counter++)
        spoken_of[counter] |= inspection_counter(&sides->cases[side]->inspection, counter) == own;

    const char *verb = counter_phrases[best].verb;
    const char *noun = counter_phrases[best].noun;
    return other > 0 ? arena_printf(sides->arena, "%s %s as many %s", verb,
                                    times(sides->arena, own / other), noun)
                     : arena_printf(sides->arena, "%s %s %s, against none", verb,
                                    digits_grouped(sides->arena, (int64_t)fmin(own, 1e18)), noun);
}

static const char *compiler_phrase(const Sides *sides)
{
    static const ShaderFigure figures[] = {FIGURE_SPILLS, FIGURE_INSTRUCTIONS, FIGURE_CODE_BYTES,
                                           FIGURE_REGISTERS};

    FOR_EACH (const ShaderFigure, figure, figures, COUNT_OF(figures)) {
        const double own = inspection_metric(&sides->cases[0]->inspection, figure_keys[*figure]);
        const double other = inspection_metric(&sides->cases[1]->inspection, figure_keys[*figure]);

        if (own > other && own >= RATIO_MARGIN * other)
            return arena_printf(sides->arena, "has %.0f %s in its shaders, against %.0f", own,
                                figure_words[*figure], other);
    }
    return NULL;
}

/* A software renderer draws while it submits, so that time says nothing of its own. */
static const char *submit_phrase(const Sides *sides)
{
    const double factor =
        sides->cases[0]->median_ms[CLOCK_SUBMIT] / sides->cases[1]->median_ms[CLOCK_SUBMIT];
    const double spare_ms =
        sides->cases[0]->median_ms[CLOCK_SUBMIT] - sides->cases[1]->median_ms[CLOCK_SUBMIT];

    return !sides->environment->software && factor >= RATIO_MARGIN &&
                   2 * spare_ms > sides->cases[0]->frame_ms.value - sides->cases[1]->frame_ms.value
               ? arena_printf(sides->arena, "takes %s as long to submit",
                              times(sides->arena, factor))
               : NULL;
}

/* Only where the passes' intervals lie apart, or they have none. */
static const char *pass_phrase(const Sides *sides)
{
    const Names passes = passes_of(sides->arena, sides->cases);
    const char *best = NULL;
    double most_ms = 0;

    for (int i = 0; i < passes.count; i++) {
        const char *name = passes.items[i];
        const double own = pass_ms(sides->cases[0], name);
        const double other = pass_ms(sides->cases[1], name);
        const bool overlap =
            case_pass_time(sides->cases[0], name).low < case_pass_time(sides->cases[1], name).high;

        if (own >= RATIO_MARGIN * other && own - other > most_ms && !overlap) {
            best = name;
            most_ms = own - other;
        }
    }
    return best && passes.count > 1
               ? arena_printf(sides->arena, "spends %s ms more in the pass “%s”",
                              format_figure(sides->arena, most_ms), best)
               : NULL;
}

static const char *sentence_of(const Sides *sides, const char *dearer, const char *cheaper)
{
    Arena *arena = sides->arena;
    bool spoken_of[2][COUNTER_OVERDRAW] = {0};
    const char *first_count = count_phrase(sides, 0, spoken_of[0]);
    const char *const phrases[] = {first_count, count_phrase(sides, 0, spoken_of[0]),
                                   pass_phrase(sides), submit_phrase(sides),
                                   compiler_phrase(sides)};
    const bool counted =
        sides->cases[0]->inspection.counters && sides->cases[1]->inspection.counters;
    const char *contrary = count_phrase(sides, 1, spoken_of[1]);
    Names found = {0};

    for (int i = 0; i < COUNT_OF(phrases); i++) {
        if (phrases[i])
            names_append(arena, &found, phrases[i]);
    }

    if (found.count > 0)
        return arena_printf(arena, "Beside “%s”, “%s” %s.", cheaper, dearer,
                            names_join(arena, found, "; it "));
    if (contrary)
        return arena_printf(arena,
                            "Nothing that was counted is higher for “%s”; it is “%s” that %s.",
                            dearer, cheaper, contrary);
    return counted ? "Nothing that was counted differs by a tenth between the two sides."
                   : "These results hold no counts that could tell the two sides apart.";
}

static void add(Arena *arena, Differences *differences, Difference difference, double least_factor)
{
    const double *values = difference.values;

    if (values[0] > least_factor * values[1] || values[1] > least_factor * values[0])
        *ARENA_PUSH(arena, differences->items, differences->count) = difference;
}

static void list_differences(Arena *arena, Differences *differences, const CaseResult *const *cases)
{
    const Names passes = passes_of(arena, cases);

    for (int i = 0; passes.count > 1 && i < passes.count; i++)
        add(arena, differences,
            (Difference){arena_printf(arena, "pass.%s", passes.items[i]),
                         arena_printf(arena, "the pass “%s” (ms)", passes.items[i]),
                         {pass_ms(cases[0], passes.items[i]), pass_ms(cases[1], passes.items[i])}},
            1);
    add(arena, differences,
        (Difference){"submit_ms",
                     "time to submit (ms)",
                     {cases[0]->median_ms[CLOCK_SUBMIT], cases[1]->median_ms[CLOCK_SUBMIT]}},
        1);

    for (int i = 0; i < COUNTER_OVERDRAW + FIGURE_COUNT; i++) {
        const bool is_count = i < COUNTER_OVERDRAW;
        const char *key = is_count ? counter_keys[i] : figure_keys[i - COUNTER_OVERDRAW];

        add(arena, differences,
            (Difference){arena_printf(arena, "metric.%s", key),
                         is_count ? counter_words[i] : figure_words[i - COUNTER_OVERDRAW],
                         {inspection_metric(&cases[0]->inspection, key),
                          inspection_metric(&cases[1]->inspection, key)}},
            1.005);
    }
}

Differences claim_differences(Arena *arena, const Outline *outline, const Claim *claim,
                              const Part *part, double ratio)
{
    if (claim->kind != CLAIM_RATIO || isnan(ratio))
        return (Differences){0};

    const CaseResult *const cases[] = {part_find(part, claim->slower),
                                       part_find(part, claim->faster)};
    const int dearer = ratio < 1;
    const Sides sides = {arena, {cases[dearer], cases[!dearer]}, &part->run->environment};
    Differences differences = {.sides = {side_label(arena, outline, claim->slower, claim->faster),
                                         side_label(arena, outline, claim->faster, claim->slower)}};

    differences.sentence =
        sentence_of(&sides, differences.sides[dearer], differences.sides[!dearer]);
    list_differences(arena, &differences, cases);
    return differences;
}

Table differences_table(Arena *arena, const Differences *differences)
{
    Table table = {.arena = arena, .caption = "What differs, in one frame"};

    table_column(&table, "Figure", ALIGN_LEFT);
    table_column(&table, differences->sides[0], ALIGN_RIGHT);
    table_column(&table, differences->sides[1], ALIGN_RIGHT);
    table_column(&table, "Ratio", ALIGN_RIGHT);

    FOR_EACH (const Difference, difference, differences->items, differences->count) {
        const double *values = difference->values;

        table_text(&table, difference->words);
        table_text(&table, count_text(arena, values[0]));
        table_text(&table, count_text(arena, values[1]));
        table_text(&table,
                   values[0] > 0 && values[1] > 0
                       ? arena_printf(arena, "%s×", format_figure(arena, values[0] / values[1]))
                       : "–");
    }
    return table;
}
