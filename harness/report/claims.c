#include "harness/report/claims.h"

#include <math.h>

/* A claim's sentence may name a size that the command line has replaced. */
static Judgement judge_part(Arena *arena, const JudgedClaim *judged, const Part *part)
{
    Judgement judgement = claim_judge(arena, &judged->chapter->outline, judged->claim, part);
    const char *settings = part_settings(arena, part);

    if (settings && !judgement.note)
        judgement.note = arena_printf(arena, "with %s", settings);
    return judgement;
}

JudgedClaims claims_judge(Arena *arena, const Chapters *chapters)
{
    JudgedClaims claims = {.chapters = chapters};

    for (int c = 0; c < chapters->count; c++) {
        const Chapter *chapter = &chapters->items[c];

        for (int i = 0; i < chapter->outline.claim_count; i++) {
            const JudgedClaim judged = {chapter, &chapter->outline.claims[i],
                                        arena_alloc(arena, chapter->part_count, sizeof(Judgement))};

            for (int run = 0; run < chapter->part_count; run++)
                judged.judgements[run] = judge_part(arena, &judged, &chapter->parts[run]);
            *ARENA_PUSH(arena, claims.items, claims.count) = judged;
        }
    }
    return claims;
}

static const char *full_id(Arena *arena, const JudgedClaim *judged)
{
    return arena_printf(arena, "%s/%s", judged->chapter->outline.name, judged->claim->id);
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
        ratio.low < ratio.high ? arena_printf(arena, "(%s–%s)", format_figure(arena, ratio.low),
                                              format_figure(arena, ratio.high))
                               : NULL,
        TONE_PLAIN};
}

Table claims_table(Arena *arena, const JudgedClaims *claims, bool brief)
{
    static const Tone tones[] = {
        [CLAIM_HOLDS] = TONE_GOOD,           [CLAIM_REVERSED] = TONE_BAD,
        [CLAIM_NO_DIFFERENCE] = TONE_UNSURE, [CLAIM_DOES_NOT_HOLD] = TONE_BAD,
        [CLAIM_INCONCLUSIVE] = TONE_QUIET,
    };
    const int run_count = claims->chapters->runs.count;
    Table table = {.arena = arena, .prose = !brief};

    table_column(&table, "Claim", ALIGN_LEFT);
    table_column(&table, "Published", ALIGN_RIGHT);
    for (int run = 0; run < run_count; run++) {
        table_column(&table, claims->chapters->run_names[run], ALIGN_RIGHT);
        table_column(&table, "Verdict", ALIGN_LEFT);
    }

    FOR_EACH (const JudgedClaim, judged, claims->items, claims->count) {
        const Claim *claim = judged->claim;

        if (brief)
            table_text(&table, full_id(arena, judged));
        else
            table_cell(
                &table,
                (TableCell){claim->text,
                            claim->source ? arena_printf(arena, "(%s)", claim->source) : NULL,
                            TONE_PLAIN});
        table_cell(&table, published_cell(arena, claim));

        FOR_EACH (const Judgement, judgement, judged->judgements, run_count) {
            table_cell(&table, measured_cell(arena, claim, judgement));
            table_cell(
                &table,
                (TableCell){claim_verdict_names[judgement->verdict],
                            judgement->note ? arena_printf(arena, "(%s)", judgement->note) : NULL,
                            tones[judgement->verdict]});
        }
    }
    return table;
}

const char *claims_summary(Arena *arena, const JudgedClaims *claims, int run)
{
    Names counts = {0};

    for (ClaimVerdict verdict = 0; verdict <= CLAIM_INCONCLUSIVE; verdict++) {
        int count = 0;
        for (int i = 0; i < claims->count; i++)
            count += claims->items[i].judgements[run].verdict == verdict;
        if (count > 0)
            names_append(arena, &counts,
                         arena_printf(arena, "%s %d", claim_verdict_names[verdict], count));
    }
    return arena_printf(arena, "On %s: %s.", claims->chapters->run_names[run],
                        names_join(arena, counts, ", "));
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
    json_add_text(json, "note", judgement->note);
    json_add_text(json, "text", claim->text);
    json_add_text(json, "kind", claim->kind == CLAIM_RATIO ? "ratio" : shape_names[claim->kind]);
    json_add_text(json, "published_on", claim->published_on);
    json_add_text(json, "scenario", judged->chapter->outline.name);
    json_add_text(json, "run", judged->chapter->parts[run].name);
    json_add_text(json, "renderer", judged->chapter->parts[run].run->environment.renderer);
}

cJSON *claims_to_json(Arena *arena, const JudgedClaims *claims)
{
    cJSON *root = json_object(arena);
    cJSON *list = json_add_array(root, "claims");

    for (int run = 0; run < claims->chapters->runs.count; run++) {
        for (int i = 0; i < claims->count; i++)
            write_claim(arena, json_add_object(list, NULL), &claims->items[i], run);
    }
    return root;
}
