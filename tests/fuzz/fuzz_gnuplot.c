/* Whatever text a graph holds, its script is the same outside its strings, and the strings hold
 * nothing that gnuplot acts on. */
#include "tests/fuzz/fuzz.h"

#include "harness/report/formats/graph.h"

#include <ctype.h>

/* The script's words, without its strings and without the numbers and signs of its layout. */
static const char *skeleton(Arena *arena, const char *text, GraphKind kind)
{
    Graph graph = {arena, kind, "name", text, text, text, "A label whose lines are labels"};
    Text script = {0};
    Text words = {0};
    bool quoted = false;

    graph_add_point(&graph, graph_add_series(&graph, text, (Look){0}), 0, (Estimate){2, 1, 3});
    graph_add_tick(&graph, 0, text);
    graph_add_legend(&graph, text, (Look){0});
    *ARENA_PUSH(arena, graph.marks, graph.mark_count) = (Mark){{0, text}, false};
    graph_write_script(&script, &graph, &(FigureStyle){.for_print = true});
    graph_write_data(&script, &graph);

    for (const char *at = text_finish(&script, arena); *at; at++) {
        if (*at == '#' && !quoted)
            at += strcspn(at, "\n");
        if (quoted && (strchr("`@$\n\r", *at) ||
                       (*at == '\\' && at[1] != 'n' && strspn(at + 1, "01234567") < 3)))
            abort();

        quoted ^= *at == '"';
        if (!quoted && !isdigit((unsigned char)*at) && *at != '-')
            text_add_char(&words, *at);
    }
    return text_finish(&words, arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};

    for (GraphKind kind = GRAPH_LINES; kind <= GRAPH_DOTS; kind++) {
        if (!text_equal(skeleton(&arena, terminated(&arena, data, size), kind),
                        skeleton(&arena, "plain", kind)))
            abort();
    }
    arena_free(&arena);
    return 0;
}
