#include "harness/input/scenario/preset.h"

#include <string.h>

static const char *const preset_keys[] = {
    "params",      "sweep", "cases", "baseline", "frames", "labels", "description",
    "differences", "table", "plot",  "claims",   "reason", NULL};

/* What is taken out is kept, so that no new value gets its address and with that its place. */
static void remove_member(const Document *document, cJSON *parent, cJSON *member)
{
    json_adopt(document->arena, cJSON_DetachItemViaPointer(parent, member));
}

static cJSON *find_member(const cJSON *object, const char *key)
{
    cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);

    /* Parameters may be in any case, but the GLSL name after a family's dot may not. */
    for (cJSON *other = object->child; !member && other && !strchr(key, '.'); other = other->next)
        member = text_is_keyword(key, other->string) ? other : NULL;
    return member;
}

/* A range is one value, though it is written as an object. */
static bool merges(const cJSON *target, const cJSON *patch)
{
    return cJSON_IsObject(target) && cJSON_IsObject(patch) && !find_member(target, "from");
}

/* Moves the members of `patch` into `target`. One that replaces another takes its turn, since the
 * order of a sweep's keys decides the order of its cases. */
static void merge(const Document *document, cJSON *target, cJSON *patch)
{
    for (cJSON *member = patch->child, *next = NULL; member; member = next) {
        cJSON *old = find_member(target, member->string);
        int position = 0;

        next = member->next;
        if (merges(old, member)) {
            merge(document, old, member);
            continue;
        }

        for (const cJSON *other = target->child; other != old; other = other->next)
            position++;
        if (old)
            remove_member(document, target, old);
        if (cJSON_IsNull(member))
            continue;

        const int count = cJSON_GetArraySize(target);
        cJSON_AddItemToArray(target, cJSON_DetachItemViaPointer(patch, member));
        for (int i = position; i < count; i++)
            cJSON_AddItemToArray(target, cJSON_DetachItemFromArray(target, position));
    }
}

static void merge_claims(const Document *document, cJSON *claims, const cJSON *patches)
{
    for (cJSON *patch = patches->child; patch; patch = patch->next) {
        cJSON *claim = cJSON_IsArray(claims) ? claims->child : NULL;

        while (claim &&
               !(cJSON_IsObject(claim) &&
                 text_equal(cJSON_GetStringValue(find_member(claim, "id")), patch->string)))
            claim = claim->next;

        if (!claim)
            json_key_problem(document, patch, "the scenario has no claim \"%.80s\"", patch->string);
        else if (cJSON_IsNull(patch))
            remove_member(document, claims, claim);
        else if (json_expect(document, patch, JSON_OBJECT))
            merge(document, claim, patch);
    }
}

static void apply(const Document *document, cJSON *preset)
{
    cJSON *claims = cJSON_GetObjectItemCaseSensitive(preset, "claims");

    if (json_expect(document, claims, JSON_OBJECT))
        merge_claims(document, cJSON_GetObjectItemCaseSensitive(document->root, "claims"), claims);
    if (claims)
        remove_member(document, preset, claims);

    cJSON *reason = cJSON_GetObjectItemCaseSensitive(preset, "reason");
    if (json_expect(document, reason, JSON_TEXT))
        remove_member(document, preset, reason);
    merge(document, document->root, preset);
}

Names presets_extract(const Document *document, const char *wanted)
{
    cJSON *presets = cJSON_GetObjectItemCaseSensitive(document->root, "presets");
    Names names = {0};

    if (!json_expect(document, presets, JSON_OBJECT))
        return names;

    remove_member(document, document->root, presets);
    for (cJSON *preset = presets->child; preset; preset = preset->next) {
        if (text_is_keyword(preset->string, "auto") || text_is_keyword(preset->string, "default"))
            json_key_problem(document, preset,
                             "--preset %s has a meaning of its own; choose another name",
                             preset->string);

        names_append(document->arena, &names, preset->string);
        if (json_known_keys(document, preset, preset_keys) && text_equal(preset->string, wanted))
            apply(document, preset);
    }
    return names;
}
