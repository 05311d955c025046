#include "harness/results/secrets.h"

#include "harness/io/system/variables.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

static const char hidden[] = "[hidden]";

static bool is_in_name(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '-';
}

static size_t name_length(const char *text)
{
    size_t length = 0;

    while (is_in_name(text[length]))
        length++;
    return length;
}

/* Of the name that `text` begins with. */
static bool looks_secret(const char *text)
{
    static const char *const parts[] = {
        "token",  "secret",  "password", "passwd",     "passphrase",  "credential", "authorization",
        "apikey", "api_key", "api-key",  "access_key", "private_key", "webhook"};

    /* In lower case or within a word, these are as likely a render pass or a keyframe. */
    static const char *const words[] = {"_KEY_", "_PASS_", "_PWD_",    "_AUTH_",
                                        "_JWT_", "_PAT_",  "_COOKIE_", "_CREDS_"};
    Arena scratch = {0};
    const char *name = arena_printf(&scratch, "_%.*s_", (int)name_length(text), text);
    bool secret = false;

    for (int i = 0; i < COUNT_OF(parts); i++)
        secret |= strcasestr(name, parts[i]) != NULL;
    for (int i = 0; i < COUNT_OF(words); i++)
        secret |= strstr(name, words[i]) != NULL;
    arena_free(&scratch);

    /* The first is how messages spell an assignment. */
    return secret && !text_starts_with(text, "KEY=VALUE") && !text_starts_with(text, "PWD=");
}

static bool assigns_secret(const char *text)
{
    return text[name_length(text)] == '=' && looks_secret(text);
}

static bool is_secret_option(const char *text)
{
    return text_starts_with(text, "--") && looks_secret(text);
}

/* `quote` is one that was opened just before the name, and ends the word; or 0. */
static const char *end_of_word(const char *at, char quote)
{
    const char enclosing = quote;

    for (; *at && *at != '\n' &&
           (enclosing ? *at != enclosing : quote || !isspace((unsigned char)*at));
         at++) {
        if (*at == '\\' && quote != '\'' && at[1])
            at++;
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
    }
    return at;
}

/* Of ://USER:PASSWORD@, the length up to the last @ of the word; 0 if `at` is not at one. A token
 * may stand in the user's place, and a password may hold anything. */
static size_t url_user_length(const char *at)
{
    size_t length = text_starts_with(at, "://") ? strcspn(at, " \t\n") : 0;

    while (length > 0 && at[length] != '@')
        length--;
    return length;
}

/* Whether `at`, after `text` so far, begins a header: NAME: after curl's option for one or for a
 * user, NAME: VALUE in quotes, or either with a name that looks secret. */
static bool begins_header(const char *text, const char *at)
{
    static const char *const options[] = {"-H", "-H ", "--header ", "--header=", "-u ", "--user "};
    const size_t name = name_length(at);
    const bool is_quoted = at > text && (at[-1] == '\'' || at[-1] == '"');
    const size_t before = (size_t)(at - text) - is_quoted;

    if (at[name] != ':' || text_starts_with(at + name, "://"))
        return false;

    for (int i = 0; i < COUNT_OF(options); i++) {
        const size_t length = strlen(options[i]);
        if (before >= length && text_starts_with(text + before - length, options[i]))
            return true;
    }
    return looks_secret(at) || text_starts_with(at, "-H") || (is_quoted && at[name + 1] == ' ');
}

/* Outside quotes, its value may still be two words, as in "Bearer x". */
static const char *end_of_header(const char *at, char quote)
{
    at += strspn(at, " ");
    if (!quote && (strncasecmp(at, "Bearer ", 7) == 0 || strncasecmp(at, "Basic ", 6) == 0 ||
                   strncasecmp(at, "token ", 6) == 0))
        at = strchr(at, ' ') + 1;
    return end_of_word(at, quote);
}

/* A short value or a path would be found by chance. */
static size_t own_secret_length(const char *at)
{
    enum {
        SHORTEST = 8
    };
    static Arena arena;
    static Names values;
    static bool listed;

    for (char **entry = environ; !listed && *entry; entry++) {
        const char *value = variable_value(*entry);
        if (assigns_secret(*entry) && strlen(value) >= SHORTEST && *value != '/')
            names_append(&arena, &values, arena_text(&arena, value));
    }
    listed = true;

    for (int i = 0; i < values.count; i++) {
        if (text_starts_with(at, values.items[i]))
            return strlen(values.items[i]);
    }
    return 0;
}

