#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/common.h"
#include "harness/io/table.h"
#include "harness/io/terminal.h"
#include "harness/results/clocks.h"
#include "harness/results/machine.h"

#include <stdio.h>
#include <string.h>

/* The Shader Model 4.0 column of Table 1 in Blythe, "The Direct3D 10 System" (2006), and the two
 * limits that his sections 3 and 3.1 add. `per_unit` turns GL's unit into the table's. */
static const struct {
    const char *feature;
    const char *published;
    const char *limit;
    int per_unit;
} features[] = {
    {"instruction slots", "64K or more", NULL, 1},
    {"constant buffers", "16", "GL_MAX_VERTEX_UNIFORM_BLOCKS", 1},
    {"constant registers a buffer", "4096", "GL_MAX_UNIFORM_BLOCK_SIZE", 16},
    {"temporary registers", "4096", NULL, 1},
    {"vertex input registers", "16", "GL_MAX_VERTEX_ATTRIBS", 1},
    {"pixel input registers", "32", "GL_MAX_FRAGMENT_INPUT_COMPONENTS", 4},
    {"render targets", "8", "GL_MAX_DRAW_BUFFERS", 1},
    {"samplers", "16", "GL_MAX_TEXTURE_IMAGE_UNITS", 1},
    {"textures (vertex stage)", "128", "GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS", 1},
    {"2D texture size", "8192", "GL_MAX_TEXTURE_SIZE", 1},
    {"array layers", "512", "GL_MAX_ARRAY_TEXTURE_LAYERS", 1},
    {"geometry shader output values", "1024", "GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS", 1},
    {"geometry shader output vertices", "–", "GL_MAX_GEOMETRY_OUTPUT_VERTICES", 1},
};

static void print_limits(Arena *arena, const cJSON *limits)
{
    Table table = {.arena = arena,
                   .caption = "Limits, beside Shader Model 4.0 in Blythe's Table 1"};

    table_column(&table, "Feature", ALIGN_LEFT);
    table_column(&table, "Shader Model 4.0", ALIGN_RIGHT);
    table_column(&table, "This driver", ALIGN_RIGHT);
    table_column(&table, "From", ALIGN_LEFT);

    for (int i = 0; i < COUNT_OF(features); i++) {
        const cJSON *limit = features[i].limit ? json_get(limits, features[i].limit) : NULL;

        table_text(&table, features[i].feature);
        table_text(&table, features[i].published);
        table_text(&table,
                   limit ? arena_printf(arena, "%.0f", limit->valuedouble / features[i].per_unit)
                         : "–");
        table_cell(&table,
                   (TableCell){features[i].limit ? features[i].limit : "GL has no query for it",
                               .tone = TONE_QUIET});
    }
    table_print(&table);
}

static void print_audit(Arena *arena, const Environment *environment)
{
    static const char *const headings[] = {"Small: wall ms", "timer ms", "Large: wall ms",
                                           "timer ms"};
    static const char *const keys[] = {"small_wall_ms", "small_gpu_ms", "large_wall_ms",
                                       "large_gpu_ms"};
    const cJSON *loads = json_get(json_get(environment->json, "timer_audit"), "loads");
    const cJSON *load = NULL;
    Table table = {.arena = arena};

    table.caption =
        arena_printf(arena, "Timer audit %s: %s. frame_ms is on the %s clock.",
                     environment->timer_passed ? "passed" : "failed", environment->timer_reason,
                     environment->timer_passed ? "gpu" : "wall");
    table_column(&table, "Load", ALIGN_LEFT);
    for (int i = 0; i < COUNT_OF(headings); i++)
        table_column(&table, headings[i], ALIGN_RIGHT);
    table_column(&table, "Growth seen", ALIGN_RIGHT);

    cJSON_ArrayForEach (load, loads) {
        const double percent = 100 * json_get_number(load, "share_seen");

        table_text(&table, json_get_text(load, "load"));
        for (int i = 0; i < COUNT_OF(keys); i++)
            table_text(&table, arena_printf(arena, "%.3f", json_get_number(load, keys[i])));
        table_cell(&table, (TableCell){arena_printf(arena, "%.0f%%", percent),
                                       .tone = cJSON_IsTrue(json_get(load, "passed")) ? TONE_GOOD
                                                                                      : TONE_BAD});
    }
    table_print(&table);
}

