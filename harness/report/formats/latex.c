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

typedef struct Floats {
    Text *out;
    LatexTable given;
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

    text_add(floats->out, "\\begin{table}[htbp]\n");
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
    text_add(floats->out, "\\end{table}\n\n");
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

static void add_piece(Floats *floats, TablePiece piece)
{
    const int rows = table_row_count(floats->given.table);

    if (floats->lines > 0 && floats->lines + rows + 4 > MOST_LINES) {
        close_float(floats);
        open_float(floats);
    }

    open_tabular(floats, piece);
    for (int row = 0; row < rows; row++) {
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

void latex_table(Text *out, LatexTable table, const FigureStyle *style)
{
    const double points = style->width_points > 0 ? style->width_points : text_points;
    const TablePieces pieces = table_split(table.table, (int)(points / digit_points) + 2);
    Floats floats = {.out = out, .given = table};

    open_float(&floats);
    FOR_EACH (const TablePiece, piece, pieces.items, pieces.count)
        add_piece(&floats, *piece);
    close_float(&floats);
}

void latex_begin(Text *out, const FigureStyle *style)
{
    const double paper_points = 595;
    const double gap_points = 18;
    const double column_points = style->width_points > 0 ? style->width_points : 515;
    const bool two_columns = 2 * column_points + gap_points < paper_points - 40;
    const double points = two_columns ? 2 * column_points + gap_points : column_points;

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
        "\\setcounter{topnumber}{9}\\setcounter{totalnumber}{9}\\extrafloats{400}\n"
        "\\sloppy\\raggedbottom\n\n"
        "%% A character that the fonts lack becomes a question mark.\n"
        "\\makeatletter\\def\\UTFviii@undefined@err#1{?}\\def\\TextSymbolUnavailable#1{?}"
        "\\makeatother\n\n\\begin{document}\n",
        two_columns ? ",twocolumn" : "", gap_points, points + 0.1, fmax(paper_points, points + 80),
        fmax(40, (paper_points - points) / 2) - POINTS_AN_INCH);
}

void latex_section(Text *out, const char *heading)
{
    text_add(out, "\n\\clearpage\n\\section*{\\raggedright ");
    escape(out, MARKUP_LATEX, heading);
    text_add(out, "}\n");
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
