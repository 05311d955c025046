#include "harness/results/machine.h"

#include "harness/io/system/cgroup.h"
#include "harness/io/system/clock.h"
#include "harness/io/system/variables.h"
#include "harness/io/unicode.h"
#include "harness/results/cpu_name.h"
#include "harness/results/secrets.h"
#include "harness/results/store.h"

#include <ctype.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

static int usable_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores)
                                                           : (int)sysconf(_SC_NPROCESSORS_ONLN);
}

/* Times a chain of additions, each of which waits for the last and takes one cycle. That gives
 * the rate the core really runs at, where counters are closed to us and the nominal rate is not
 * the boosted one. The empty asm keeps the compiler from folding the chain. */
#if defined(__OPTIMIZE__) && !defined(SM4BENCH_SANITIZED)
static double measure_ghz(void)
{
    enum {
        ROUNDS = 100000,
        ADDS = 16,
        TRIES = 15
    };
    double shortest = INFINITY;
    unsigned long step = 1;
    unsigned long sum = 0;

    __asm__ volatile("" : "+r"(step));
    for (int attempt = 0; attempt < TRIES; attempt++) {
        const double start = clock_seconds();
        for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 16
            for (int add = 0; add < ADDS; add++) {
                sum += step;
                __asm__ volatile("" : "+r"(sum));
            }
        }
        shortest = fmin(shortest, clock_seconds() - start);
    }
    return ROUNDS * ADDS / shortest * 1e-9;
}
#else
static double measure_ghz(void)
{
    return NAN;
}
#endif

static void add_variable(Arena *arena, cJSON *variables, const char *assignment)
{
    const char *name = utf8_repaired(arena, variable_name(arena, assignment));

    if (!json_get(variables, name) && !variable_places_cache(assignment))
        json_add_text(variables, name, variable_value(assignment));
}

void machine_describe(cJSON *environment, Names extra_variables)
{
    Arena scratch = {0};
    struct utsname system = {0};

    uname(&system);
    const char *host = getenv("SM4BENCH_HOST");

    json_add_text(environment, "host", host && *host ? host : system.nodename);
    json_add_text(
        environment, "cpu",
        cpu_name(&scratch, file_read_or_empty(&scratch, "/proc/cpuinfo"), system.machine));
    json_add_number(environment, "cores", usable_cores());
    json_add_number(environment, "memory_bytes",
                    fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                         cgroup_limits("").memory_bytes));
    json_add_figure(environment, "cpu_ghz", round(measure_ghz() * 100) / 100);
    json_add_text(
        environment, "kernel",
        arena_printf(&scratch, "%s %s %s", system.sysname, system.release, system.machine));

    cJSON *variables = json_add_object(environment, "variables");
    for (int i = extra_variables.count - 1; i >= 0; i--)
        add_variable(&scratch, variables, extra_variables.items[i]);
    for (char **entry = environ; *entry; entry++) {
        if (variable_steers_driver(*entry))
            add_variable(&scratch, variables, *entry);
    }

    secrets_hide_in_environment(environment);
    arena_free(&scratch);
}

/* "15.0.6" or "6.1.0-13-amd64", and the words that come and go with driver releases. */
static bool is_about_driver(const char *word)
{
    static const char *const words[] = {"LLVM", "DRM", "ACO",      "Vulkan",
                                        "Mesa", "DRI", "radeonsi", "MESA_LLVMPIPE"};

    for (int i = 0; i < COUNT_OF(words); i++) {
        if (text_equal(word, words[i]))
            return true;
    }

    const size_t digits = strspn(word, "0123456789");
    return digits > 0 && word[digits] == '.' && isdigit((unsigned char)word[digits + 1]);
}

const char *device_name(Arena *arena, const Environment *environment)
{
    char *rest = NULL;
    Names words = {0};

    for (const char *word = strtok_r(arena_text(arena, environment->renderer), " (),", &rest); word;
         word = strtok_r(NULL, " (),", &rest)) {
        if (!is_about_driver(word) && !text_equal(word, "R") && !text_equal(word, "TM"))
            names_append(arena, &words, word);
    }

    const char *name = environment->chip ? arena_printf(arena, "chip %s", environment->chip)
                                         : names_join(arena, words, " ");
    if (!environment_has_gpu(environment))
        name = arena_printf(arena, "%s on %s, %d cores", name, cpu_family(arena, environment->cpu),
                            environment->cores);
    if (environment->es)
        name = arena_printf(arena, "%s, OpenGL ES", name);
    return environment->steady ? arena_printf(arena, "%s, with --steady", name) : name;
}

/* On a graphics card the two are about equal. On an H100, a report has them 30 times apart. */
static bool favours_compute(const Environment *environment)
{
    return environment->compute_over_fragment > 4;
}

const char *compute_caveat(Arena *arena, const Environment *environment, const CaseResult *one,
                           const CaseResult *other)
{
    return favours_compute(environment) && one->uses_compute != other->uses_compute
               ? arena_printf(arena, "this GPU computes %.0f times as fast as it shades",
                              environment->compute_over_fragment)
               : NULL;
}

