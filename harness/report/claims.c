#include "harness/report/claims.h"

#include <math.h>

/* A claim's sentence may name a size that the command line has replaced. */
static Judgement judge_part(Arena *arena, const JudgedClaim *judged, const Part *part)
{
    Judgement judgement = claim_judge(arena, &judged->scenario->outline, judged->claim, part);
    const char *settings = part_settings(arena, part);

    if (settings && !judgement.note)
        judgement.note = arena_printf(arena, "with %s", settings);
    return judgement;
}

JudgedClaims claims_judge(Arena *arena, const GatheredResults *gathered)
{
    JudgedClaims claims = {.gathered = gathered};

    for (int c = 0; c < gathered->count; c++) {
        const ScenarioResults *scenario = &gathered->items[c];

        for (int i = 0; i < scenario->outline.claim_count; i++) {
            const JudgedClaim judged = {
                scenario, &scenario->outline.claims[i],
                arena_alloc(arena, scenario->part_count, sizeof(Judgement))};

            for (int run = 0; run < scenario->part_count; run++)
                judged.judgements[run] = judge_part(arena, &judged, &scenario->parts[run]);
            *ARENA_PUSH(arena, claims.items, claims.count) = judged;
        }
    }
    return claims;
}

static const char *full_id(Arena *arena, const JudgedClaim *judged)
{
    return arena_printf(arena, "%s/%s", judged->scenario->outline.name, judged->claim->id);
}

static TableCell published_cell(Arena *arena, const Claim *claim)
{
    if (isnan(claim->published))
        return (TableCell){"no figure", .tone = TONE_QUIET};
    return (TableCell){
        arena_printf(arena, "%.3g×", claim->published),
        claim->published_on ? arena_printf(arena, "(%s)", claim->published_on) : NULL, TONE_PLAIN};
}

static TableCell measured_cell(Arena *arena, const Claim *claim, const Judgement *judgement)
{
    static const char *const meanings[] = {[CLAIM_LINEAR] = "off the line ",
                                           [CLAIM_FLAT] = "spread ",
                                           [CLAIM_NO_CLIFF] = "worst step ",
                                           [CLAIM_RATIO] = ""};
    const Estimate ratio = judgement->measured;

    if (isnan(ratio.value))
        return (TableCell){"–", .tone = TONE_QUIET};
    return (TableCell){
        arena_printf(arena, "%s%s×", meanings[claim->kind], format_figure(arena, ratio.value)),
        estimate_has_interval(ratio)
            ? arena_printf(arena, "(%s–%s%s)", format_figure(arena, ratio.low),
                           format_figure(arena, ratio.high),
                           judgement->processes == 1 ? ", one process" : "")
            : NULL,
        TONE_PLAIN};
}

const char *const claim_list_titles[] = {"What the papers claim", "What we derived from them",
                                         "What would one use today?"};

static ClaimList list_of(const Claim *claim)
{
    return claim->successor                ? LIST_SUCCESSORS
           : claim->origin == ORIGIN_PAPER ? LIST_PAPERS
                                           : LIST_OURS;
}

static TableCell verdict_cell(Arena *arena, const Claim *claim, const Judgement *judgement)
{
    static const Tone tones[] = {
        [CLAIM_HOLDS] = TONE_GOOD,           [CLAIM_REVERSED] = TONE_BAD,
        [CLAIM_NO_DIFFERENCE] = TONE_UNSURE, [CLAIM_DOES_NOT_HOLD] = TONE_BAD,
        [CLAIM_INCONCLUSIVE] = TONE_QUIET,
    };
    static const char *const choices[] = {
        [CLAIM_HOLDS] = "the successor",       [CLAIM_REVERSED] = "the old technique",
        [CLAIM_NO_DIFFERENCE] = "either",      [CLAIM_DOES_NOT_HOLD] = "",
        [CLAIM_INCONCLUSIVE] = "inconclusive",
    };
    static const char *const sizes[] = {
        [MAGNITUDE_NONE] = "",
        [MAGNITUDE_AS_PUBLISHED] = "; as large as published",
        [MAGNITUDE_SMALLER] = "; smaller than published",
        [MAGNITUDE_LARGER] = "; larger than published",
        [MAGNITUDE_UNCLEAR] = "; size unclear",
    };

    return (TableCell){
        arena_printf(arena, "%s%s",
                     (claim->successor ? choices : claim_verdict_names)[judgement->verdict],
                     isnan(judgement->measured.value) ? "" : sizes[judgement->magnitude]),
        judgement->note ? arena_printf(arena, "(%s)", judgement->note) : NULL,
        tones[judgement->verdict]};
}

