/* A document that is written once and comes out twice: as one self-contained HTML page without
 * scripts, and as Markdown. All text is plain, and is escaped here. */
#ifndef HARNESS_REPORT_FORMATS_PAGE_H
#define HARNESS_REPORT_FORMATS_PAGE_H

#include "harness/io/file.h"
#include "harness/io/table.h"

typedef struct Page {
    Arena *arena;
    const char *folder;
    Text html;
    Text markdown;
} Page;

Page page_begin(Arena *arena, const char *folder, const char *title);

/* A section can be linked to by its name. */
void page_section(Page *page, const char *name, const char *heading);
void page_contents(Page *page, Names names, Names headings);
void page_subheading(Page *page, const char *heading);

void page_paragraph(Page *page, const char *text);
void page_warning(Page *page, const char *text);
void page_list(Page *page, Names items);
/* A table without rows is left out. */
void page_table(Page *page, const Table *table);

/* In HTML only its caption shows, until that is clicked. */
void page_folded_table(Page *page, const Table *table);

/* A PNG or SVG file in a subfolder of the page's. The HTML holds a copy of it. */
typedef struct Figure {
    const char *path;
    const char *caption;
} Figure;

void page_frames(Page *page, const Figure *frames, int count);
void page_graph(Page *page, Figure graph);

/* Writes index.html and report.md, and ends the page. */
bool page_save(Page *page, Problems *problems);

#endif
