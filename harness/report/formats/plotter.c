#include "harness/report/formats/plotter.h"

#include "base/embedded.h"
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

/* No shell, no start-up files, and only names that were generated here. */
_Noreturn static void become_gnuplot(const char *folder, const char *setting, const char *script,
                                     int output)
{
    const int nothing = open("/dev/null", O_RDONLY);

    dup2(nothing, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    setenv("LC_ALL", "C.UTF-8", 1);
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

/* The picture comes through a pipe, since gnuplot leaves part of a file when it fails, and does not
 * notice a full disk. */
static bool run_gnuplot(Plotter *plotter, const Graph *graph, PlotFormat format)
{
    const char *script = arena_printf(plotter->arena, "%s.gp", graph->name);
    Text picture = {0};
    const int status = capture_gnuplot(plotter, script, format, &picture);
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

static bool write_file(Plotter *plotter, const Graph *graph, const char *ending,
                       void (*write)(Text *, const Graph *))
{
    Text text = {0};

    write(&text, graph);
    return file_write_text(path_of(plotter, graph, ending), &text, plotter->problems);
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

    const bool drawn =
        write_file(plotter, graph, "dat", graph_write_data) &&
        write_file(plotter, graph, "gp", graph_write_script) && !plotter->broken &&
        run_gnuplot(plotter, graph, PLOT_SVG) &&
        (plotter->format == PLOT_SVG || run_gnuplot(plotter, graph, plotter->format));
    return drawn ? path_of(plotter, graph, "svg") : NULL;
}
