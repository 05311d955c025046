/* Fits a table to a width, and prints it on a terminal. */
#include "harness/io/table.h"

#include "harness/io/terminal.h"
#include "harness/io/unicode.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    GAP = 2,
    NARROWEST_KEY = 9,
    LONGEST_WORD = 14 /* of a heading; a longer one may be broken */
};

/* The widths that a column would like, from the most needed to the least. */
typedef enum Need {
    NEED_LEAST,
    NEED_CELLS,
    NEED_HEADING,
    NEED_COUNT,
} Need;

typedef struct Column {
    int index;
    int needs[NEED_COUNT];
    int width;
} Column;

static int larger(int first, int second)
{
    return first > second ? first : second;
}

static int smaller(int first, int second)
{
    return first < second ? first : second;
}

static Column measure(const Table *table, int index, int columns)
{
    const char *heading = table_cell_line(table, -1, index, MARKUP_TERMINAL);
    const bool is_text = table->columns[index].align == ALIGN_LEFT;
    int cells = 1;

    for (const char *word = heading; *word; word += strspn(word, " ")) {
        cells = larger(cells, smaller((int)strcspn(word, " "), LONGEST_WORD));
        word += strcspn(word, " ");
    }
    for (int row = 0; row < table_row_count(table); row++)
        cells = larger(cells, utf8_width(table_cell_line(table, row, index, MARKUP_TERMINAL)));

    const int least = smaller(cells, is_text ? columns / 4 : columns / 2 - GAP);
    return (Column){index, {least, cells, larger(cells, utf8_width(heading))}, least};
}

static int total_width(const Column *piece, int count)
{
    int total = 0;

    for (int i = 0; i < count; i++)
        total += GAP + piece[i].width;
    return total;
}

/* Room goes first to the column that needs least of it, so that few are left to wrap. */
static void widen(Column *piece, int count, int spare)
{
    for (Need need = NEED_CELLS; need < NEED_COUNT; need++) {
        while (spare > 0) {
            Column *next = NULL;

            FOR_EACH (Column, column, piece, count) {
                const int lack = column->needs[need] - column->width;
                if (lack > 0 && (!next || lack < next->needs[need] - next->width))
                    next = column;
            }
            if (!next)
                break;

            const int given = smaller(spare, next->needs[need] - next->width);
            next->width += given;
            spare -= given;
        }
    }
}

static const char *color_code(const Table *table, int row, int index)
{
    static const char *const codes[] = {
        [TONE_PLAIN] = "0",   [TONE_GOOD] = "32", [TONE_BAD] = "31",
        [TONE_UNSURE] = "33", [TONE_QUIET] = "2",
    };
    return row < 0 ? "1" : codes[table->cells[row * table->column_count + index].tone];
}

static void add_row(Text *out, const Table *table, int row, const FittedColumn *piece, int count,
                    bool color)
{
    Names *cells = arena_alloc(table->arena, count, sizeof *cells);
    int height = 0;

    for (int i = 0; i < count; i++) {
        cells[i] = terminal_wrap(table->arena,
                                 table_cell_line(table, row, piece[i].index, MARKUP_TERMINAL),
                                 piece[i].width);
        height = larger(height, cells[i].count);
    }

    for (int line = 0; line < height; line++) {
        int blanks = 0;

        for (int i = 0; i < count; i++) {
            const int own = row < 0 ? line - (height - cells[i].count) : line;
            const char *text = own >= 0 && own < cells[i].count ? cells[i].items[own] : "";
            const int spare = piece[i].width - utf8_width(text);
            const bool right = table->columns[piece[i].index].align == ALIGN_RIGHT;

            blanks += GAP + (right ? spare : 0);
            if (*text) {
                text_printf(out, color ? "%*s\033[%sm%s\033[0m" : "%*s%.0s%s", blanks, "",
                            color_code(table, row, piece[i].index), text);
                blanks = 0;
            }
            blanks += right ? 0 : spare;
        }
        text_add_char(out, '\n');
    }
}

/* The leading columns of text name the rows. Where the table is too wide, they wrap until they
 * leave half of the width to the others. Returns how many of them do. */
static int fit_keys(const Table *table, Column *all, int columns)
{
    int keys = 0;

    while (keys + 1 < table->column_count && table->columns[keys].align == ALIGN_LEFT)
        keys++;

    while (total_width(all, table->column_count) > columns &&
           total_width(all, keys) > columns / 2) {
        Column *widest = all;

        FOR_EACH (Column, column, all, keys)
            widest = column->width > widest->width ? column : widest;
        if (widest->width > NARROWEST_KEY)
            widest->width--;
        else
            keys--;
    }
    return keys;
}

TablePieces table_split(const Table *table, int columns)
{
    Arena *arena = table->arena;
    Column *all = arena_alloc(arena, table->column_count, sizeof *all);
    Column *piece = arena_alloc(arena, table->column_count, sizeof *piece);
    TablePieces pieces = {0};

    for (int i = 0; i < table->column_count; i++)
        all[i] = measure(table, i, columns);

    const int keys = fit_keys(table, all, columns);
    for (int next = keys; next < table->column_count;) {
        int count = keys;

        memcpy(piece, all, keys * sizeof *piece);
        do
            piece[count++] = all[next++];
        while (next < table->column_count &&
               total_width(piece, count) + GAP + all[next].width <= columns);
        widen(piece, count, columns - total_width(piece, count));

        FittedColumn *fitted = arena_alloc(arena, count, sizeof *fitted);
        for (int i = 0; i < count; i++)
            fitted[i] = (FittedColumn){piece[i].index, piece[i].width};
        *ARENA_PUSH(arena, pieces.items, pieces.count) = (TablePiece){fitted, count};
    }
    return pieces;
}

void table_fit(Text *out, const Table *table, int columns, bool color)
{
    Arena *arena = table->arena;
    const TablePieces pieces = table_split(table, columns);
    const Names caption =
        table->caption
            ? terminal_wrap(arena, escaped(arena, MARKUP_TERMINAL, table->caption), columns)
            : (Names){0};

    for (int i = 0; i < caption.count; i++)
        text_printf(out, "%s\n", caption.items[i]);
    FOR_EACH (const TablePiece, piece, pieces.items, pieces.count) {
        text_add(out, piece > pieces.items ? "\n" : "");
        for (int row = -1; row < table_row_count(table); row++)
            add_row(out, table, row, piece->columns, piece->count, color);
    }
}

void table_print(const Table *table)
{
    Text text = {0};

    table_fit(&text, table, terminal_columns(STDOUT_FILENO), terminal_takes_color(STDOUT_FILENO));
    puts(text_string(&text));
    text_free(&text);
}

bool table_print_if_filled(Table table)
{
    if (table.cell_count > 0)
        table_print(&table);
    return table.cell_count > 0;
}
