#include "harness/publish/plotter.h"

#include "base/embedded.h"
#include "harness/io/file.h"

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

/* No shell, no start-up files, and only names that were generated here. */
_Noreturn static void become_gnuplot(const char *folder, const char *setting, const char *script)
{
    const int nothing = open("/dev/null", O_RDONLY);

    dup2(nothing, STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setenv("LC_ALL", "C.UTF-8", 1);
    if (chdir(folder) != 0)
        _exit(1);

    execlp("gnuplot", "gnuplot", "-d", "-e", setting, script, (char *)NULL);
    _exit(EXIT_NOT_FOUND);
}

static bool run_gnuplot(Plotter *plotter, const Graph *graph, PlotFormat format)
{
    const char *script = arena_printf(plotter->arena, "%s.gp", graph->name);
    const char *setting = arena_printf(plotter->arena, "format='%s'", endings[format]);
    const pid_t child = fork();
    int status = 0;

    if (child == 0)
        become_gnuplot(plotter->folder, setting, script);
    if (child < 0 || waitpid(child, &status, 0) != child)
        return problem(plotter->problems, "gnuplot", "cannot be started: %s", strerror(errno));

    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NOT_FOUND) {
        plotter->broken = true;
        return problem(
            plotter->problems, "gnuplot",
            "not found, so there are no graphs; install version 5.4 or later "
            "(Debian and Ubuntu: apt-get install gnuplot-nox; elsewhere the package is gnuplot)");
    }
    return status == 0 ||
           problem(plotter->problems, path_join(plotter->arena, plotter->folder, script),
                   "gnuplot failed on this script");
}

static const char *path_of(const Plotter *plotter, const Graph *graph, const char *ending)
{
    return path_join(plotter->arena, plotter->folder,
                     arena_printf(plotter->arena, "%s.%s", graph->name, ending));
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
