#include "harness/report/formats/page.h"

#include "base/embedded.h"

#include <string.h>

static const char *html(const Page *page, const char *text)
{
    return escaped(page->arena, MARKUP_XML, text);
}

/* At the start of a line, a few more characters have a meaning. */
static const char *markdown(const Page *page, const char *text)
{
    const char *line = escaped(page->arena, MARKUP_MARKDOWN, text + strspn(text, " \t\n"));
    const int digits = (int)strspn(line, "0123456789");
    const bool starts_list = line[digits] && strchr(digits ? ".)" : "-+=", line[digits]);

    return starts_list ? arena_printf(page->arena, "%.*s\\%s", digits, line, line + digits) : line;
}

Page page_begin(Arena *arena, const char *folder, const char *title)
{
    Page page = {.arena = arena, .folder = folder};

    text_printf(&page.html,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<title>%s</title>\n<style>\n%s</style>\n</head>\n<body>\n<main>\n<h1>%s</h1>\n",
                html(&page, title), embedded_text("scripts", "report.css"), html(&page, title));
    text_printf(&page.markdown, "# %s\n\n", markdown(&page, title));
    return page;
}

void page_section(Page *page, const char *name, const char *heading)
{
    text_printf(&page->html, "<h2 id=\"%s\">%s</h2>\n", file_name_for(page->arena, name),
                html(page, heading));
    text_printf(&page->markdown, "## %s\n\n", markdown(page, heading));
}

void page_contents(Page *page, Names names, Names headings)
{
    text_add(&page->html, "<nav><ul>\n");
    for (int i = 0; i < names.count; i++)
        text_printf(&page->html, "<li><a href=\"#%s\">%s</a></li>\n",
                    file_name_for(page->arena, names.items[i]), html(page, headings.items[i]));
    text_add(&page->html, "</ul></nav>\n");
}

void page_subheading(Page *page, const char *heading)
{
    text_printf(&page->html, "<h3>%s</h3>\n", html(page, heading));
    text_printf(&page->markdown, "### %s\n\n", markdown(page, heading));
}

void page_paragraph(Page *page, const char *text)
{
    text_printf(&page->html, "<p>%s</p>\n", html(page, text));
    text_printf(&page->markdown, "%s\n\n", markdown(page, text));
}

void page_warning(Page *page, const char *text)
{
    text_printf(&page->html, "<p class=\"warning\">%s</p>\n", html(page, text));
    text_printf(&page->markdown, "> %s\n\n", markdown(page, text));
}

void page_list(Page *page, Names items)
{
    text_add(&page->html, "<ul>\n");
    for (int i = 0; i < items.count; i++) {
        text_printf(&page->html, "<li>%s</li>\n", html(page, items.items[i]));
        text_printf(&page->markdown, "- %s\n", markdown(page, items.items[i]));
    }
    text_add(&page->html, "</ul>\n");
    text_add_char(&page->markdown, '\n');
}

void page_table(Page *page, const Table *table)
{
    if (table->cell_count == 0)
        return;
    table_render(&page->html, table, MARKUP_XML);
    table_render(&page->markdown, table, MARKUP_MARKDOWN);
}

void page_folded_table(Page *page, const Table *table)
{
    Table bare = *table;

    bare.caption = NULL;
    text_printf(&page->html, "<details>\n<summary>%s</summary>\n", html(page, table->caption));
    table_render(&page->html, &bare, MARKUP_XML);
    text_add(&page->html, "</details>\n");
    table_render(&page->markdown, table, MARKUP_MARKDOWN);
}

static void add_base64(Text *out, Bytes bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    for (size_t at = 0; at < bytes.size; at += 3) {
        const size_t count = bytes.size - at < 3 ? bytes.size - at : 3;
        char quad[] = "====";
        uint32_t bits = 0;

        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)(unsigned char)bytes.data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            quad[i] = digits[bits >> (18 - 6 * i) & 63];
        text_add_bytes(out, quad, 4);
    }
}

/* gnuplot opens a group for each change of style, and leaves most of them empty. */
static Bytes without_empty_groups(Arena *arena, Bytes svg)
{
    static const char closing[] = "</g>\n";
    Text kept = {0};

    for (const char *line = svg.data; line && *line;) {
        const char *next = strchrnul(line, '\n');

        next += *next == '\n';
        if (text_starts_with(line, "<g fill=") && !memchr(line, '/', (size_t)(next - line)) &&
            text_starts_with(next, closing))
            next += strlen(closing);
        else
            text_add_bytes(&kept, line, (size_t)(next - line));
        line = next;
    }

    svg.size = kept.length;
    svg.data = text_finish(&kept, arena);
    return svg;
}

static void add_image(Page *page, Figure figure)
{
    const char *subfolder = path_base(path_folder(page->arena, figure.path));
    Arena scratch = {0};
    const Bytes bytes = file_read(&scratch, figure.path, 64 * MEBIBYTE, IGNORE_PROBLEMS);
    const bool is_svg = path_has_ending(figure.path, ".svg");

    text_printf(&page->html, "<img alt=\"%s\" src=\"data:image/%s;base64,",
                html(page, figure.caption), is_svg ? "svg+xml" : "png");
    add_base64(&page->html, is_svg ? without_empty_groups(&scratch, bytes) : bytes);
    text_add(&page->html, "\">");
    text_printf(&page->markdown, "![%s](%s/%s)\n\n", markdown(page, figure.caption), subfolder,
                path_base(figure.path));

    arena_free(&scratch);
}

void page_frames(Page *page, const Figure *frames, int count)
{
    text_add(&page->html, "<div class=\"frames\">\n");
    for (int i = 0; i < count; i++) {
        text_add(&page->html, "<figure>");
        add_image(page, frames[i]);
        text_printf(&page->html, "<figcaption>%s</figcaption></figure>\n",
                    html(page, frames[i].caption));
    }
    text_add(&page->html, "</div>\n");
}

void page_graph(Page *page, Figure graph)
{
    text_add(&page->html, "<div class=\"graph\">");
    add_image(page, graph);
    text_add(&page->html, "</div>\n");
}

bool page_save(Page *page, Problems *problems)
{
    text_add(&page->html, "</main>\n</body>\n</html>\n");

    const bool html_saved =
        file_write_text(path_join(page->arena, page->folder, "index.html"), &page->html, problems);
    return file_write_text(path_join(page->arena, page->folder, "report.md"), &page->markdown,
                           problems) &&
           html_saved;
}
