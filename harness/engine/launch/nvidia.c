#include "harness/engine/launch/nvidia.h"

#include "harness/io/file.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_index(const char *entry)
{
    return *entry && entry[strspn(entry, "0123456789")] == '\0';
}

static bool is_uuid(const char *entry)
{
    return text_starts_with(entry, "GPU-") || text_starts_with(entry, "MIG-");
}

/* Splits at commas, and drops the spaces around each part. */
static Names fields_of(Arena *arena, const char *line)
{
    Names fields = {0};

    for (const char *at = line;; at++) {
        at += strspn(at, " ");

        int length = (int)strcspn(at, ",\n");
        const char *end = at + length;
        while (length > 0 && isspace((unsigned char)at[length - 1]))
            length--;

        names_printf(arena, &fields, "%.*s", length, at);
        at = end;
        if (*at != ',')
            return fields;
    }
}

/* As for CUDA, the start of a UUID will do, and the list ends at anything that is neither. */
int cuda_place_of(const char *visible, const ListedDevice *device)
{
    Arena scratch = {0};
    const Names entries = fields_of(&scratch, visible);
    int place = -1;

    for (int i = 0; i < entries.count && place < 0; i++) {
        const char *entry = entries.items[i];

        if (!is_index(entry) && !is_uuid(entry))
            break;
        if (is_index(entry) ? strtol(entry, NULL, 10) == device->cuda_index
                            : strncasecmp(device->uuid, entry, strlen(entry)) == 0)
            place = i;
    }
    arena_free(&scratch);
    return place;
}

bool cuda_asks_for_gpu(const char *visible)
{
    visible += strspn(visible, " ");
    return isdigit((unsigned char)*visible) || is_uuid(visible);
}

static Names smi_lines(Arena *arena, const char *query)
{
    FILE *output =
        popen(arena_printf(arena,
                           "timeout -s KILL 5 nvidia-smi %s --format=csv,noheader,nounits "
                           "2>/dev/null </dev/null",
                           query),
              "re");
    Names lines = {0};
    char line[1024];

    while (output && fgets(line, sizeof line, output))
        names_append(arena, &lines, arena_text(arena, line));
    if (output)
        pclose(output);
    return lines;
}

static double figure_in(const char *field)
{
    double figure = 0;
    return text_to_number(field, &figure) ? figure : NAN;
}

/* nvidia-smi has "00000000:4B:00.0" where Linux has "0000:4b:00.0". */
static const char *bus_as_in_sysfs(Arena *arena, const char *bus)
{
    char *lower =
        arena_text(arena, strcspn(bus, ":") == 8 && text_starts_with(bus, "0000") ? bus + 4 : bus);

    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return lower;
}

SmiGpus smi_gpus(Arena *arena)
{
    enum {
        NAME,
        UUID,
        BUS,
        CLOCK,
        TEMPERATURE,
        BUSY,
        MIG,
        FIELDS
    };
    const Names lines = smi_lines(arena, "--query-gpu=name,uuid,pci.bus_id,clocks.gr,"
                                         "temperature.gpu,utilization.gpu,mig.mode.current");
    SmiGpus gpus = {0};

    for (int i = 0; i < lines.count; i++) {
        const Names fields = fields_of(arena, lines.items[i]);

        if (fields.count == FIELDS)
            *ARENA_PUSH(arena, gpus.items, gpus.count) = (SmiGpu){
                .name = fields.items[NAME],
                .uuid = fields.items[UUID],
                .bus = bus_as_in_sysfs(arena, fields.items[BUS]),
                .clock_mhz = figure_in(fields.items[CLOCK]),
                .temperature_c = figure_in(fields.items[TEMPERATURE]),
                .busy_percent = figure_in(fields.items[BUSY]),
                .has_mig = text_equal(fields.items[MIG], "Enabled"),
            };
    }
    return gpus;
}

const SmiGpu *smi_find(SmiGpus gpus, const char *uuid, const char *renderer)
{
    const SmiGpu *found = NULL;
    int matches = 0;

    FOR_EACH (const SmiGpu, gpu, gpus.items, gpus.count) {
        if (uuid && *uuid ? text_equal(gpu->uuid, uuid) : strstr(renderer, gpu->name) != NULL) {
            found = gpu;
            matches++;
        }
    }
    return matches == 1 ? found : NULL;
}

/* From inside a container a name is "[Not Found]", and may then be one of our own workers. */
Names smi_other_programs(Arena *arena, const char *uuid)
{
    const Names lines = smi_lines(arena, "--query-compute-apps=gpu_uuid,process_name");
    Names programs = {0};

    for (int i = 0; i < lines.count; i++) {
        const Names fields = fields_of(arena, lines.items[i]);
        const char *name = fields.count >= 2 ? path_base(fields.items[1]) : "";

        if (text_equal(fields.items[0], uuid) && *name && *name != '[' &&
            !text_starts_with(name, "sm4bench"))
            names_add(arena, &programs, name);
    }
    return programs;
}
