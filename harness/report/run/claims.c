#include "harness/report/run/claims.h"

#include "harness/report/run/quantity.h"
#include "harness/report/run/tables.h"

#include <math.h>

/* A claim's sentence may name a size that the command line has replaced. */
static ClaimJudgement judge_part(Arena *arena, const JudgedClaim *judged, const Part *part)
{
    ClaimJudgement judgement = claim_judge(arena, &judged->scenario->outline, judged->claim, part);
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
                arena_alloc(arena, scenario->part_count, sizeof(ClaimJudgement)),
                arena_alloc(arena, scenario->part_count, sizeof(Differences))};

            for (int run = 0; run < scenario->part_count; run++) {
                judged.judgements[run] = judge_part(arena, &judged, &scenario->parts[run]);
                judged.differences[run] =
                    claim_differences(arena, &scenario->outline, judged.claim,
                                      &scenario->parts[run], judged.judgements[run].measured.value);
            }
            *ARENA_PUSH(arena, claims.items, claims.count) = judged;
        }
    }
    return claims;
}

static const char *full_id(Arena *arena, const JudgedClaim *judged)
{
    return arena_printf(arena, "%s/%s", judged->scenario->outline.name, judged->claim->id);
}

const char *claim_label(Arena *arena, const JudgedClaim *judged)
{
    return judged->claim->label ? judged->claim->label : full_id(arena, judged);
}

static const char *claim_divides(Arena *arena, const JudgedClaim *judged)
{
    return quantity_words(arena, judged->scenario, judged->claim->value).what;
}

const char *claim_quotient(Arena *arena, const JudgedClaim *judged, int run)
{
    const QuantityWords words = quantity_words(arena, judged->scenario, judged->claim->value);
    const double *costs = judged->judgements[run].costs;

    if (!judged->differences[run].sentence)
        return words.what;
    return arena_printf(arena, "%s, %s over %s%s", words.what, format_figure(arena, costs[0]),
                        format_figure(arena, costs[1]), words.unit);
}

static TableCell published_cell(Arena *arena, const Claim *claim)
{
    if (isnan(claim->published))
        return (TableCell){"no figure", .tone = TONE_QUIET};
    return (TableCell){
        arena_printf(arena, "%.3g×", claim->published),
        claim->published_on ? arena_printf(arena, "(%s)", claim->published_on) : NULL, TONE_PLAIN};
}

static TableCell measured_cell(Arena *arena, const Claim *claim, const ClaimJudgement *judgement)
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

const char *const claim_list_titles[] = {"What the papers claim", "Claims that no paper makes",
                                         "What would one use today?"};

static ClaimList list_of(const Claim *claim)
{
    return claim->successor                ? LIST_SUCCESSORS
           : claim->origin == ORIGIN_PAPER ? LIST_PAPERS
                                           : LIST_OURS;
}

static const char *verdict_phrase(const ClaimJudgement *judgement)
{
    static const char *const holding[] = {
        [MAGNITUDE_NONE] = "holds",
        [MAGNITUDE_AS_PUBLISHED] = "holds as published",
        [MAGNITUDE_SMALLER] = "holds, but smaller than published",
        [MAGNITUDE_LARGER] = "holds, and larger than published",
        [MAGNITUDE_UNCLEAR] = "holds",
    };
    static const char *const others[] = {
        [CLAIM_REVERSED] = "reversed",
        [CLAIM_NO_DIFFERENCE] = "no difference",
        [CLAIM_DOES_NOT_HOLD] = "does not hold",
        [CLAIM_INCONCLUSIVE] = "inconclusive",
    };

    return judgement->verdict == CLAIM_HOLDS ? holding[judgement->magnitude]
                                             : others[judgement->verdict];
}

static TableCell verdict_cell(Arena *arena, const Claim *claim, const ClaimJudgement *judgement)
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
    const char *remark = judgement->note ? judgement->note : judgement->caveat;

    if (judgement->note && judgement->caveat)
        remark = arena_printf(arena, "%s; %s", judgement->note, judgement->caveat);
    return (TableCell){claim->successor ? choices[judgement->verdict] : verdict_phrase(judgement),
                       remark ? arena_printf(arena, "(%s)", remark) : NULL,
                       tones[judgement->verdict]};
}

static TableCell without_detail(TableCell cell)
{
    cell.detail = NULL;
    return cell;
}

/* With several runs, each one's differences stand in the scenario's section. */
static const char *small_print(Arena *arena, const JudgedClaim *judged)
{
    Names parts = {0};

    if (judged->claim->source)
        names_printf(arena, &parts, "(%s)", judged->claim->source);
    if (judged->scenario->part_count == 1 && judged->differences->sentence)
        names_append(arena, &parts, judged->differences->sentence);
    return parts.count ? names_join(arena, parts, " ") : NULL;
}

