#include "harness/report/formats/latex.h"

#include "harness/io/terminal.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LINES = 44, /* of a float, which leaves room for its caption and notes */
};

/* Of a plain article, and of a digit in \footnotesize. */
static const double text_points = 345;
static const double digit_points = 4.2;

static const double a4_points = 595;
static const double column_gap_points = 18;

/* Across two columns of the style's figures; or 0 if a page has no room for two. */
static double two_columns_points(const FigureStyle *style)
{
    const double points = 2 * style->width_points + column_gap_points;
    return style->width_points > 0 && points < a4_points - 40 ? points : 0;
}

typedef struct Floats {
    Text *out;
    LatexTable given;
    const char *environment;
    int count;
    int lines; /* in the open one */
} Floats;

static const char *latex(const Floats *floats, const char *text)
{
    return escaped(floats->given.table->arena, MARKUP_LATEX, text);
}

static bool has_mark(const Table *table, const char *footnote)
{
    const char *mark = arena_printf(table->arena, "%.*s", (int)strcspn(footnote, " "), footnote);

    FOR_EACH (const TableCell, cell, table->cells, table->cell_count) {
        if (cell->detail && strstr(cell->detail, mark))
            return true;
    }
    return false;
}

static void open_float(Floats *floats)
{
    const char *caption = latex(floats, floats->given.table->caption);

    text_printf(floats->out, "\\begin{%s}[htbp]\n", floats->environment);
    if (floats->count++ == 0)
        text_printf(floats->out, "\\caption{%s. %s}\n\\label{tab:%s}\n", caption,
                    latex(floats, floats->given.remarks), floats->given.label);
    else
        text_printf(floats->out, "\\caption{%s, continued.}\n", caption);
    text_add(floats->out, "\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}\n");
    floats->lines = 0;
}

static void close_float(const Floats *floats)
{
    const Names footnotes = floats->given.footnotes;

    for (int i = 0; i < footnotes.count; i++) {
        if (has_mark(floats->given.table, footnotes.items[i]))
            text_printf(floats->out, "{\\raggedright %s\\par}\n",
                        latex(floats, footnotes.items[i]));
    }
    text_printf(floats->out, "\\end{%s}\n\n", floats->environment);
}

/* Returns its number of lines. Cells are broken here, so that no column's width has to be guessed.
 */
static int add_row(Text *out, const Floats *floats, TablePiece piece, int row)
{
    const Table *table = floats->given.table;
    int height = 1;

    for (int i = 0; i < piece.count; i++) {
        const int column = piece.columns[i].index;
        const Names lines =
            terminal_wrap(table->arena, table_cell_line(table, row, column, MARKUP_TERMINAL),
                          piece.columns[i].width);

        text_add(out, i ? " & " : "");
        if (lines.count > 1)
            text_printf(out, "\\begin{tabular}[%c]{@{}%c@{}}", row < 0 ? 'b' : 't',
                        table->columns[column].align == ALIGN_RIGHT ? 'r' : 'l');
        for (int line = 0; line < lines.count; line++)
            text_printf(out, "%s%s", line ? "\\\\" : "", latex(floats, lines.items[line]));
        text_add(out, lines.count > 1 ? "\\end{tabular}" : "");
        height = (int)fmax(height, lines.count);
    }
    text_add(out, " \\\\\n");
    return height;
}

static void open_tabular(Floats *floats, TablePiece piece)
{
    text_add(floats->out, "\\smallskip\\sbox0{\\begin{tabular}{@{}");
    for (int i = 0; i < piece.count; i++)
        text_add_char(
            floats->out,
            floats->given.table->columns[piece.columns[i].index].align == ALIGN_RIGHT ? 'r' : 'l');
    text_add(floats->out, "@{}}\n\\toprule\n");
    floats->lines += add_row(floats->out, floats, piece, -1) + 2;
    text_add(floats->out, "\\midrule\n");
}

/* Letters can be wider than digits, and a page narrower than was said. */
static void close_tabular(const Floats *floats)
{
    text_add(floats->out,
             "\\bottomrule\n\\end{tabular}}%\n\\ifdim\\wd0>\\linewidth"
             "\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\\par\\smallskip\n");
}

/* A paper may have no figure in any of a piece's columns. */
static bool is_blank(const Table *table, TablePiece piece, int row)
{
    bool has_figures = false;

    FOR_EACH (const FittedColumn, column, piece.columns, piece.count) {
        const char *text = table_cell_line(table, row, column->index, MARKUP_TERMINAL);

        if (table->columns[column->index].align == ALIGN_LEFT)
            continue;
        if (*text && !text_equal(text, "–"))
            return false;
        has_figures = true;
    }
    return has_figures && piece.count < table->column_count &&
           table->columns[piece.columns[piece.count - 1].index].align == ALIGN_RIGHT;
}

