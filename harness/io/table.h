/* A table of plain text, and its rendering for each kind of output. */
#ifndef HARNESS_IO_TABLE_H
#define HARNESS_IO_TABLE_H

#include "harness/io/escape.h"

typedef enum Tone {
    TONE_PLAIN,
    TONE_GOOD,
    TONE_BAD,
    TONE_UNSURE,
    TONE_QUIET,
} Tone;

typedef struct TableCell {
    const char *text;
    const char *detail; /* optional, in small print: an interval, say */
    Tone tone;
    const char *link; /* optional: the name of a table on the same page */
} TableCell;

typedef enum Align {
    ALIGN_LEFT,
    ALIGN_RIGHT,
} Align;

typedef struct TableColumn {
    const char *heading;
    Align align;
} TableColumn;

/* Start with only `arena` set. Add all the columns, then the cells row by row. The table keeps
 * the strings that it is given and does not copy them. */
typedef struct Table {
    Arena *arena;
    const char *caption; /* optional */
    bool prose;          /* its first column holds sentences */
    TableColumn *columns;
    int column_count;
    TableCell *cells;
    int cell_count;
    const char *name; /* optional, for links */
} Table;

void table_column(Table *table, const char *heading, Align align);
void table_cell(Table *table, TableCell cell);
void table_text(Table *table, const char *text);

int table_row_count(const Table *table);

/* A cell with its detail, escaped. Row -1 is the headings. */
const char *table_cell_line(const Table *table, int row, int column, Markup markup);

/* As MARKUP_XML (HTML) or MARKUP_MARKDOWN. */
void table_render(Text *out, const Table *table, Markup markup);

typedef struct FittedColumn {
    int index;
    int width; /* in characters */
} FittedColumn;

typedef struct TablePiece {
    FittedColumn *columns;
    int count;
} TablePiece;

typedef struct TablePieces {
    TablePiece *items;
    int count;
} TablePieces;

/* For lines of at most so many columns. Headings wrap first, and then text. If that is not enough,
 * the table is split, and each piece repeats the leading columns of text. */
TablePieces table_split(const Table *table, int columns);

/* As text, in those pieces. */
void table_fit(Text *out, const Table *table, int columns, bool color);

/* The same on stdout, in colour if that is a terminal and NO_COLOR is not set. */
void table_print(const Table *table);

/* Leaves out a table without rows. Returns whether it has printed. */
bool table_print_if_filled(Table table);

/* Three significant digits or all the whole ones, and never an exponent for everyday sizes. */
char *format_figure(Arena *arena, double value);

/* "+4.2%" for a ratio of 1.042. What rounds to nothing has no sign. */
char *format_change(Arena *arena, double ratio);

#endif
