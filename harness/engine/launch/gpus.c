#include "harness/engine/launch/gpus.h"

#include "harness/engine/launch/nvidia.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

const char *system_root = "";

/* The paths that match, without the root. */
static Names find_paths(Arena *arena, const char *pattern)
{
    Names paths = {0};
    glob_t found;

    if (glob(arena_printf(arena, "%s%s", system_root, pattern), 0, NULL, &found) != 0)
        return paths;

    for (size_t i = 0; i < found.gl_pathc; i++)
        names_append(arena, &paths, arena_text(arena, found.gl_pathv[i] + strlen(system_root)));
    globfree(&found);
    return paths;
}

/* The first file that matches, or "". */
static const char *read_first(Arena *arena, const char *pattern)
{
    const Names paths = find_paths(arena, pattern);
    return paths.count
               ? file_read_or_empty(arena, arena_printf(arena, "%s%s", system_root, paths.items[0]))
               : "";
}

const char *node_obstacle(Arena *arena, const char *node)
{
    const int descriptor = open(arena_printf(arena, "%s%s", system_root, node), O_RDWR | O_CLOEXEC);

    if (descriptor >= 0) {
        close(descriptor);
        return NULL;
    }
    if (errno == EACCES || errno == EPERM)
        return "you have no permission to open it; join the group that owns it, as a rule `render`";
    return arena_printf(arena, "it cannot be opened (%s)", strerror(errno));
}

static const char *device_file(Arena *arena, const char *node, const char *file)
{
    return read_first(arena,
                      arena_printf(arena, "/sys/class/drm/%s/device/%s", path_base(node), file));
}

/* What follows "KEY=" in the device's uevent file, or "". */
static char *device_fact(Arena *arena, const char *node, const char *key)
{
    const char *line = strstr(device_file(arena, node, "uevent"), key);

    line = line ? line + strlen(key) : "";
    return arena_printf(arena, "%.*s", (int)strcspn(line, "\n"), line);
}

static const char *kernel_driver(Arena *arena, const char *node)
{
    const char *driver = device_fact(arena, node, "DRIVER=");

    if (text_starts_with(node, "/dev/nvidia"))
        return "nvidia";
    return *driver ? driver : "unknown";
}

static const char *node_of(const Environment *environment)
{
    return json_get_text(environment->json, "render_node");
}

bool gpu_is_nvidias(const Environment *environment)
{
    const char *vendor = json_get_text(environment->json, "vendor");
    return vendor && strstr(vendor, "NVIDIA");
}

bool gpu_may_have_node(Arena *arena, const Environment *environment, const char *node)
{
    if (environment->software)
        return false;
    if (node_of(environment))
        return text_equal(node_of(environment), node);
    return gpu_is_nvidias(environment) && node_is_nvidias(arena, node);
}

static bool is_booted(Arena *arena, const char *node)
{
    return *device_file(arena, node, "boot_vga") == '1';
}

