#include "harness/results/run.h"

#include "harness/io/escape.h"

const char *const status_names[] = {"ok",      "unsupported", "wrong", "crashed",
                                    "timeout", "error",       NULL};
const char *const stop_names[] = {"unknown", "precision", "budget", "quick", "turns", NULL};

Run *run_create(Arena *arena, const char *folder)
{
    Run *run = arena_alloc(arena, 1, sizeof *run);

    *run = (Run){.arena = arena,
                 .folder = folder,
                 .path = path_join(arena, folder, "results.json"),
                 .index.arena = arena};
    return run;
}

bool run_add(Run *run, const CaseResult *result)
{
    if (map_claim(&run->index, result->identity.id, run->case_count) != run->case_count)
        return false;

    *ARENA_PUSH(run->arena, run->cases, run->case_count) = *result;
    return true;
}

const CaseResult *run_find(const Run *run, const char *id)
{
    const int index = map_get(&run->index, id);
    return index == MAP_ABSENT ? NULL : &run->cases[index];
}

const cJSON *scenario_named(const cJSON *scenarios, const char *name)
{
    const cJSON *scenario = scenarios ? scenarios->child : NULL;

    while (scenario && !text_equal(json_get_text(scenario, "name"), name))
        scenario = scenario->next;
    return scenario;
}

bool version_is_es(const char *gl_version)
{
    return text_starts_with(gl_version, "ES ");
}

bool environment_has_gpu(const Environment *environment)
{
    return !environment->software && !environment->chip;
}

double case_metric(const CaseResult *result, const char *name)
{
    const cJSON *own = json_get(result->metrics, name);
    return own ? cJSON_GetNumberValue(own) : inspection_metric(&result->inspection, name);
}

bool status_is_failure(Status status)
{
    return status != STATUS_OK && status != STATUS_UNSUPPORTED;
}

int run_failure_count(const Run *run)
{
    int count = 0;

    for (int i = 0; i < run->case_count; i++)
        count += status_is_failure(run->cases[i].status);
    return count;
}

const char *frame_file(Arena *arena, const char *id)
{
    return arena_printf(arena, "frames/%s.png", file_name_for(arena, id));
}

static const char *first_unmatched(const CaseIdentity *identity, const CaseIdentity *other)
{
    const cJSON *value = NULL;

    cJSON_ArrayForEach (value, identity->params) {
        const cJSON *counterpart = json_get(other->params, value->string);
        if (counterpart ? !cJSON_Compare(value, counterpart, true)
                        : !json_list_has(identity->defaulted, value->string))
            return value->string;
    }
    return NULL;
}

const char *identity_difference(const CaseIdentity *first, const CaseIdentity *second)
{
    if (!text_equal(first->workload, second->workload))
        return "workload";
    if (first->revision != second->revision)
        return "revision";

    const char *key = first_unmatched(first, second);
    return key ? key : first_unmatched(second, first);
}

const char *identity_changed_files(Arena *arena, const CaseIdentity *first,
                                   const CaseIdentity *second)
{
    const cJSON *file = NULL;
    Names changed = {0};

    if (text_equal(first->digest, second->digest))
        return NULL;

    cJSON_ArrayForEach (file, second->files) {
        if (first->files && !cJSON_Compare(file, json_get(first->files, file->string), true))
            names_append(arena, &changed, file->string);
    }
    return changed.count > 0 ? names_join(arena, changed, ", ") : "one of its files";
}

int shared_rounds(const CaseResult *first, const CaseResult *second)
{
    const int rounds =
        first->samples.count < second->samples.count ? first->samples.count : second->samples.count;
    return first->group && text_equal(first->group, second->group) && rounds >= 2 ? rounds : 0;
}
