/* Every claim of a report, judged on every run. */
#ifndef HARNESS_REPORT_CLAIMS_H
#define HARNESS_REPORT_CLAIMS_H

#include "harness/io/table.h"
#include "harness/report/verdict.h"

typedef struct JudgedClaim {
    const Chapter *chapter;
    const Claim *claim;
    Judgement *judgements; /* one for each run */
} JudgedClaim;

typedef struct JudgedClaims {
    const Chapters *chapters;
    JudgedClaim *items;
    int count;
} JudgedClaims;

JudgedClaims claims_judge(Arena *arena, const Chapters *chapters);

/* For a terminal, `brief` puts a claim's id in place of its sentence and its source. */
Table claims_table(Arena *arena, const JudgedClaims *claims, bool brief);

/* "12 hold, 3 reversed, ..." for one run. */
const char *claims_summary(Arena *arena, const JudgedClaims *claims, int run);

/* The content of claims.json. */
cJSON *claims_to_json(Arena *arena, const JudgedClaims *claims);

#endif