bool environment_suits_large(const Environment *environment)
{
    /* The large sizes are reckoned to take up to 20 ms at 50,000 of the audit's pixels a
     * microsecond. Some kernels take 500 ms for a hang. */
    const double least_speed = 50000.0 * 20 / 500;
    const double least_bytes = 1.5e9;
    const cJSON *json = environment->json;
    const double speed = json_get_number(json_get(json, "timer_audit"), "pixels_a_microsecond");
    const double gpu_bytes = json_get_number(json, "gpu_free_bytes");
    const double host_bytes = json_get_number(json, "memory_bytes");

    /* Where the driver does not say what is free, the GPU may share the machine's memory. */
    const double bytes = isnan(gpu_bytes) ? host_bytes / 4 : fmin(gpu_bytes, host_bytes);
    return speed >= least_speed && bytes >= least_bytes && !favours_compute(environment);
}

const char *device_caveat(Arena *arena, const Environment *environment)
{
    if (environment->chip)
        return arena_printf(arena,
                            "The chip %s is not really there. Nothing is drawn or checked, and its "
                            "times are the driver's on the CPU.",
                            environment->chip);
    if (favours_compute(environment))
        return arena_printf(
            arena,
            "This GPU does arithmetic %.0f times as fast in a compute shader as in a "
            "fragment shader. Most of it cannot draw, so its figures are not those of "
            "a graphics card.",
            environment->compute_over_fragment);
    return environment->software
               ? "This is a software renderer: its figures say nothing about a GPU."
               : NULL;
}

const char *device_description(Arena *arena, const Environment *environment, const char *renderer)
{
    const char *cores = environment->steady ? "one core of " : "";

    if (environment->es)
        renderer = arena_printf(arena, "%s, OpenGL ES", renderer);
    if (environment->chip)
        return arena_printf(arena, "%s, not drawing; its driver on %s%s", renderer, cores,
                            environment->cpu);
    return environment->software
               ? arena_printf(arena, "%s, software on %s%s", renderer, cores, environment->cpu)
               : renderer;
}

const char *driver_variables(Arena *arena, const Environment *environment)
{
    const cJSON *variables = json_get(environment->json, "variables");
    const cJSON *wrap = json_get(environment->json, "wrap");
    Names settings = {0};

    for (const cJSON *value = cJSON_IsObject(variables) ? variables->child : NULL; value;
         value = value->next)
        names_printf(arena, &settings, "%s=%s", value->string,
                     cJSON_IsString(value) ? value->valuestring : "");

    names_sort(settings);
    if (cJSON_IsString(wrap))
        names_printf(arena, &settings, "(under %s)", wrap->valuestring);
    return settings.count ? names_join(arena, settings, " ") : "none";
}

bool cpus_differ(Arena *arena, const char *one, const char *other)
{
    return !text_equal(one, other) && !text_equal(cpu_family(arena, one), other) &&
           !text_equal(one, cpu_family(arena, other));
}

const char *environment_difference(Arena *arena, const Environment *one, const Environment *other)
{
    const char *const builds[] = {json_get_text(one->json, "driver_build"),
                                  json_get_text(other->json, "driver_build")};
    const bool builds_known = builds[0] && builds[1];
    const char *const aspects[][3] = {
        {"devices", device_name(arena, one), device_name(arena, other)},
        {"drivers", driver_name(arena, one), driver_name(arena, other)},
        {"driver builds", builds_known ? builds[0] : "", builds_known ? builds[1] : ""},
        {"CPUs", one->cpu, cpus_differ(arena, one->cpu, other->cpu) ? other->cpu : one->cpu},
        {"driver variables", driver_variables(arena, one), driver_variables(arena, other)},
    };

    for (int i = 0; i < COUNT_OF(aspects); i++) {
        if (!text_equal(aspects[i][1], aspects[i][2]))
            return arena_printf(arena, "the %s differ: %s, against %s", aspects[i][0],
                                aspects[i][1], aspects[i][2]);
    }
    return NULL;
}

const char *driver_name(Arena *arena, const Environment *environment)
{
    return arena_printf(arena, "%s, %s", environment->gl_version, environment->renderer);
}

const char *reference_name(Arena *arena, const cJSON *environment)
{
    if (!environment)
        return NULL;

    const Environment read =
        environment_read(&(Document){arena, IGNORE_PROBLEMS, .path = "reference"}, environment);
    const char *build = json_get_text(environment, "driver_build");

    return arena_printf(arena, "%s%s%s; variables: %s", driver_name(arena, &read),
                        build ? ", build " : "", build ? build : "",
                        driver_variables(arena, &read));
}

const char *reference_without_cache(Arena *arena, const char *name)
{
    static const char heading[] = "; variables:";
    const char *list = name ? strstr(name, heading) : NULL;
    if (!list)
        return name;

    const char *wrap = strstr(list, " (under ");
    const char *end = wrap ? wrap : list + strlen(list);
    Text rest = {0};
    bool skips = false;

    for (const char *at = list + strlen(heading); at < end; at++) {
        if (*at == ' ' && at[1 + strcspn(at + 1, "= /")] == '=')
            skips = variable_places_cache(at + 1);
        if (!skips)
            text_add_char(&rest, *at);
    }

    const bool is_empty = rest.length == 0 && !wrap;
    return arena_printf(arena, "%.*s%s%s%s", (int)(list - name), name, heading,
                        text_finish(&rest, arena), is_empty ? " none" : end);
}
