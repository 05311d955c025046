#include "harness/report/formats/plotter.h"

#include "base/embedded.h"
#include "harness/io/escape.h"
#include "harness/io/file.h"
#include "harness/io/xml.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXIT_NOT_FOUND = 127
};

static const char *const endings[] = {"svg", "png", "pdf"};

static const char *path_of(const Plotter *plotter, const Graph *graph, const char *ending)
{
    return path_join(plotter->arena, plotter->folder,
                     arena_printf(plotter->arena, "%s.%s", graph->name, ending));
}

/* Of the user's variables it gets only those that it needs to start. GNUTERM, GNUPLOT_LIB and
 * their like would change the plot, or spoil it. */
static void reset_environment(void)
{
    static const char *const kept[] = {"PATH", "LD_LIBRARY_PATH"};
    static Arena arena;
    Names assignments = {0};

    for (int i = 0; i < COUNT_OF(kept); i++) {
        if (getenv(kept[i]))
            names_printf(&arena, &assignments, "%s=%s", kept[i], getenv(kept[i]));
    }

    clearenv();
    setenv("LC_ALL", "C.UTF-8", 1);
    for (int i = 0; i < assignments.count; i++)
        putenv(arena_text(&arena, assignments.items[i]));
}

/* No shell, no start-up files, and only names that were generated here. */
_Noreturn static void become_gnuplot(const char *folder, const char *setting, const char *script,
                                     int output)
{
    const int nothing = open("/dev/null", O_RDONLY);

    dup2(nothing, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    reset_environment();
    if (chdir(folder) != 0)
        _exit(1);

    execlp("gnuplot", "gnuplot", "-d", "-e", setting, script, (char *)NULL);
    _exit(EXIT_NOT_FOUND);
}

/* Returns gnuplot's wait status, or -1. */
static int capture_gnuplot(const Plotter *plotter, const char *script, PlotFormat format,
                           Text *picture)
{
    const char *setting = arena_printf(plotter->arena, "format='%s'; to_stdout=1", endings[format]);
    int ends[2];
    int status = -1;

    if (pipe2(ends, O_CLOEXEC) != 0)
        return status;

    const pid_t child = fork();
    if (child == 0)
        become_gnuplot(plotter->folder, setting, script, ends[1]);
    close(ends[1]);

    char chunk[1 << 16];
    for (ssize_t got = 0; (got = read(ends[0], chunk, sizeof chunk)) > 0;)
        text_add_bytes(picture, chunk, (size_t)got);
    close(ends[0]);

    return child > 0 && waitpid(child, &status, 0) == child ? status : -1;
}

/* gnuplot's SVG is as wide as whatever holds it. */
static void state_width(Text *svg, double points)
{
    static const char tag[] = "<svg";
    const char *start = text_string(svg);
    const char *found = strstr(start, tag);
    const char *view = found ? strstr(found, "viewBox=") : NULL;
    Text sized = {0};

    if (!view || memmem(found, (size_t)(view - found), "width=", strlen("width=")))
        return;
    text_printf(&sized, "%.*swidth=\"%.2fpt\" %s", (int)(view - start), start, points, view);
    text_free(svg);
    *svg = sized;
}

/* The picture comes through a pipe, since gnuplot leaves part of a file when it fails, and does not
 * notice a full disk. */
static bool run_gnuplot(Plotter *plotter, const Graph *graph, PlotFormat format)
{
    const char *script = arena_printf(plotter->arena, "%s.gp", graph->name);
    Text picture = {0};
    const int status = capture_gnuplot(plotter, script, format, &picture);

    if (format == PLOT_SVG && plotter->style->width_points > 0)
        state_width(&picture, plotter->style->width_points);

    const char *fault =
        status == 0 && format == PLOT_SVG ? xml_fault(text_string(&picture), picture.length) : NULL;

    if (status == 0 && !fault)
        return file_write_text(path_of(plotter, graph, endings[format]), &picture,
                               plotter->problems);

    text_free(&picture);
    if (fault)
        return problem(plotter->problems, path_join(plotter->arena, plotter->folder, script),
                       "gnuplot made an SVG of it that is not well formed: %s", fault);
    if (status < 0)
        return problem(plotter->problems, "gnuplot", "cannot be started: %s", strerror(errno));
    if (!WIFEXITED(status) || WEXITSTATUS(status) != EXIT_NOT_FOUND)
        return problem(plotter->problems, path_join(plotter->arena, plotter->folder, script),
                       "gnuplot failed on this script");

    plotter->broken = true;
    return problem(
        plotter->problems, "gnuplot",
        "not found, so there are no graphs; install version 5.4 or later "
        "(Debian and Ubuntu: apt-get install gnuplot-nox; elsewhere the package is gnuplot)");
}

static bool write_texts(Plotter *plotter, const Graph *graph)
{
    Text texts[3] = {0};
    static const char *const text_endings[COUNT_OF(texts)] = {"dat", "gp", "txt"};
    bool written = true;

    graph_write_data(&texts[0], graph);
    graph_write_script(&texts[1], graph, plotter->style);
    if (plotter->style->for_print)
        text_printf(&texts[2], "%s\n",
                    escaped(graph->arena, MARKUP_TERMINAL, graph_caption(graph->arena, graph)));

    for (int i = 0; i < COUNT_OF(texts); i++) {
        if (written && texts[i].length > 0)
            written = file_write_text(path_of(plotter, graph, text_endings[i]), &texts[i],
                                      plotter->problems);
        text_free(&texts[i]);
    }
    return written;
}

const char *plotter_draw(Plotter *plotter, const Graph *graph)
{
    if (!graph_has_points(graph))
        return NULL;

    if (!plotter->prepared) {
        const char *style = embedded_text("scripts", "style.gp");
        plotter->prepared = true;
        plotter->broken = folder_prepare(plotter->folder, plotter->problems) != 0 ||
                          !file_write(path_join(plotter->arena, plotter->folder, "style.gp"), style,
                                      strlen(style), WRITE_REPLACE, plotter->problems);
    }

    bool drawn = write_texts(plotter, graph) && !plotter->broken;
    for (PlotFormat format = PLOT_SVG; drawn && format < PLOT_FORMATS; format++) {
        if (format == PLOT_SVG || plotter->style->formats[format])
            drawn = run_gnuplot(plotter, graph, format);
    }
    return drawn ? path_of(plotter, graph, "svg") : NULL;
}