static void add_piece(Floats *floats, TablePiece piece)
{
    const int rows = table_row_count(floats->given.table);

    if (floats->lines > 0 && floats->lines + rows + 4 > MOST_LINES) {
        close_float(floats);
        open_float(floats);
    }

    open_tabular(floats, piece);
    for (int row = 0; row < rows; row++) {
        if (!is_blank(floats->given.table, piece, row))
            floats->lines += add_row(floats->out, floats, piece, row);
        if (floats->lines < MOST_LINES || row + 1 == rows)
            continue;

        close_tabular(floats);
        close_float(floats);
        open_float(floats);
        open_tabular(floats, piece);
    }
    close_tabular(floats);
}

static TablePieces split_for(const Table *table, double points)
{
    return table_split(table, (int)(points / digit_points) + 2);
}

void latex_table(Text *out, LatexTable table, const FigureStyle *style)
{
    TablePieces pieces =
        split_for(table.table, style->width_points > 0 ? style->width_points : text_points);
    Floats floats = {.out = out, .given = table, .environment = "table"};

    if (pieces.count > 1 && two_columns_points(style) > 0) {
        pieces = split_for(table.table, two_columns_points(style));
        floats.environment = "table*";
    }

    open_float(&floats);
    FOR_EACH (const TablePiece, piece, pieces.items, pieces.count)
        add_piece(&floats, *piece);
    close_float(&floats);
}

void latex_begin(Text *out, const FigureStyle *style)
{
    const bool two_columns = two_columns_points(style) > 0;
    const double points = two_columns               ? two_columns_points(style)
                          : style->width_points > 0 ? style->width_points
                                                    : a4_points - 80;

    text_printf(
        out,
        "%% Every table and figure of the report. Compile it with pdflatex, in this folder.\n"
        "\\documentclass[a4paper%s]{article}\n"
        "\\usepackage{booktabs,graphicx}\n"
        "\\IfFileExists{lmodern.sty}{\\usepackage[T1]{fontenc}\\usepackage{lmodern}}{}\n"
        "\\setlength{\\columnsep}{%.0fbp}\n\\setlength{\\textwidth}{%.2fbp}\n"
        "\\setlength{\\paperwidth}{%.2fbp}\n\\setlength{\\oddsidemargin}{%.2fbp}\n"
        "\\setlength{\\topmargin}{-50bp}\n\\setlength{\\textheight}{700bp}\n"
        "\\renewcommand{\\topfraction}{1}\\renewcommand{\\textfraction}{0}\n"
        "\\setcounter{topnumber}{9}\\setcounter{totalnumber}{9}\\extrafloats{800}\n"
        "\\maxdeadcycles=2000\n"
        "\\sloppy\\raggedbottom\n\n"
        "%% A character that the fonts lack becomes a question mark.\n"
        "\\makeatletter\\def\\UTFviii@undefined@err#1{?}\\def\\TextSymbolUnavailable#1{?}"
        "\\makeatother\n\n\\begin{document}\n\\section*{sm4bench report}\n",
        two_columns ? ",twocolumn" : "", column_gap_points, points + 0.1,
        fmax(a4_points, points + 80), fmax(40, (a4_points - points) / 2) - POINTS_AN_INCH);
}

void latex_input(Text *out, const char *path)
{
    text_printf(out, "\\input{%s}\n", path);
}

void latex_figure(Text *out, const char *name, const char *caption, const FigureStyle *style)
{
    text_add(out, "\\begin{figure}[htbp]\n\\centering\n");
    if (style->formats[PLOT_PDF] || style->formats[PLOT_PNG])
        text_printf(out,
                    "\\includegraphics[width=\\linewidth,height=0.8\\textheight,keepaspectratio]"
                    "{plots/%s.%s}\n",
                    name, style->formats[PLOT_PDF] ? "pdf" : "png");
    else
        text_add(out, "\\fbox{This needs \\texttt{report -{}-format pdf}.}\n");

    text_add(out, "\\caption{");
    escape(out, MARKUP_LATEX, caption);
    text_printf(out, "}\n\\label{fig:%s}\n\\end{figure}\n", name);
}

void latex_end(Text *out)
{
    text_add(out, "\n\\end{document}\n");
}
