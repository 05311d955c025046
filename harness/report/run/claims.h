/* Every claim of a report, judged on every run. */
#ifndef HARNESS_REPORT_RUN_CLAIMS_H
#define HARNESS_REPORT_RUN_CLAIMS_H

#include "harness/io/table.h"
#include "harness/report/formats/graph.h"
#include "harness/report/run/differences.h"
#include "harness/report/run/verdict.h"

typedef struct JudgedClaim {
    const ScenarioResults *scenario;
    const Claim *claim;
    ClaimJudgement *judgements; /* one for each run */
    Differences *differences;   /* likewise */
} JudgedClaim;

typedef struct JudgedClaims {
    const GatheredResults *gathered;
    JudgedClaim *items;
    int count;
} JudgedClaims;

JudgedClaims claims_judge(Arena *arena, const GatheredResults *gathered);

/* The claims are shown in three lists. */
typedef enum ClaimList {
    LIST_PAPERS,
    LIST_OURS,
    LIST_SUCCESSORS,
    LIST_COUNT,
} ClaimList;

extern const char *const claim_list_titles[];

/* It has no cells if the list is empty. For a terminal, `brief` puts a claim's label in place of
 * its sentence, and says what it divides only if that is not the frame time. */
Table claims_table(Arena *arena, const JudgedClaims *claims, ClaimList list, bool brief);

/* A few words for it. */
const char *claim_label(Arena *arena, const JudgedClaim *judged);

/* What its ratio divides, with the two figures: "frame time, 10.3 over 9.90 ms". */
const char *claim_quotient(Arena *arena, const JudgedClaim *judged, int run);

/* Two sentences on one run: how the papers' claims have fared, and their published sizes. Without
 * any of the papers', it speaks of the scenarios' own. */
const char *claims_summary(Arena *arena, const JudgedClaims *claims, int run);

/* A sentence that names the cards behind the published ratios, after a space; or "". */
const char *claims_cards(Arena *arena, const JudgedClaims *claims);

/* Every ratio claim, published beside measured. */
Graph claims_graph(Arena *arena, const JudgedClaims *claims);

/* The content of claims.json. */
cJSON *claims_to_json(Arena *arena, const JudgedClaims *claims);

#endif
