#include "harness/input/shaders/siblings.h"

#include "bench/user/dialects/source.h"
#include "harness/io/file.h"

#include <ctype.h>
#include <string.h>

/* In lower case. A longer word comes before one that starts it. */
static const char *const stage_words[SHADER_KINDS] = {
    [SHADER_VERTEX] = "vertexshader vertex vert vsh vs vp glslv",
    [SHADER_CONTROL] = "tess_control tesscontrol control tesc tcs",
    [SHADER_EVALUATION] = "tess_evaluation tess_eval tessevaluation evaluation eval tese tes",
    [SHADER_GEOMETRY] = "geometryshader geometry geom gsh gs glslg",
    [SHADER_FRAGMENT] = "fragmentshader fragment frag pixel fsh fs fp glslf",
    [SHADER_COMPUTE] = "compute comp csh cs",
};

ShaderKind shader_kind_of_ending(const char *path)
{
    const char *dot = strrchr(path_base(path), '.');
    ShaderKind kind = 0;
    char ending[32] = "";

    for (size_t i = 0; dot && dot[i + 1] && i + 1 < sizeof ending; i++)
        ending[i] = (char)tolower((unsigned char)dot[i + 1]);
    while (kind < SHADER_KINDS && !word_is_among(ending, stage_words[kind]))
        kind++;
    return kind;
}

/* The length of `word` at the start of `text`, in any case and with a space or a hyphen for an
 * underscore; or 0. */
static size_t spelled_length(const char *text, const char *word, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const bool gap = word[i] == '_' && (text[i] == ' ' || text[i] == '-');

        if (!gap && tolower((unsigned char)text[i]) != word[i])
            return 0;
    }
    return length;
}

/* The length of the first of `words` that starts `text`, and is followed by `rest` unless that is
 * NULL; or 0. */
static size_t starting_word(const char *text, const char *words, const char *rest)
{
    for (size_t length = 0; (length = source_next_word(&words)) > 0; words += length) {
        if (spelled_length(text, words, length) && (!rest || text_equal(text + length, rest)))
            return length;
    }
    return 0;
}

static bool starts_word(const char *name, const char *at)
{
    return at == name || !isalpha((unsigned char)at[-1]) ||
           (islower((unsigned char)at[-1]) && isupper((unsigned char)*at));
}

/* A file of the same folder whose name has one of `words` where this one's has one of `own`. */
static const char *find_renamed(Arena *arena, const char *path, const char *own, const char *words)
{
    const Names paths = folder_list(arena, path_folder(arena, path), IGNORE_PROBLEMS);
    const char *name = path_base(path);

    for (size_t start = strlen(name); start-- > 0;) {
        const size_t length =
            starts_word(name, name + start) ? starting_word(name + start, own, NULL) : 0;

        for (int i = 0; length > 0 && i < paths.count; i++) {
            const char *other = path_base(paths.items[i]);

            if (strncmp(other, name, start) == 0 && !path_is_folder(paths.items[i]) &&
                starting_word(other + start, words, name + start + length))
                return paths.items[i];
        }
    }
    return NULL;
}

const char *sibling_stage(Arena *arena, const char *path, ShaderKind own, ShaderKind wanted)
{
    return find_renamed(arena, path, stage_words[own], stage_words[wanted]);
}

const char *sibling_only_stage(Arena *arena, const char *path, ShaderKind wanted)
{
    const Names paths = folder_list(arena, path_folder(arena, path), IGNORE_PROBLEMS);
    const char *found = NULL;
    int count = 0;

    for (int i = 0; i < paths.count; i++) {
        if (shader_kind_of_ending(paths.items[i]) == wanted && !path_is_folder(paths.items[i])) {
            found = paths.items[i];
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

const char *sibling_common(Arena *arena, const char *path)
{
    return find_renamed(arena, path, "image", "common");
}

const char *sibling_buffer(Arena *arena, const char *path, int buffer)
{
    const int letter = 'a' + buffer;

    if (buffer == SHADERTOY_CUBE)
        return find_renamed(arena, path, "image", "cube_a cubea");
    return find_renamed(
        arena, path, "image",
        arena_printf(arena, "buffer_%c buffer%c buf_%c buf%c", letter, letter, letter, letter));
}
