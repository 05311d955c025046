#include "harness/input/scenario/relate.h"

#include "base/map.h"

/* Disjoint sets of case indices, each named by its least. */
static int root_of(int *parents, int index)
{
    while (parents[index] != index) {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    return index;
}

static void join(int *parents, int first, int second)
{
    first = root_of(parents, first);
    second = root_of(parents, second);
    parents[first > second ? first : second] = first > second ? second : first;
}

/* For each case, the first one that is like it in every swept key but those ignored. */
static int *first_alike(Arena *arena, const Case *cases, int count, Names ignored)
{
    const Names swept = cases->scenario->outline.swept;
    int *first = arena_alloc(arena, count, sizeof *first);
    Map seen = {.arena = arena};

    for (int i = 0; i < count; i++) {
        Text key = {0};
        for (int k = 0; k < swept.count; k++) {
            if (!names_contain(ignored, swept.items[k]))
                text_printf(
                    &key, "%s\n",
                    param_value_text(arena, json_get(cases[i].setup.params, swept.items[k])));
        }
        first[i] = map_claim(&seen, text_finish(&key, arena), i);
    }
    return first;
}

static void join_claims(int *parents, const Case *cases, int count, bool shapes)
{
    const Outline *outline = &cases->scenario->outline;

    FOR_EACH (const Claim, claim, outline->claims, outline->claim_count) {
        if (!shapes && claim->kind != CLAIM_RATIO && claim->kind != CLAIM_FLAT)
            continue;

        for (int i = 0, first = -1; i < count; i++) {
            if (!claim_covers(claim, cases[i].setup.params))
                continue;
            first = first < 0 ? i : first;
            join(parents, first, i);
        }
    }
}

static bool is_claimed(const Outline *outline, const Case *planned)
{
    FOR_EACH (const Claim, claim, outline->claims, outline->claim_count) {
        if (quantity_is_measured(claim->value) && claim_covers(claim, planned->setup.params))
            return true;
    }
    return false;
}

void relate_cases(Case *cases, int count, int first_number)
{
    if (count == 0)
        return;

    const Scenario *scenario = cases->scenario;
    const Outline *outline = &scenario->outline;
    Arena scratch = {0};
    const cJSON *key = NULL;

    /* Techniques are rivals. Without them, what the table sets side by side; failing that, all. */
    Names rival_keys = {0};
    const Names side_by_side =
        outline->tables[0].columns.count ? outline->tables[0].columns : outline->swept;

    names_append(&scratch, &rival_keys, "technique");
    names_add(&scratch, &rival_keys, outline->rival_key);
    for (int i = 0; !names_contain(outline->swept, outline->rival_key) && i < side_by_side.count;
         i++)
        names_add(&scratch, &rival_keys, side_by_side.items[i]);
    cJSON_ArrayForEach (key, outline->baseline)
        names_add(&scratch, &rival_keys, key->string);

    int *parents = first_alike(&scratch, cases, count, rival_keys);
    const int *pictures = first_alike(&scratch, cases, count, scenario->same_picture.across);

    join_claims(parents, cases, count, false);
    for (int i = 0; i < count; i++) {
        cases[i].rivals = first_number + root_of(parents, i);
        cases[i].picture = first_number + pictures[i];
        cases[i].claimed = is_claimed(outline, &cases[i]);
    }

    join_claims(parents, cases, count, true);
    for (int i = 0; i < count; i++)
        cases[i].group = first_number + root_of(parents, i);

    for (int i = 0; scenario->same_picture.wanted && i < count; i++)
        join(parents, i, pictures[i]);
    for (int i = 0; i < count; i++)
        cases[i].family = first_number + root_of(parents, i);

    arena_free(&scratch);
}

static int count_matches(const Case *cases, int count, const cJSON *selector)
{
    int matches = 0;
    for (int i = 0; i < count; i++)
        matches += params_match(cases[i].setup.params, selector);
    return matches;
}

static void verify_ratio(const Document *document, const Claim *claim, const Case *cases, int count)
{
    const int faster = count_matches(cases, count, claim->faster);
    const int slower = count_matches(cases, count, claim->slower);

    if (faster != 1)
        json_problem(document, json_get(claim->json, "faster"),
                     "\"faster\" must select one case, and selects %d", faster);
    if (slower != 1)
        json_problem(document, json_get(claim->json, "slower"),
                     "\"slower\" must select one case, and selects %d", slower);

    for (int i = 0; faster == 1 && slower == 1 && i < count; i++) {
        if (params_match(cases[i].setup.params, claim->faster) &&
            params_match(cases[i].setup.params, claim->slower))
            json_problem(document, claim->json, "\"faster\" and \"slower\" select the same case");
    }
}

/* Also writes "among" into the scenario, so that a report can tell when a case is missing. */
static void verify_shape(const Document *document, const Claim *claim, const Case *cases, int count)
{
    const int needed = claim->kind == CLAIM_LINEAR ? 3 : 2;
    Map positions = {.arena = document->arena};
    cJSON *covered = json_adopt(document->arena, cJSON_CreateArray());

    for (int i = 0; i < count; i++) {
        const cJSON *position = json_get(cases[i].setup.params, claim->over);
        if (!claim_covers(claim, cases[i].setup.params))
            continue;

        if (claim->kind != CLAIM_FLAT && !cJSON_IsNumber(position)) {
            json_problem(document, claim->json, "this shape needs \"%s\" to be a number",
                         claim->over);
            return;
        }
        if (map_claim(&positions, param_value_text(document->arena, position), i) != i) {
            json_problem(document, claim->json, "\"where\" must fix every swept key but \"%s\"",
                         claim->over);
            return;
        }
        json_add_copy(covered, NULL, position);
    }

    if (positions.count < needed || positions.count > MAX_SHAPE_CASES)
        json_problem(document, claim->json, "this shape needs %d to %d cases, and selects %d",
                     needed, MAX_SHAPE_CASES, positions.count);
    else if (!claim->among)
        json_add_copy(claim->json, "among", covered);
    else if (cJSON_GetArraySize(claim->among) != positions.count)
        json_problem(document, claim->among, "this lists %d values, of which %d have a case",
                     cJSON_GetArraySize(claim->among), positions.count);
}

void verify_selectors(const Scenario *scenario, const Case *cases, int count)
{
    const Document *document = &scenario->document;
    const Outline *outline = &scenario->outline;
    const cJSON *frame = NULL;

    for (int i = 0; i < outline->claim_count; i++)
        (outline->claims[i].kind == CLAIM_RATIO ? verify_ratio : verify_shape)(
            document, &outline->claims[i], cases, count);

    if (outline->baseline && count_matches(cases, count, outline->baseline) == 0)
        json_problem(document, outline->baseline, "\"baseline\" selects no case");
    cJSON_ArrayForEach (frame, outline->frames) {
        if (count_matches(cases, count, frame) == 0)
            json_problem(document, frame, "this selects no case");
    }
}
