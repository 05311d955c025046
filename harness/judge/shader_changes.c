#include "harness/judge/shader_changes.h"

#include "harness/results/inspect/inspection_tables.h"

#include <math.h>
#include <stdlib.h>

double shader_change_worst_rise(const ShaderChange *change)
{
    double worst = -INFINITY;

    for (ShaderFigure figure = 0; figure < FIGURE_WAVES; figure++) {
        const double before = change->before.figures[figure];
        const double after = change->after.figures[figure];

        if (after != before)
            worst = fmax(worst, before == 0 && after > 0 ? INFINITY : (after - before) / before);
    }
    return worst;
}

static bool add_pair(ShaderChanges *changes, ShaderChange pair)
{
    bool compared = false;
    bool changed = false;

    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        const double before = pair.before.figures[figure];
        const double after = pair.after.figures[figure];
        FigureTotal *total = &changes->totals[figure];

        if (isnan(before) || isnan(after))
            continue;
        *total = (FigureTotal){total->before + before, total->after + after,
                               total->rose + (after > before), total->fell + (after < before)};
        compared = true;
        changed |= after != before;
    }

    changes->compared += compared;
    changes->lost += !compared && shader_has_figures(&pair.before);
    pair.fails = changes->limit.wanted && shader_change_worst_rise(&pair) > changes->limit.rise;
    if (changed)
        *ARENA_PUSH(changes->arena, changes->items, changes->count) = pair;
    return pair.fails;
}

static bool have_same_stages(BuiltShaders one, BuiltShaders other)
{
    bool same = one.count == other.count;

    for (int i = 0; same && i < one.count; i++)
        same = one.items[i].kind == other.items[i].kind;
    return same;
}

/* In like pipelines, shaders are matched by their place, so that old.frag meets new.frag. */
bool shader_changes_add(ShaderChanges *changes, const char *id, BuiltShaders before,
                        BuiltShaders after)
{
    const bool by_place = have_same_stages(before, after);
    bool *taken = memory_alloc(after.count + 1, sizeof *taken);
    bool fails = false;

    FOR_EACH (const BuiltShader, shader, before.items, before.count) {
        int i = 0;

        while (i < after.count && (taken[i] || after.items[i].kind != shader->kind ||
                                   !(by_place || text_equal(after.items[i].name, shader->name))))
            i++;
        if (i < after.count)
            fails |= add_pair(changes, (ShaderChange){id, *shader, after.items[i]});
        changes->lost += after.count == 0 && shader_has_figures(shader);
        taken[i] = true;
    }

    free(taken);
    return fails;
}

static void add_if_changed(Arena *arena, Names *parts, const char *words, double before,
                           double after)
{
    if (before < after || before > after)
        names_printf(arena, parts, "%s %s → %s", words, count_text(arena, before),
                     count_text(arena, after));
}

const char *counters_difference(Arena *arena, const Inspection *before, const Inspection *after)
{
    Names parts = {0};

    for (Counter counter = 0; counter < COUNTER_COUNT; counter++)
        add_if_changed(arena, &parts, counter_words[counter], inspection_counter(before, counter),
                       inspection_counter(after, counter));
    return parts.count ? names_join(arena, parts, ", ") : NULL;
}

const char *shader_change_describe(Arena *arena, const ShaderChange *change)
{
    Names parts = {0};

    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++) {
        const double before = change->before.figures[figure];
        const double after = change->after.figures[figure];

        if (figure == FIGURE_SPILLS && before == 0 && after > 0)
            names_printf(arena, &parts, "%.0f new %s", after, after > 1 ? "spills" : "spill");
        else
            add_if_changed(arena, &parts, figure_words[figure], before, after);
    }
    if (change->since)
        names_printf(arena, &parts, "since %s", change->since);
    return names_join(arena, parts, ", ");
}

const char *shader_changes_summary(const ShaderChanges *changes)
{
    Text text = {0};
    int failed = 0;

    FOR_EACH (const ShaderChange, change, changes->items, changes->count)
        failed += change->fails;

    if (changes->compared == 0)
        text_add(&text, "No shader has figures on both sides");
    else
        text_printf(&text, "%d of %s changed", changes->count,
                    plural(changes->arena, changes->compared, "shader"));
    if (changes->compared > 0 && changes->limit.wanted)
        text_printf(&text, ", %d by more than --count-threshold", failed);
    if (changes->lost > 0)
        text_printf(&text, "; the driver no longer gives figures for %d", changes->lost);
    text_add_char(&text, '.');
    return text_finish(&text, changes->arena);
}

void shader_changes_judge(const ShaderChanges *changes, Judgements *judgements)
{
    Arena *arena = changes->arena;

    FOR_EACH (const ShaderChange, change, changes->items, changes->count) {
        if (change->fails)
            judgements_add(judgements, (Judgement){.id = arena_printf(arena, "%s [%s]", change->id,
                                                                      change->after.name),
                                                   .verdict = VERDICT_SLOWER,
                                                   .why = shader_change_describe(arena, change)});
    }
    if (changes->limit.wanted && (changes->compared == 0 || changes->lost > 0))
        judgements_add(judgements, not_judged("(shaders)", REASON_NOT_MEASURED,
                                              shader_changes_summary(changes)));
}
