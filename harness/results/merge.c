#include "harness/results/merge.h"

#include "harness/io/system/clock.h"
#include "harness/results/machine.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void verify_alike(Arena *arena, const Run *first, const Run *part, Problems *problems)
{
    const char *mismatch = environment_difference(arena, &part->environment, &first->environment);

    if (mismatch)
        problem(problems, part->path, "cannot be merged with %s, as %s; `report` takes unlike runs",
                first->path, mismatch);
    else if (!text_equal(reference_name(arena, first->reference),
                         reference_name(arena, part->reference)))
        problem(problems, part->path, "it and %s do not have the same reference driver",
                first->path);
    else if (first->shard && part->shard &&
             (first->shard_count != part->shard_count ||
              !text_equal(first->shard_plan, part->shard_plan)))
        problem(problems, part->path, "it and %s are shards of different commands", first->path);
    else if (!cJSON_Compare(json_get(first->settings, "set"), json_get(part->settings, "set"),
                            true) &&
             json_get(first->settings, "set"))
        problem(problems, part->path, "it and %s were measured with different --set options",
                first->path);
}

/* Shards of one command start within hours of each other; last night's are a day off. */
static const double most_days_apart = 0.5;

static double end_day(const Run *run)
{
    return date_in_days(run->date) + run->wall_seconds / 86400;
}

void runs_verify_one_occasion(Runs parts, Problems *problems)
{
    for (int i = 1; i < parts.count; i++) {
        const Run *one = parts.items[i];

        for (int earlier = 0; earlier < i && problems->count == 0; earlier++) {
            const Run *other = parts.items[earlier];

            if (!text_equal(one->label, other->label))
                problem(problems, one->path,
                        "its label is %s, and that of %s is %s; is one left over? --allow-mixed "
                        "merges them all the same",
                        one->label ? one->label : "absent", other->path,
                        other->label ? other->label : "absent");
            else if (one->date && other->date &&
                     fmax(date_in_days(one->date) - end_day(other),
                          date_in_days(other->date) - end_day(one)) > most_days_apart)
                problem(problems, one->path,
                        "it is from %.16s, and %s from %.16s; is one left over? --allow-mixed "
                        "merges them all the same",
                        one->date, other->path, other->date);
        }
    }
}

static void add_scenarios(cJSON *scenarios, const Run *part, Problems *problems)
{
    const cJSON *scenario = NULL;

    cJSON_ArrayForEach (scenario, part->scenarios) {
        const char *name = json_get_text(scenario, "name");
        const cJSON *known = scenario_named(scenarios, name);

        if (!known)
            json_add_copy(scenarios, NULL, scenario);
        else if (!text_equal(json_compact(part->arena, known), json_compact(part->arena, scenario)))
            problem(problems, part->path, "its scenario \"%s\" differs from that of another run",
                    name ? name : "");
    }
}

static void add_origin(cJSON *list, const Run *part)
{
    for (const cJSON *earlier = part->parts ? part->parts->child : NULL; earlier;
         earlier = earlier->next)
        json_add_copy(list, NULL, earlier);
    if (part->parts)
        return;

    cJSON *origin = json_add_object(list, NULL);
    if (part->shard)
        json_add_number(origin, "shard", part->shard);
    json_add_text(origin, "host", part->environment.host);
    json_add_copy(origin, "gpu", json_get(part->environment.json, "gpu"));
}

static bool has_every_shard(Runs parts)
{
    for (int wanted = 0; wanted < parts.count; wanted++) {
        for (int shard = 1; shard <= parts.items[wanted]->shard_count; shard++) {
            bool found = false;
            for (int i = 0; i < parts.count; i++)
                found |= parts.items[i]->shard == shard;
            if (!found)
                return false;
        }
    }
    return true;
}

/* In the order of the ids, so that the order of the arguments makes no difference. */
static void add_cases(Run *merged, Runs parts, Problems *problems)
{
    Map owners = {.arena = merged->arena};
    Names ids = {0};

    for (int p = 0; p < parts.count; p++) {
        for (int i = 0; i < parts.items[p]->case_count; i++) {
            const char *id = parts.items[p]->cases[i].identity.id;
            const int owner = map_claim(&owners, id, p);

            if (owner == p)
                names_append(merged->arena, &ids, id);
            else
                problem(problems, parts.items[p]->path, "the case %s is in %s too", id,
                        parts.items[owner]->path);
        }
    }

    if (parts.count > 1)
        names_sort(ids);
    for (int i = 0; i < ids.count; i++)
        run_add(merged, run_find(parts.items[map_get(&owners, ids.items[i])], ids.items[i]));
}

Run *runs_merge(Arena *arena, Runs parts, const char *folder, Problems *problems)
{
    const Run *first = parts.items[0];
    Run *merged = run_create(arena, folder);
    cJSON *scenarios = json_adopt(arena, cJSON_CreateArray());
    cJSON *origins = json_adopt(arena, cJSON_CreateArray());
    uint64_t id = 0;

    merged->complete = has_every_shard(parts);
    merged->tool_version = first->tool_version;
    merged->settings = first->settings;
    merged->environment = first->environment;
    merged->reference = first->reference;
    merged->scenarios = scenarios;
    merged->parts = origins;

    for (int i = 0; i < parts.count; i++) {
        const Run *part = parts.items[i];

        verify_alike(arena, first, part, problems);
        add_scenarios(scenarios, part, problems);
        add_origin(origins, part);
        merged->complete &= part->complete;
        if (cJSON_IsTrue(json_get(part->settings, "quick")))
            merged->settings = part->settings;
        for (int w = 0; w < part->warnings.count; w++)
            names_add(arena, &merged->warnings, part->warnings.items[w]);
        merged->gpu_state = merged->gpu_state ? merged->gpu_state : part->gpu_state;
        merged->sensitivity = part->sensitivity > 0 && (merged->sensitivity > 0 || i == 0)
                                  ? fmax(merged->sensitivity, part->sensitivity)
                                  : 0;
        merged->wall_seconds += part->wall_seconds;
        merged->label = merged->label ? merged->label : part->label;
        if (part->date && (!merged->date || strcmp(part->date, merged->date) < 0))
            merged->date = part->date;
        id += hash_text(HASH_START, part->id ? part->id : "");
    }

    merged->id = arena_printf(arena, "%016" PRIx64, id);
    if (problems->count == 0)
        add_cases(merged, parts, problems);
    return problems->count == 0 ? merged : NULL;
}

bool runs_copy_frames(Runs parts, const Run *merged, Problems *problems)
{
    bool copied = true;

    for (int p = 0; p < parts.count; p++) {
        for (int i = 0; copied && i < parts.items[p]->case_count; i++) {
            Arena scratch = {0};
            const char *name = frame_file(&scratch, parts.items[p]->cases[i].identity.id);
            const char *source = path_join(&scratch, parts.items[p]->folder, name);

            if (path_exists(source)) {
                const Bytes png = file_read(&scratch, source, (size_t)1024 * MEBIBYTE, problems);
                copied = png.data && file_write(path_join(&scratch, merged->folder, name), png.data,
                                                png.size, WRITE_REPLACE, problems);
            }
            arena_free(&scratch);
        }
    }
    return copied;
}
