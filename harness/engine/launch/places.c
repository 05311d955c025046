#include "harness/engine/launch/places.h"

#include "harness/io/system/variables.h"
#include "harness/io/unicode.h"

#include <stdlib.h>
#include <string.h>

/* In NEW:$LD_LIBRARY_PATH only NEW can make a difference, so only it is judged. */
static Names places_given(Arena *arena, const PlaceVariable *variable, const Launcher *launcher)
{
    const char *value = variables_find(launcher->variables, variable->name);
    const char *inherited = getenv(variable->name);
    const Names usual = places_in(arena, variable, inherited ? inherited : "");
    Names places = places_in(arena, variable, value ? value : "");
    const int added = places.count - usual.count;

    if (added > 0 && usual.count > 0 &&
        text_equal(names_join(arena, (Names){places.items + added, usual.count}, ":"),
                   names_join(arena, usual, ":")))
        places.count = added;
    return places;
}

static Names places_unused(Arena *arena, Names places, const cJSON *used)
{
    Names unused = {0};

    for (int i = 0; i < places.count; i++) {
        const char *place = utf8_repaired(arena, places.items[i]);

        if (!json_list_has(used, place))
            names_append(arena, &unused, place);
    }
    return unused;
}

/* As in `env NAME=PLACE`. What a wrapper sets unasked, as a container's image does, may be idle. */
static bool is_typed_in_wrapper(Arena *arena, const char *name, const Launcher *launcher)
{
    const char *start = arena_printf(arena, "%s=", name);
    const char *found = launcher->wrap ? strstr(launcher->wrap, start) : NULL;
    const char *value = found ? found + strlen(start) : "";

    value += strspn(value, "'\"");
    return *value && *value != ' ';
}

/* Mesa ignores this one from 24.2 on, and a command may have to serve versions on either side. */
static bool is_superseded(Arena *arena, const PlaceVariable *variable, const Launcher *launcher)
{
    const char *libraries = variables_find(launcher->variables, "LD_LIBRARY_PATH");

    return text_equal(variable->name, "LIBGL_DRIVERS_PATH") &&
           ((libraries && *libraries) || is_typed_in_wrapper(arena, "LD_LIBRARY_PATH", launcher));
}

static const char *assignment_of(Arena *arena, const PlaceVariable *variable,
                                 const Launcher *launcher)
{
    return arena_printf(arena, "%s=%s", variable->name,
                        variables_find(launcher->variables, variable->name));
}

bool places_were_used(const cJSON *environment, const Launcher *launcher, Problems *problems)
{
    const cJSON *loaded_from = json_get(environment, "loaded_from");
    const int problems_before = problems->count;
    Arena scratch = {0};

    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        const cJSON *used = json_get(loaded_from, variable->name);
        const Names places = places_given(&scratch, variable, launcher);
        const Names unused = places_unused(&scratch, places, used);

        /* A list to search may have spare places, but a library to preload is never spare. */
        const bool in_vain =
            unused.count > 0 && (unused.count == places.count || variable->kind == PLACE_LIBRARY);

        if (is_superseded(&scratch, variable, launcher))
            continue;

        if (in_vain)
            problem(
                problems, assignment_of(&scratch, variable, launcher),
                "nothing was loaded from %s%s, so the driver would not be the one that you mean",
                names_join(&scratch, unused, " or "), launcher->wrap ? " behind the wrapper" : "");
        else if (used && !used->child && is_typed_in_wrapper(&scratch, variable->name, launcher))
            problem(
                problems, launcher->wrap,
                "nothing was loaded from its %s, so the driver would not be the one that you mean",
                variable->name);
    }

    arena_free(&scratch);
    return problems->count == problems_before;
}

static const char *value_for(const PlaceVariable *variable, const Launcher *launcher)
{
    const char *value = variable_in_force(launcher->variables, variable->name);
    return value ? value : "";
}

bool places_are_alike(const Launcher *first, const Launcher *second, Problems *problems)
{
    const int problems_before = problems->count;
    Arena scratch = {0};

    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        const char *const values[] = {value_for(variable, first), value_for(variable, second)};
        const bool in_wrapper = !text_equal(first->wrap, second->wrap) &&
                                (is_typed_in_wrapper(&scratch, variable->name, first) ||
                                 is_typed_in_wrapper(&scratch, variable->name, second));
        const char *how =
            in_wrapper ? "a wrapper sets it"
                       : arena_printf(&scratch, "\"%s\" against \"%s\"", values[0], values[1]);

        if (in_wrapper || !text_equal(values[0], values[1]))
            problem(problems, variable->name,
                    "it differs between the two sides (%s), yet they load the very same files, so "
                    "a driver would be held against itself; is a folder mistyped?",
                    how);
    }

    arena_free(&scratch);
    return problems->count == problems_before;
}

void places_tidy(cJSON *environment)
{
    cJSON *variables = cJSON_GetObjectItemCaseSensitive(environment, "variables");

    for (const PlaceVariable *variable = place_variables; variable->name; variable++) {
        if (!json_get(json_get(environment, "loaded_from"), variable->name))
            cJSON_DeleteItemFromObjectCaseSensitive(variables, variable->name);
    }
    cJSON_DeleteItemFromObjectCaseSensitive(environment, "loaded_from");
}

bool places_exist(const Launcher *launcher, Problems *problems)
{
    const int problems_before = problems->count;
    Arena scratch = {0};

    for (const PlaceVariable *variable = place_variables; variable->name && !launcher->wrap;
         variable++) {
        const Names places = places_given(&scratch, variable, launcher);
        bool any = places.count == 0 || variable->kind == PLACE_LIBRARY;

        for (int i = 0; i < places.count; i++)
            any |= path_exists(places.items[i]);
        if (!any)
            problem(problems, assignment_of(&scratch, variable, launcher),
                    "nothing was loaded from %s: there is no such file or folder",
                    names_join(&scratch, places, " or "));
    }

    arena_free(&scratch);
    return problems->count == problems_before;
}
