/* The command that continues series under a new case id or device. */
#include "harness/cli/commands/commands.h"
#include "harness/cli/commands/history_common.h"
#include "harness/io/terminal.h"

static Names devices_of(Arena *arena, const History *history)
{
    Names devices = {0};

    FOR_EACH (const Night, night, history->nights, history->night_count)
        names_add(arena, &devices, night->device);
    return devices;
}

/* What a rename of this kind would change of the series. */
static const char *name_of(const TimeSeries *series, RenameKind kind)
{
    return kind == RENAME_DEVICE ? series->device : series->identity.id;
}

static int count_renamed(Arena *arena, const History *history, const Rename *rename)
{
    int count = 0;

    FOR_EACH (const TimeSeries, series, history->series, history->series_count)
        count += rename_apply(arena, rename, name_of(series, rename->kind)) != NULL;
    return count;
}

static void refuse_unknown(Arena *arena, const History *history, const char *folder,
                           const char *name, Problems *problems)
{
    const Names devices = devices_of(arena, history);
    Suggestion suggestion = {.typed = name};

    FOR_EACH (const TimeSeries, series, history->series, history->series_count)
        suggestion_offer(&suggestion, series->identity.id);
    for (int i = 0; i < devices.count; i++)
        suggestion_offer(&suggestion, devices.items[i]);
    problem(problems, folder, "it has no case, scenario or device \"%s\"; %s", name,
            suggestion_hint(arena, &suggestion, "`sm4bench history export` lists them"));
}

/* Two cases that were measured side by side are not one. */
static bool verify_apart(Arena *arena, const History *history, const char *folder,
                         const Rename *rename, Problems *problems)
{
    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        const char *id = rename_apply(arena, rename, series->identity.id);

        for (int i = 0; id && i < series->count; i++) {
            if (history_series_at(history, id, series->nights[i]))
                return problem(problems, folder,
                               "the run %s has both %s and %s, so neither continues the other",
                               night_name(arena, &history->nights[series->nights[i]]),
                               series->identity.id, id);
        }
    }
    return true;
}

/* A name does not make other work comparable. */
static void warn_if_not_joined(Arena *arena, const History *history, const Rename *rename)
{
    const Rename back = {rename->kind, rename->to, rename->from};

    if (count_renamed(arena, history, &back) == 0)
        say("Warning: no run has \"%s\" yet.", rename->to);

    FOR_EACH (const TimeSeries, series, history->series, history->series_count) {
        const char *id =
            rename->kind == RENAME_CASE ? rename_apply(arena, rename, series->identity.id) : NULL;
        const int index = id ? map_get(&history->first_of_id, id) : MAP_ABSENT;
        const char *difference =
            index >= 0 ? identity_difference(&series->identity, &history->series[index].identity)
                       : NULL;

        if (difference)
            say("Warning: %s and %s differ in \"%s\", so their times stay apart.", series->name, id,
                difference);
    }
}

static ExitCode rename_series(Arena *arena, const Options *options, Problems *problems)
{
    const char *folder = options->arguments.items[0];
    const History *history = history_from(arena, options, problems);
    if (!history)
        return EXIT_BAD_INPUT;

    const char *from = options->arguments.items[1];
    const bool is_device = names_contain(devices_of(arena, history), from);
    const Rename rename = {is_device ? RENAME_DEVICE : RENAME_CASE, from,
                           options->arguments.items[2]};
    const int count = count_renamed(arena, history, &rename);

    if (!*rename.to || text_equal(rename.from, rename.to))
        problem(problems, "sm4bench history rename",
                "NEW must be neither empty nor the same as OLD");
    else if (count == 0 && !is_device)
        refuse_unknown(arena, history, folder, from, problems);
    else if (!is_device)
        verify_apart(arena, history, folder, &rename, problems);
    if (problems->count > 0)
        return EXIT_BAD_INPUT;

    if (!history_add_rename(history, &rename, options->reason, problems))
        return EXIT_ENVIRONMENT;
    say("%d series of \"%s\" now go under \"%s\".", count, rename.from, rename.to);
    warn_if_not_joined(arena, history, &rename);
    return EXIT_FINE;
}

const Command history_rename_command = {
    .name = "history rename",
    .arguments = "DIR OLD NEW",
    .least_arguments = 3,
    .most_arguments = 3,
    .summary = "continue series under a new case id or device",
    .description = "OLD is a case's id, a scenario's name, or a device as `history check` names "
                   "it. Its series\n"
                   "go on under NEW, with their acceptances. This adds a file to DIR/renames, and "
                   "changes none.",
    .example = "sm4bench history rename history water ocean --reason 'the scenario was renamed'",
    .options = {OPTION_REASON},
    .run = rename_series,
};
