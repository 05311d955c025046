#include "harness/report/formats/findings.h"
#include "harness/io/terminal.h"

#include <stdio.h>
#include <string.h>

const char *ratio_interval_text(Arena *arena, Estimate ratio)
{
    if (!estimate_has_interval(ratio))
        return ratio.low < ratio.high ? "(no useful interval)" : "(no interval)";
    return arena_printf(arena, "(%.3f–%.3f)", ratio.low, ratio.high);
}

static TestOutcome outcome_of(const Judgement *judgement)
{
    if (judgement->verdict != VERDICT_NONE)
        return judgement->verdict == VERDICT_SLOWER ? TEST_FAILED : TEST_PASSED;
    return judgement_lacks_evidence(judgement) || judgement->reason == REASON_FAILED_BEFORE
               ? TEST_ERROR
               : TEST_SKIPPED;
}

static const char *message_of(Arena *arena, const Judgement *judgement)
{
    const char *outcome = judgement->verdict == VERDICT_NONE ? reasons[judgement->reason].words
                                                             : verdict_names[judgement->verdict];

    return judgement->why
               ? judgement->why
               : arena_printf(arena, "%s: %.3f times the time %s", outcome, judgement->ratio.value,
                              ratio_interval_text(arena, judgement->ratio));
}

Findings findings_of(const Judgements *judgements, const char *title)
{
    Arena *arena = judgements->arena;
    Findings findings = {.arena = arena, .title = title, .json = json_object(arena)};

    FOR_EACH (const Judgement, judgement, judgements->items, judgements->count)
        findings_add_test(&findings, (TestCase){.name = judgement->id,
                                                .outcome = outcome_of(judgement),
                                                .message = message_of(arena, judgement)});
    return findings;
}

void findings_add_table(Findings *findings, Table table)
{
    if (table.cell_count > 0)
        *ARENA_PUSH(findings->arena, findings->tables, findings->table_count) = table;
}

void findings_add_test(Findings *findings, TestCase test)
{
    *ARENA_PUSH(findings->arena, findings->tests, findings->test_count) = test;
}

static void print_text(const Findings *findings)
{
    if (findings->lead) {
        print_paragraph(findings->lead);
        putchar('\n');
    }
    for (int i = 0; i < findings->table_count; i++)
        table_print(&findings->tables[i]);
    print_paragraph(findings->summary);

    if (findings->notes.count > 0)
        putchar('\n');
    for (int i = 0; i < findings->notes.count; i++)
        print_paragraph(findings->notes.items[i]);
}

static void write_markdown(Text *out, const Findings *findings)
{
    Arena *arena = findings->arena;

    text_printf(out, "### %s\n\n", findings->title);
    if (findings->lead)
        text_printf(out, "**%s**\n\n", escaped(arena, MARKUP_MARKDOWN, findings->lead));
    text_printf(out, findings->lead ? "%s\n\n" : "**%s**\n\n",
                escaped(arena, MARKUP_MARKDOWN, findings->summary));
    for (int i = 0; i < findings->table_count; i++)
        table_render(out, &findings->tables[i], MARKUP_MARKDOWN);
    for (int i = 0; i < findings->notes.count; i++)
        text_printf(out, "- %s\n", escaped(arena, MARKUP_MARKDOWN, findings->notes.items[i]));
}

static void write_test(Text *out, Arena *arena, const TestCase *test)
{
    const char *message = escaped(arena, MARKUP_XML, test->message);
    const char *group = arena_printf(arena, "%.*s", (int)strcspn(test->name, "/"), test->name);

    text_printf(out, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">\n      ",
                escaped(arena, MARKUP_XML, group), escaped(arena, MARKUP_XML, test->name),
                test->seconds);

    /* Services differ in whether they show the attribute or the content. */
    if (test->outcome == TEST_FAILED)
        text_printf(out, "<failure message=\"%s\">%s</failure>", message, message);
    else if (test->outcome == TEST_ERROR)
        text_printf(out, "<error message=\"%s\">%s</error>", message, message);
    else if (test->outcome == TEST_SKIPPED)
        text_printf(out, "<skipped>%s</skipped>", message);
    else
        text_printf(out, "<system-out>%s</system-out>", message);
    text_add(out, "\n    </testcase>\n");
}

static void write_junit(Text *out, const Findings *findings)
{
    int counts[TEST_SKIPPED + 1] = {0};
    double seconds = 0;

    for (int i = 0; i < findings->test_count; i++) {
        counts[findings->tests[i].outcome]++;
        seconds += findings->tests[i].seconds;
    }

    const char *totals = arena_printf(
        findings->arena, "name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%.3f\"",
        findings->title, findings->test_count, counts[TEST_FAILED], counts[TEST_ERROR], seconds);

    text_printf(out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite %s "
                "skipped=\"%d\">\n",
                totals, totals, counts[TEST_SKIPPED]);
    for (int i = 0; i < findings->test_count; i++)
        write_test(out, findings->arena, &findings->tests[i]);
    text_add(out, "  </testsuite>\n</testsuites>\n");
}

void findings_write(Text *out, const Findings *findings, TextFormat format)
{
    if (format == FORMAT_JSON)
        json_format(out, findings->json);
    else
        (format == FORMAT_MARKDOWN ? write_markdown : write_junit)(out, findings);
}

void findings_print(const Findings *findings, TextFormat format)
{
    Text out = {0};

    if (format == FORMAT_TEXT)
        print_text(findings);
    else
        findings_write(&out, findings, format);

    fputs(text_string(&out), stdout);
    text_free(&out);
}