static void print_floor(Arena *arena, const Environment *environment)
{
    const Clock clock = clock_of_device(environment);
    printf("An empty, flushed frame takes %s ms on the %s clock.\n\n",
           format_figure(arena, environment->floor_ms[clock]), clock_names[clock]);
}

static void print_gpu(Arena *arena, const cJSON *gpu)
{
    const char *uuid = json_get_text(gpu, "uuid");
    const char *bus = json_get_text(gpu, "bus");

    print_paragraph(arena_printf(arena, "It is GPU %.0f%s%s%s%s.", json_get_number(gpu, "index"),
                                 bus ? " at " : "", bus ? bus : "", uuid ? ", " : "",
                                 uuid ? uuid : ""));
}

static void list_chips(Arena *arena, const Options *options, cJSON *root)
{
    const Devices found = devices_list_chips(arena);
    cJSON *list = json_add_array(root, "chips");
    Table table = {.arena = arena,
                   .caption = "Chips for --chip, which compile and submit but do not draw"};

    table_column(&table, "Chip", ALIGN_LEFT);
    table_column(&table, "Driver", ALIGN_LEFT);
    table_column(&table, "Renderer", ALIGN_LEFT);

    FOR_EACH (const Device, device, found.items, found.count) {
        const Chip *chip = device->launcher.chip;
        const char *renderer = device->environment.renderer;
        const char *details = strstr(renderer, " (");
        cJSON *json = json_add_object(list, NULL);

        json_add_text(json, "name", chip->name);
        json_add_text(json, "driver", chip->driver->name);
        json_add_text(json, "renderer", renderer);
        json_add_text(json, "gl_version", device->environment.gl_version);
        table_text(&table, chip->name);
        table_text(&table, chip->driver->name);
        table_text(&table, details
                               ? arena_printf(arena, "%.*s", (int)(details - renderer), renderer)
                               : renderer);
    }

    if (!options->json && found.count > 0)
        table_print(&table);
    else if (!options->json)
        print_paragraph(
            "No chip works here for --chip. On Debian, `scripts/setup.sh chips` gets Mesa's "
            "drm-shim.");
}

static ExitCode devices(Arena *arena, const Options *options, Problems *problems)
{
    const DeviceQuery query = device_query_from(arena, options, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    const Devices found = devices_list(arena, &query, problems);
    cJSON *root = json_object(arena);
    cJSON *list = json_add_array(root, "devices");

    for (int i = 0; i < found.count; i++) {
        const Environment *environment = &found.items[i].environment;

        if (options->json) {
            cJSON *number = json_object(arena);
            json_add_number(number, "index", found.items[i].number);
            json_add_copy(list, NULL, params_merged(arena, number, environment->json));
            continue;
        }

        printf("Device %d: %s%s\nOpenGL %s, through %s\n\n", found.items[i].number,
               escaped(arena, MARKUP_TERMINAL, environment->renderer),
               environment->software ? ", a software renderer" : "",
               escaped(arena, MARKUP_TERMINAL, environment->gl_version),
               json_get_text(environment->json, "platform"));
        if (json_get(environment->json, "gpu"))
            print_gpu(arena, json_get(environment->json, "gpu"));
        if (device_caveat(arena, environment) && !environment->software)
            print_paragraph(device_caveat(arena, environment));
        if (!environment->chip)
            print_audit(arena, environment);
        print_floor(arena, environment);
        print_limits(arena, json_get(environment->json, "limits"));
    }

    if (found.count > 0 && !options->chip && !options->device)
        list_chips(arena, options, root);
    json_add_names(root, "unusable", found.unusable);
    for (int i = 0; i < found.unusable.count; i++)
        say("%s", found.unusable.items[i]);
    if (options->json && found.count > 0)
        json_print(root);
    return devices_outcome(found);
}

const Command devices_command = {
    .name = "devices",
    .arguments = "",
    .summary = "show each GL device, its limits and its timer audit",
    .description = "Shows each GL device with the evidence of its timer audit, and its limits "
                   "beside those of\nShader Model 4.0. It also lists the chips that work here.",
    .example = "sm4bench devices --json",
    .options = {OPTION_BACKEND, OPTION_API, OPTION_DEVICE, OPTION_CHIP, OPTION_TIMEOUT,
                OPTION_JSON},
    .run = devices,
};