/* In the scenario's words, what one side of a ratio has that the other has not. */
static const char *side_label(Arena *arena, const Outline *outline, const cJSON *own,
                              const cJSON *other)
{
    const cJSON *value = NULL;
    Names words = {0};

    cJSON_ArrayForEach (value, own) {
        if (!cJSON_Compare(value, json_get(other, value->string), true))
            names_append(arena, &words, outline_value_label(arena, outline, value->string, value));
    }
    return names_join(arena, words, ", ");
}

static void add_leading_cells(Table *table, const JudgedClaim *judged, bool brief)
{
    Arena *arena = table->arena;
    const Claim *claim = judged->claim;
    const Outline *outline = &judged->scenario->outline;

    if (brief)
        table_text(table, full_id(arena, judged));
    else if (claim->successor)
        table_text(table, outline->title);
    else
        table_cell(table,
                   (TableCell){claim->text,
                               claim->source ? arena_printf(arena, "(%s)", claim->source) : NULL,
                               TONE_PLAIN});

    if (claim->successor) {
        table_text(table, side_label(arena, outline, claim->slower, claim->faster));
        table_text(table, side_label(arena, outline, claim->faster, claim->slower));
    } else {
        table_cell(table, published_cell(arena, claim));
    }
}

Table claims_table(Arena *arena, const JudgedClaims *claims, ClaimList list, bool brief)
{
    const int run_count = claims->gathered->runs.count;
    const bool successors = list == LIST_SUCCESSORS;
    Table table = {
        .arena = arena, .caption = brief ? claim_list_titles[list] : NULL, .prose = !brief};

    table_column(&table, successors ? "Scene" : "Claim", ALIGN_LEFT);
    table_column(&table, successors ? "Old technique" : "Published",
                 successors ? ALIGN_LEFT : ALIGN_RIGHT);
    if (successors)
        table_column(&table, "Successor", ALIGN_LEFT);
    for (int run = 0; run < run_count; run++) {
        table_column(&table, claims->gathered->run_names[run], ALIGN_RIGHT);
        table_column(&table, successors ? "The faster" : "Verdict", ALIGN_LEFT);
    }

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        if (list_of(judged->claim) != list)
            continue;

        add_leading_cells(&table, judged, brief);
        FOR_EACH (const Judgement, judgement, judged->judgements, run_count) {
            table_cell(&table, measured_cell(arena, judged->claim, judgement));
            table_cell(&table, verdict_cell(arena, judged->claim, judgement));
        }
    }
    return table;
}

/* "3 hold, 1 is reversed". `words` has the form for one and the form for several. */
static void add_tally(Arena *arena, Names *sentences, const char *lead, const int *counts,
                      const char *const (*words)[2], int kinds)
{
    Names parts = {0};
    int total = 0;

    for (int kind = 0; kind < kinds; kind++) {
        if (counts[kind] > 0 && words[kind][0]) {
            names_append(arena, &parts,
                         arena_printf(arena, "%d %s", counts[kind], words[kind][counts[kind] > 1]));
            total += counts[kind];
        }
    }
    if (total > 0)
        names_append(
            arena, sentences,
            arena_printf(arena, "%s (%d), %s.", lead, total, names_join(arena, parts, ", ")));
}

const char *claims_summary(Arena *arena, const JudgedClaims *claims, int run)
{
    static const char *const verdicts[][2] = {{"holds", "hold"},
                                              {"is reversed", "are reversed"},
                                              {"shows no difference", "show no difference"},
                                              {"does not hold", "do not hold"},
                                              {"is inconclusive", "are inconclusive"}};
    static const char *const sizes[][2] = {{NULL, NULL},
                                           {"is reproduced", "are reproduced"},
                                           {"is smaller here", "are smaller here"},
                                           {"is larger here", "are larger here"},
                                           {"is unclear", "are unclear"}};
    int verdict_counts[2][COUNT_OF(verdicts)] = {0};
    int size_counts[COUNT_OF(sizes)] = {0};
    Names sentences = {0};

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        verdict_counts[judged->claim->origin][judged->judgements[run].verdict]++;
        size_counts[judged->judgements[run].magnitude] += judged->claim->origin == ORIGIN_PAPER;
    }

    add_tally(arena, &sentences, "Of the papers' claims", verdict_counts[ORIGIN_PAPER], verdicts,
              COUNT_OF(verdicts));
    add_tally(arena, &sentences, "Of their published sizes of effect", size_counts, sizes,
              COUNT_OF(sizes));
    add_tally(arena, &sentences, "Of the claims that are ours", verdict_counts[ORIGIN_OURS],
              verdicts, COUNT_OF(verdicts));
    return arena_printf(arena, "On %s: %s", claims->gathered->run_names[run],
                        names_join(arena, sentences, " "));
}

