#include "harness/track/history.h"

#include "harness/io/clock.h"

#include <ctype.h>
#include <inttypes.h>

static const char *content_name(Arena *arena, const cJSON *json)
{
    return arena_printf(arena, "%016" PRIx64, hash_text(HASH_START, json_compact(arena, json)));
}

/* The digits of a date, so that a folder lists in order. */
static const char *date_prefix(Arena *arena, const char *date)
{
    enum {
        DIGITS_TO_THE_SECOND = 14
    };
    Text digits = {0};

    for (; date && *date && digits.length < DIGITS_TO_THE_SECOND; date++) {
        if (isdigit((unsigned char)*date))
            text_add_char(&digits, *date);
    }
    return arena_printf(arena, "%s%s", text_finish(&digits, arena), date ? "-" : "");
}

static const char *file_path(Arena *arena, const char *folder, const char *subfolder,
                             const char *name)
{
    return arena_printf(arena, "%s/%s.json", path_join(arena, folder, subfolder), name);
}

static bool store(Arena *arena, const char *path, const cJSON *json, Problems *problems)
{
    return path_exists(path) || (folder_prepare(path_folder(arena, path), problems) == 0 &&
                                 json_write(path, json, WRITE_ONCE, problems));
}

static cJSON *new_file(Arena *arena)
{
    cJSON *json = json_object(arena);

    json_add_number(json, "format", HISTORY_FORMAT);
    return json;
}

static void write_environment(cJSON *json, const Environment *environment)
{
    json_add_text(json, "renderer", environment->renderer);
    json_add_text(json, "gl_version", environment->gl_version);
    json_add_bool(json, "software", environment->software);
    json_add_text(json, "cpu", environment->cpu);
    json_add_number(json, "cores", environment->cores);
}

Addition history_add(const char *folder, const Run *run, const char *label, Problems *problems)
{
    Arena arena = {0};
    cJSON *suite = new_file(&arena);
    cJSON *cases = json_add_array(suite, "cases");
    cJSON *night = new_file(&arena);

    json_add_text(night, "date", run->date);
    write_environment(json_add_object(night, "environment"), &run->environment);

    cJSON *values = json_add_array(night, "frame_ms");
    cJSON *failed = json_add_array(night, "failed");
    FOR_EACH (const CaseResult, result, run->cases, run->case_count) {
        if (status_is_failure(result->status))
            json_add_text(failed, NULL, result->identity.id);
        if (result->status != STATUS_OK)
            continue;

        cJSON *entry = json_add_object(cases, NULL);
        identity_write(entry, &result->identity);
        json_add_text(entry, "clock", clock_names[result->clock]);
        json_add_figure(values, NULL, result->frame_ms.value);
    }

    const char *suite_name = content_name(&arena, suite);
    json_add_text(night, "suite", suite_name);

    /* The name is fixed before the id, the label and the time go in: they do not make it another
     * run. */
    const char *path = file_path(
        &arena, folder, "runs",
        arena_printf(&arena, "%s%s", date_prefix(&arena, run->date), content_name(&arena, night)));
    Addition addition = path_exists(path) ? ADDITION_KNOWN : ADDITION_MADE;

    json_add_text(night, "run", run->id);
    json_add_text(night, "label", label ? label : run->label);
    json_add_text(night, "added", clock_date(&arena));
    if (!store(&arena, file_path(&arena, folder, "suites", suite_name), suite, problems) ||
        !store(&arena, path, night, problems))
        addition = ADDITION_FAILED;

    arena_free(&arena);
    return addition;
}

bool history_accept(const char *folder, const History *history, const Timeline *const *timelines,
                    int count, const char *reason, Problems *problems)
{
    Arena arena = {0};
    cJSON *record = new_file(&arena);
    const char *date = clock_date(&arena);

    json_add_text(record, "date", date);
    json_add_text(record, "reason", reason);

    cJSON *cases = json_add_array(record, "cases");
    for (int i = 0; i < count; i++) {
        cJSON *entry = json_add_object(cases, NULL);
        json_add_text(entry, "id", timelines[i]->identity.id);
        json_add_text(entry, "through",
                      history->nights[timelines[i]->nights[timelines[i]->count - 1]].id);
    }

    const char *name =
        arena_printf(&arena, "%s%s", date_prefix(&arena, date), content_name(&arena, record));
    const bool stored =
        store(&arena, file_path(&arena, folder, "accepted", name), record, problems);
    arena_free(&arena);
    return stored;
}
