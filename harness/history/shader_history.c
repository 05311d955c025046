#include "harness/history/shader_history.h"

#include "harness/history/history_files.h"

/* A case's shaders on its last good night. */
typedef struct Baseline {
    BuiltShaders shaders;
    const CaseIdentity *identity;
    const char *bad_since; /* the run that began a rise which stands, or NULL */
} Baseline;

typedef struct Walk {
    Arena *arena;
    const ShaderQuestion *question;
    ShaderChanges *changes;
    Map places;
    Baseline *baselines;
    int count;
} Walk;

const char *shader_acceptance_id(Arena *arena, const char *case_id)
{
    return arena_printf(arena, "%s [shaders]", case_id);
}

static BuiltShaders kept_copy(Arena *arena, BuiltShaders shaders)
{
    const BuiltShaders copy = {arena_alloc(arena, shaders.count, sizeof(BuiltShader)),
                               shaders.count};

    for (int i = 0; i < shaders.count; i++) {
        copy.items[i] = shaders.items[i];
        copy.items[i].name = arena_text(arena, shaders.items[i].name);
    }
    return copy;
}

static Baseline *baseline_of(Walk *walk, const char *id)
{
    const int place = map_claim(&walk->places, id, walk->count);

    return walk->baselines && place < walk->count
               ? &walk->baselines[place]
               : ARENA_PUSH(walk->arena, walk->baselines, walk->count);
}

static void visit_case(Walk *walk, int night, const TimeSeries *series, BuiltShaders shaders)
{
    const Night *visited = &walk->question->history->nights[night];
    const char *id = series->identity.id;
    Baseline *baseline = baseline_of(walk, id);
    Arena scratch = {0};
    ShaderChanges unreported = {&scratch, walk->changes->limit};
    ShaderChanges *changes = night == walk->question->night ? walk->changes : &unreported;
    const int known = changes->count;

    if (!baseline->identity || identity_difference(baseline->identity, &series->identity)) {
        *baseline = (Baseline){kept_copy(walk->arena, shaders), &series->identity};
        return;
    }

    const bool accepted =
        names_contain(visited->accepted_losses, shader_acceptance_id(&scratch, id));
    if (changes == walk->changes)
        shaders = kept_copy(walk->arena, shaders);
    const bool fails = shader_changes_add(changes, id, baseline->shaders, shaders) && !accepted;

    if (fails && !baseline->bad_since)
        baseline->bad_since = night_name(walk->arena, visited);
    for (int i = known; i < changes->count; i++) {
        changes->items[i].fails &= fails;
        changes->items[i].since = changes->items[i].fails ? baseline->bad_since : NULL;
    }

    /* Figures that have gone missing make no baseline, or the next night would pass. */
    if (!fails && unreported.lost == 0)
        *baseline = (Baseline){changes->count > known || shaders.count != baseline->shaders.count
                                   ? kept_copy(walk->arena, shaders)
                                   : baseline->shaders,
                               baseline->identity};
    arena_free(&scratch);
}

static void visit_night(Walk *walk, int night, Problems *problems)
{
    const History *history = walk->question->history;
    Arena scratch = {0};
    Document document;
    const char *path =
        arena_printf(&scratch, "%s/%s.json", path_join(&scratch, history->folder, "shaders"),
                     history->nights[night].shaders);
    const cJSON *cases = history_open_file(&scratch, path, problems, &document)
                             ? json_require(&document, document.root, "cases", JSON_ARRAY)
                             : NULL;
    const cJSON *item = NULL;

    cJSON_ArrayForEach (item, cases) {
        if (!json_expect(&document, item, JSON_OBJECT))
            continue;

        const char *id = history_renamed(&scratch, history, RENAME_CASE,
                                         json_required_text(&document, item, "id"),
                                         history->nights[night].order);
        const TimeSeries *series = history_series_at(history, id, night);
        if (series && filters_pass(walk->question->filters, id) &&
            !history_setting(history, id).muted)
            visit_case(walk, night, series, inspection_read(&document, item).shaders);
    }
    arena_free(&scratch);
}

bool shader_history_compare(const ShaderQuestion *question, ShaderChanges *changes,
                            Problems *problems)
{
    const Night *nights = question->history->nights;
    const Night *last = &nights[question->night];
    Walk walk = {changes->arena, question, changes, .places.arena = changes->arena};
    int *earlier = arena_alloc(walk.arena, question->night, sizeof *earlier);
    int count = 0;

    for (int night = 0; night < question->night; night++) {
        if (question->in_window[night] && nights[night].shaders &&
            text_equal(nights[night].device, last->device))
            earlier[count++] = night;
    }

    /* Without a limit no rise stands, and only the night before matters. */
    for (int i = changes->limit.wanted || count == 0 ? 0 : count - 1;
         i < count && problems->count == 0; i++)
        visit_night(&walk, earlier[i], problems);
    if (last->shaders && problems->count == 0)
        visit_night(&walk, question->night, problems);
    return count > 0;
}