GpuPlace gpu_place(Arena *arena, const Environment *environment)
{
    const char *node = node_of(environment);

    if (!node)
        return (GpuPlace){"", ""};

    char *slot = device_fact(arena, node, "PCI_SLOT_NAME=");
    char *ids = device_fact(arena, node, "PCI_ID=");
    for (char *at = slot; (at = strpbrk(at, ":."));)
        *at = '_';
    for (char *at = ids; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return (GpuPlace){*slot ? arena_printf(arena, "pci-%s", slot) : "", ids,
                      is_booted(arena, node)};
}

const char *node_bus(Arena *arena, const char *node)
{
    return *node ? device_fact(arena, node, "PCI_SLOT_NAME=") : "";
}

bool gpus_have_booted_one(Arena *arena)
{
    const Names nodes = find_paths(arena, "/sys/class/drm/renderD*");

    for (int i = 0; i < nodes.count; i++) {
        if (is_booted(arena, nodes.items[i]))
            return true;
    }
    return false;
}

static const char *missing_driver(Arena *arena, const char *driver)
{
    if (!text_equal(driver, "nvidia"))
        return "EGL has no driver for it; install libegl-mesa0 and libgl1-mesa-dri";
    if (find_paths(arena, "/usr/share/glvnd/egl_vendor.d/*nvidia*.json").count ||
        find_paths(arena, "/etc/glvnd/egl_vendor.d/*nvidia*.json").count)
        return "NVIDIA's EGL library does not list it; is libEGL_nvidia.so.0 installed, in the "
               "kernel module's version?";
    return "NVIDIA's ICD file, /usr/share/glvnd/egl_vendor.d/10_nvidia.json, is missing; a "
           "container needs it, and `graphics` in NVIDIA_DRIVER_CAPABILITIES";
}

bool node_is_nvidias(Arena *arena, const char *node)
{
    return text_equal(kernel_driver(arena, node), "nvidia");
}

void gpus_explain_unlisted(Arena *arena, Names listed_nodes, bool lists_nvidia, Names *sentences)
{
    const Names nvidia = find_paths(arena, "/dev/nvidia[0-9]*");
    Names nodes = find_paths(arena, "/dev/dri/renderD*");

    names_append_all(arena, &nodes, nvidia);

    for (int i = 0; i < nodes.count; i++) {
        const char *node = nodes.items[i];
        const char *driver = kernel_driver(arena, node);
        const char *obstacle = node_obstacle(arena, node);
        const bool twice = node_is_nvidias(arena, node) &&
                           (lists_nvidia || (nvidia.count && !names_contain(nvidia, node)));

        if (!names_contain(listed_nodes, node) && !twice)
            names_printf(arena, sentences, "The GPU at %s (%s) cannot be used: %s.", node, driver,
                         obstacle ? obstacle : missing_driver(arena, driver));
    }
}

static double read_sensor(Arena *arena, const char *node, const char *file)
{
    double value = 0;

    return text_to_number(device_file(arena, node, file), &value) && value > 0 ? value : NAN;
}

static GpuState read_sysfs(Arena *arena, const char *node)
{
    /* amdgpu, i915, xe, and the GPUs of systems on a chip. Intel's "cur" is only what was asked
     * for, and does not show throttling. */
    static const struct {
        const char *file;
        double to_mhz;
    } clocks[] = {
        {"hwmon/hwmon*/freq1_input", 1e-6},
        {"drm/card*/gt_act_freq_mhz", 1},
        {"tile0/gt0/freq0/act_freq", 1},
        {"devfreq/*/cur_freq", 1e-6},
    };
    GpuState state = {
        .clock_mhz = NAN,
        .temperature_c = read_sensor(arena, node, "hwmon/hwmon*/temp1_input") / 1000,
        .busy_percent = read_sensor(arena, node, "gpu_busy_percent"),
    };

    /* xe has its package's in the second. */
    if (isnan(state.temperature_c))
        state.temperature_c = read_sensor(arena, node, "hwmon/hwmon*/temp2_input") / 1000;
    for (int i = 0; i < COUNT_OF(clocks) && isnan(state.clock_mhz); i++)
        state.clock_mhz = read_sensor(arena, node, clocks[i].file) * clocks[i].to_mhz;
    return state;
}

static const char *gpu_fact(const Environment *environment, const char *key)
{
    return json_get_text(json_get(environment->json, "gpu"), key);
}

GpuState gpu_state_read(const Environment *environment)
{
    const char *node = node_of(environment);
    GpuState state = {NAN, NAN, NAN};
    Arena scratch = {0};

    if (!environment_has_gpu(environment))
        return state;

    const Names nodes = find_paths(&scratch, "/sys/class/drm/renderD*");
    if (node || nodes.count == 1)
        state = read_sysfs(&scratch, node ? node : nodes.items[0]);

    const SmiGpu *gpu =
        isnan(state.clock_mhz) && gpu_is_nvidias(environment)
            ? smi_find(smi_gpus(&scratch), gpu_fact(environment, "uuid"), environment->renderer)
            : NULL;
    if (gpu)
        state = (GpuState){gpu->clock_mhz, gpu->temperature_c, gpu->busy_percent};

    arena_free(&scratch);
    return state;
}

Names gpu_other_programs(Arena *arena, const Environment *environment)
{
    const char *uuid = gpu_fact(environment, "uuid");
    return uuid && gpu_is_nvidias(environment) ? smi_other_programs(arena, uuid) : (Names){0};
}