static void add_leading_cells(Table *table, const JudgedClaim *judged, bool brief)
{
    Arena *arena = table->arena;
    const Claim *claim = judged->claim;
    const Outline *outline = &judged->scenario->outline;
    const char *link = table_name(arena, judged->scenario, claim->value);
    const char *divides = brief && claim->value.kind != QUANTITY_FRAME_MS
                              ? arena_printf(arena, "(%s)", claim_divides(arena, judged))
                              : NULL;

    if (claim->successor)
        table_cell(table, (TableCell){outline->title, divides, .link = link});
    else if (brief)
        table_cell(table, (TableCell){claim_label(arena, judged), divides});
    else
        table_cell(table, (TableCell){claim->text, small_print(arena, judged), .link = link});

    if (claim->successor) {
        table_text(table, side_label(arena, outline, claim->slower, claim->faster));
        table_text(table, side_label(arena, outline, claim->faster, claim->slower));
    } else {
        const TableCell published = published_cell(arena, claim);
        table_cell(table, brief ? without_detail(published) : published);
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
        const char *name = claims->gathered->run_names[run];
        const char *verdict = successors ? "The faster" : "Verdict";

        table_column(&table, run_count > 1 ? name : "Measured", ALIGN_RIGHT);
        table_column(&table,
                     run_count > 1 ? arena_printf(arena, "%s on %s", verdict, name) : verdict,
                     ALIGN_LEFT);
    }

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        if (list_of(judged->claim) != list)
            continue;

        add_leading_cells(&table, judged, brief);
        FOR_EACH (const ClaimJudgement, judgement, judged->judgements, run_count) {
            TableCell measured = measured_cell(arena, judged->claim, judgement);

            if (!brief && isfinite(judgement->measured.value))
                measured.detail = arena_printf(
                    arena, "%s of %s", measured.detail ? measured.detail : "",
                    claim_quotient(arena, judged, (int)(judgement - judged->judgements)));
            table_cell(&table, measured);
            table_cell(&table, verdict_cell(arena, judged->claim, judgement));
        }
    }
    return table;
}

static bool is_drawn(const JudgedClaim *judged, int run_count)
{
    bool measured = false;

    for (int run = 0; run < run_count; run++)
        measured |= isfinite(judged->judgements[run].measured.value);
    return measured && judged->claim->kind == CLAIM_RATIO;
}

static void add_judgement(Graph *graph, Series *series, const ClaimJudgement *judgement)
{
    graph_add_point(graph, series, graph->tick_count, judgement->measured);
    if (judgement->note && isfinite(judgement->measured.value))
        graph_flag_last_point(graph, series, "decides nothing; see the table");
}

const char *claims_cards(Arena *arena, const JudgedClaims *claims)
{
    Names cards = {0};

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        if (judged->claim->published_on && !isnan(judged->claim->published))
            names_add(arena, &cards, judged->claim->published_on);
    }
    return cards.count > 0 ? arena_printf(arena, " Published ratios are from: %s.",
                                          names_join(arena, cards, ", "))
                           : "";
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
        .y_label = "Ratio; above 1 agrees with the claim (shaded: no difference)",
        .key = arena_printf(arena, "%s%s", WHISKERS_KEY, claims_cards(arena, claims)),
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
                           arena_printf(arena, "%s%s", claim_label(arena, judged),
                                        list == LIST_PAPERS ? "" : " (ours)"));
        }
    }

    if (published->point_count > 0)
        graph_add_legend(&graph, "Published", published_look);
    return graph;
}

static void write_differences(cJSON *json, const Differences *differences,
                              const ClaimJudgement *judgement)
{
    if (!differences->sentence)
        return;

    json_add_figure(json, "slower_cost", judgement->costs[0]);
    json_add_figure(json, "faster_cost", judgement->costs[1]);
    json_add_text(json, "why", differences->sentence);

    cJSON *list = json_add_array(json, "differences");
    FOR_EACH (const Difference, difference, differences->items, differences->count) {
        cJSON *item = json_add_object(list, NULL);

        json_add_text(item, "value", difference->key);
        json_add_number(item, "slower", difference->values[0]);
        json_add_number(item, "faster", difference->values[1]);
    }
}

static void write_claim(Arena *arena, cJSON *json, const JudgedClaim *judged, int run)
{
    const Claim *claim = judged->claim;
    const ClaimJudgement *judgement = &judged->judgements[run];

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
    json_add_text(json, "caveat", judgement->caveat);
    json_add_text(json, "text", claim->text);
    json_add_text(json, "label", claim->label);
    json_add_text(json, "value", claim->value.name);
    json_add_text(json, "divides", claim_divides(arena, judged));
    write_differences(json, &judged->differences[run], judgement);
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