static bool is_drawn(const JudgedClaim *judged, int run_count)
{
    bool measured = false;

    for (int run = 0; run < run_count; run++)
        measured |= isfinite(judged->judgements[run].measured.value);
    return measured && judged->claim->kind == CLAIM_RATIO;
}

static void add_judgement(Graph *graph, Series *series, const Judgement *judgement)
{
    graph_add_point(graph, series, graph->tick_count, judgement->measured);
    if (judgement->note && isfinite(judgement->measured.value))
        graph_flag_last_point(graph, series, "decides nothing; see the table");
}

Graph claims_graph(Arena *arena, const JudgedClaims *claims)
{
    static const Look published_look = {1, 3, LOOK_NONE, true};
    const Runs runs = claims->gathered->runs;
    Graph graph = {
        .arena = arena,
        .kind = GRAPH_DOTS,
        .name = "all_claims",
        .title = "Claims: measured beside published",
        .subtitle = results_hardware(arena, runs, claims->gathered->run_names),
        .y_label = "Ratio; above 1 agrees (shaded: no difference)",
        .y_log = true,
        .band = RATIO_MARGIN,
    };

    for (int run = 0; run < runs.count; run++) {
        const Look look = {run ? run + 1 : 0, run, LOOK_NONE, false};
        graph_add_series(&graph, claims->gathered->run_names[run], look);
        graph_add_legend(&graph, claims->gathered->run_names[run], look);
    }
    Series *published = graph_add_series(&graph, "published", published_look);

    for (ClaimList list = 0; list < LIST_COUNT; list++) {
        FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
            const double figure = judged->claim->published > 0 ? judged->claim->published : NAN;
            if (list_of(judged->claim) != list || !is_drawn(judged, runs.count))
                continue;

            for (int run = 0; run < runs.count; run++)
                add_judgement(&graph, &graph.series[run], &judged->judgements[run]);
            graph_add_point(&graph, published, graph.tick_count,
                            (Estimate){figure, figure, figure});
            graph_add_tick(&graph, graph.tick_count,
                           arena_printf(arena, "%s%s", full_id(arena, judged),
                                        list == LIST_PAPERS ? "" : " (ours)"));
        }
    }

    if (published->point_count > 0)
        graph_add_legend(&graph, "Published", published_look);
    return graph;
}

static void write_claim(Arena *arena, cJSON *json, const JudgedClaim *judged, int run)
{
    const Claim *claim = judged->claim;
    const Judgement *judgement = &judged->judgements[run];

    json_add_text(json, "id", full_id(arena, judged));
    json_add_text(json, "source", claim->source ? claim->source : "");
    json_add_figure(json, "published", claim->published);
    json_add_figure(json, "measured", judgement->measured.value);
    json_add_figure(json, "low", judgement->measured.low);
    json_add_figure(json, "high", judgement->measured.high);
    json_add_text(json, "verdict", claim_verdict_names[judgement->verdict]);
    if (judgement->magnitude == MAGNITUDE_NONE)
        cJSON_AddNullToObject(json, "magnitude");
    json_add_text(json, "magnitude", magnitude_names[judgement->magnitude]);
    json_add_text(json, "origin", origin_names[claim->origin]);
    json_add_number(json, "processes", judgement->processes);
    json_add_text(json, "note", judgement->note);
    json_add_text(json, "text", claim->text);
    json_add_text(json, "kind", claim->kind == CLAIM_RATIO ? "ratio" : shape_names[claim->kind]);
    json_add_text(json, "published_on", claim->published_on);
    json_add_text(json, "scenario", judged->scenario->outline.name);
    json_add_text(json, "run", judged->scenario->parts[run].name);
    json_add_text(json, "renderer", judged->scenario->parts[run].run->environment.renderer);
}

cJSON *claims_to_json(Arena *arena, const JudgedClaims *claims)
{
    cJSON *root = json_object(arena);
    cJSON *list = json_add_array(root, "claims");

    for (int run = 0; run < claims->gathered->runs.count; run++) {
        for (int i = 0; i < claims->count; i++)
            write_claim(arena, json_add_object(list, NULL), &claims->items[i], run);
    }
    return root;
}
