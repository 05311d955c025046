#include "harness/report/terminal_report.h"

#include "harness/report/claims.h"
#include "harness/report/tables.h"

#include <stdio.h>

void report_print(Arena *arena, const Chapters *chapters)
{
    for (int i = 0; i < chapters->runs.count; i++) {
        const Environment *environment = &chapters->runs.items[i]->environment;
        printf("%s%s on %s; %s. ± is the 95%% interval.\n\n",
               escaped(arena, MARKUP_TERMINAL, environment->renderer),
               environment->software ? ", a software renderer," : "",
               escaped(arena, MARKUP_TERMINAL, environment->cpu),
               environment->timer_passed ? "timer queries" : "wall clock");
    }

    for (int i = 0; i < chapters->count; i++) {
        const Tables tables = chapter_tables(arena, &chapters->items[i]);
        const Names departures = chapter_departures(arena, &chapters->items[i]);
        const Table failures = chapter_failures(arena, &chapters->items[i]);

        for (int d = 0; d < departures.count; d++)
            puts(escaped(arena, MARKUP_TERMINAL, departures.items[d]));
        for (int t = 0; t < tables.count; t++)
            table_print(&tables.items[t]);
        if (failures.cell_count > 0)
            table_print(&failures);
    }

    const JudgedClaims claims = claims_judge(arena, chapters);
    if (claims.count > 0) {
        const Table table = claims_table(arena, &claims, true);
        table_print(&table);
    }
}