const char *secrets_hidden(Arena *arena, const char *text)
{
    Text out = {0};

    for (const char *at = text; *at;) {
        const char before = at > text ? at[-1] : ' ';
        const size_t name = is_in_name(before) ? 0 : name_length(at);
        const size_t user = url_user_length(at);
        const size_t own = own_secret_length(at);
        const char quote = before == '\'' || before == '"' ? before : '\0';

        if (own > 0) {
            text_add(&out, hidden);
            at += own;
        } else if (name > 0 && (assigns_secret(at) || (at[name] == ' ' && is_secret_option(at)))) {
            text_printf(&out, "%.*s%s", (int)name + 1, at, hidden);
            at = end_of_word(at + name + 1, quote);
        } else if (name > 0 && begins_header(text, at)) {
            text_printf(&out, "%.*s %s", (int)name + 1, at, hidden);
            at = end_of_header(at + name + 1, quote);
        } else if (user > 0) {
            text_printf(&out, "://%s", hidden);
            at += user;
        } else {
            text_add_char(&out, *at++);
        }
    }
    return text_finish(&out, arena);
}

/* For NAME=VALUE and --option=NAME=VALUE. */
static const char *hidden_in_word(Arena *arena, const char *word)
{
    const size_t option =
        text_starts_with(word, "--") && word[name_length(word)] == '=' ? name_length(word) + 1 : 0;

    if (!assigns_secret(word + option))
        return secrets_hidden(arena, word);
    return arena_printf(arena, "%.*s=%s", (int)(option + name_length(word + option)), word, hidden);
}

Names secrets_hidden_in_words(Arena *arena, Names words)
{
    Names shown = {0};

    for (int i = 0; i < words.count; i++)
        names_append(arena, &shown, hidden_in_word(arena, words.items[i]));
    return shown;
}

/* For what reference_name gives. Series are told apart by it, so the outcome has to be what it
 * gives for the same environment with its secrets hidden. */
static const char *hidden_in_reference(Arena *arena, const char *name)
{
    static const char heading[] = "; variables:";
    const char *list = strstr(name, heading);
    if (!list)
        return name;

    const char *start = list + strlen(heading);
    const char *wrap = strstr(start, " (under ");
    const char *end = wrap ? wrap : start + strlen(start);
    Text out = {0};

    text_add_bytes(&out, name, start - name);
    for (const char *at = start + 1; at <= end; at++) {
        if (at < end && (*at != ' ' || at[1 + name_length(at + 1)] != '='))
            continue;
        text_printf(
            &out, " %s",
            hidden_in_word(arena, arena_printf(arena, "%.*s", (int)(at - start - 1), start + 1)));
        start = at;
    }

    if (wrap)
        text_printf(
            &out, "%s)",
            secrets_hidden(arena, arena_printf(arena, "%.*s", (int)strlen(wrap) - 1, wrap)));
    return text_finish(&out, arena);
}

static const char *hidden_whole(Arena *arena, const char *text)
{
    (void)arena;
    (void)text;
    return hidden;
}

static void rewrite(cJSON *value, const char *(*hide)(Arena *arena, const char *text))
{
    Arena scratch = {0};

    if (cJSON_IsString(value) && value->valuestring) {
        const char *shown = hide(&scratch, value->valuestring);
        if (!text_equal(shown, value->valuestring) && !cJSON_SetValuestring(value, shown))
            memory_exhausted();
    }
    arena_free(&scratch);
}

static cJSON *member(cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

void secrets_hide_in_environment(cJSON *environment)
{
    cJSON *variables = member(environment, "variables");
    cJSON *value = NULL;

    cJSON_ArrayForEach (value, variables)
        rewrite(value,
                value->string && looks_secret(value->string) ? hidden_whole : secrets_hidden);
    rewrite(member(environment, "wrap"), secrets_hidden);
}

void secrets_hide_in_file(cJSON *root)
{
    cJSON *command = member(root, "command");
    cJSON *conditions = member(root, "conditions");
    cJSON *cases = member(root, "cases");
    cJSON *item = NULL;

    secrets_hide_in_environment(member(root, "environment"));
    secrets_hide_in_environment(member(root, "reference"));
    rewrite(member(root, "reference"), hidden_in_reference);
    rewrite(member(root, "label"), secrets_hidden);

    cJSON_ArrayForEach (item, command)
        rewrite(item, hidden_in_word);
    cJSON_ArrayForEach (item, conditions)
        rewrite(item, hidden_in_word);
    cJSON_ArrayForEach (item, cases)
        rewrite(member(item, "reference"), hidden_in_reference);
}
