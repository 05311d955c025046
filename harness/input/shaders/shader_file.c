/* A shader file, with the files that it includes. */
#include "harness/input/shaders/shader_files.h"

#include "bench/user/dialects/source.h"
#include "harness/io/decode.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct Part {
    const char *path;
    const char *real_path;
    const char *text;
    const char *code;
    bool once;    /* it has #pragma once */
    bool guarded; /* all of it lies within #ifndef X, #define X and #endif */
    bool open;    /* it is being expanded */
    bool settled; /* it has been included outside any #if */
} Part;

typedef struct Expansion {
    Arena *arena;
    Problems *problems;
    Part **parts;
    int part_count;
    int includes;
    bool failed;

    const char *chain[MAX_INCLUDE_DEPTH + 1]; /* the open files, outermost first */
    int chain_length;
    Text text;
    SourceFile whole;
} Expansion;

static const char *pragma_of(const char *line, const char *name)
{
    const char *rest = source_directive(line, "pragma");
    return rest && text_starts_with(rest, name) ? rest + strlen(name) : NULL;
}

static const char *skip_space(const char *code)
{
    return code + strspn(code, " \t\v\f\n");
}

static bool has_guard(const char *code)
{
    const char *line = skip_space(code);
    const char *tested = source_directive(line, "ifndef");
    const char *defined = source_directive(skip_space(source_next_line(line)), "define");
    int depth = 0;

    if (!tested || !defined)
        return false;

    const size_t length = source_next_word(&tested);
    if (length != source_next_word(&defined) || memcmp(tested, defined, length) != 0)
        return false;

    do {
        depth += source_nesting(line);
        line = source_next_line(line);
    } while (*line && depth > 0);
    return !*skip_space(line);
}

/* Returns its index, or -1 after a problem. */
static int read_part(Expansion *expansion, const char *path, Problems *problems)
{
    Arena *arena = expansion->arena;
    char real[PATH_MAX];
    const char *key = arena_text(arena, realpath(path, real) ? real : path);

    for (int i = 0; i < expansion->part_count; i++) {
        if (text_equal(expansion->parts[i]->real_path, key))
            return i;
    }

    const Bytes bytes = file_read(arena, path, MAX_SOURCE_BYTES, problems);
    const char *text =
        bytes.data ? decode_source(arena, path, bytes.data, bytes.size, problems) : NULL;
    if (!text)
        return -1;

    Part *part = arena_alloc(arena, 1, sizeof *part);
    *part = (Part){path, key, text, source_code(arena, text)};
    part->guarded = has_guard(part->code);
    for (const char *line = part->code; *line; line = source_next_line(line))
        part->once |= pragma_of(line, "once") != NULL;

    *ARENA_PUSH(arena, expansion->parts, expansion->part_count) = part;
    return expansion->part_count - 1;
}

static void add_line(Expansion *expansion, const char *line, SourceLine origin)
{
    text_printf(&expansion->text, "%.*s\n", (int)strcspn(line, "\n"), line);
    *ARENA_PUSH(expansion->arena, expansion->whole.lines, expansion->whole.line_count) = origin;
}

static void refuse(Expansion *expansion, SourceLine at, bool conditional, const char *cause)
{
    Arena *arena = expansion->arena;

    if (conditional) {
        add_line(expansion, arena_printf(arena, "#error %s", cause), at);
        return;
    }
    problem(expansion->problems, arena_printf(arena, "%s:%d", at.path, at.number), "%.*s",
            (int)strcspn(cause, "\n"), cause);
    expansion->failed = true;
}

static void expand(Expansion *expansion, int index, bool conditional);

static void include_file(Expansion *expansion, const char *path, SourceLine at, bool conditional)
{
    Arena *arena = expansion->arena;
    Problems own = {0};
    const int index = read_part(expansion, path, &own);
    const char *cause = arena_printf(arena, "cannot include %s", text_string(&own.lines));
    const Part *part = index < 0 ? NULL : expansion->parts[index];

    problems_free(&own);
    if (part && (part->once || part->guarded) && (part->open || part->settled))
        return;

    if (!part)
        refuse(expansion, at, conditional, cause);
    else if (part->open)
        refuse(expansion, at, conditional,
               arena_printf(
                   arena, "a cycle of includes: %s, and again %s",
                   names_join(arena, (Names){expansion->chain, expansion->chain_length}, ", "),
                   part->path));
    else if (expansion->chain_length > MAX_INCLUDE_DEPTH)
        refuse(expansion, at, conditional,
               arena_printf(arena, "includes are nested deeper than the limit of %d",
                            MAX_INCLUDE_DEPTH));
    else
        expand(expansion, index, conditional);
}

/* `name` is the text from the opening quote or bracket on. */
static void include(Expansion *expansion, const char *name, SourceLine at, bool conditional)
{
    Arena *arena = expansion->arena;
    const size_t length = *name == '"' || *name == '<' ? strcspn(name + 1, "\">\n") : 0;

    if (length == 0 || !name[length + 1] || name[length + 1] == '\n') {
        refuse(expansion, at, conditional, "expected #include \"FILE\"");
        return;
    }
    if (++expansion->includes > MAX_INCLUDES || expansion->text.length > MAX_EXPANDED_BYTES) {
        refuse(expansion, at, false,
               arena_printf(arena, "more to include than the limits of %d files and %d MiB",
                            MAX_INCLUDES, MAX_EXPANDED_BYTES / MEBIBYTE));
        return;
    }

    char *file = arena_printf(arena, "%.*s", (int)length, name + 1);
    for (char *slash = file; (slash = strchr(slash, '\\'));)
        *slash = '/';
    include_file(expansion, path_join(arena, path_folder(arena, at.path), file), at, conditional);
}

/* The line without its directive. A comment that it closes or opens has to stay. */
static const char *comments_of(Arena *arena, const char *text, const char *code, size_t length)
{
    char *line = arena_printf(arena, "%.*s", (int)length, text);

    for (size_t i = 0; i < length; i++)
        line[i] = code[i] == ' ' ? line[i] : ' ';
    return line;
}

static void expand(Expansion *expansion, int index, bool conditional)
{
    Arena *arena = expansion->arena;
    Part *part = expansion->parts[index];
    SourceLine at = {part->path, 1};
    int depth = -part->guarded;

    part->open = true;
    part->settled |= !conditional;
    expansion->chain[expansion->chain_length++] = part->path;
    if (part->once && index > 0) {
        add_line(expansion, arena_printf(arena, "#ifndef SM4BENCH_INCLUDED_%d", index), at);
        add_line(expansion, arena_printf(arena, "#define SM4BENCH_INCLUDED_%d", index), at);
    }

    for (const char *line = part->code; *line && !expansion->failed; at.number++) {
        const char *text = part->text + (line - part->code);
        const char *name = source_directive(line, "include");
        const size_t length = strcspn(line, "\n");

        depth += source_nesting(line);
        if (!name && pragma_of(line, "include"))
            name = skip_space(pragma_of(line, "include"));

        if (name && name <= line + length) {
            const size_t before = strcspn(line, "#");

            add_line(expansion, comments_of(arena, text, line, before), at);
            include(expansion, text + (name - line), at, conditional || depth > 0);
            add_line(expansion, comments_of(arena, text + before, line + before, length - before),
                     at);
        } else {
            add_line(expansion, text, at);
        }
        line = source_next_line(line);
    }

    if (part->once && index > 0)
        add_line(expansion, "#endif", at);
    expansion->chain_length--;
    part->open = false;
}

const SourceFile *shader_file_load(Arena *arena, const char *path, Problems *problems)
{
    Expansion expansion = {arena, problems, .whole.path = path};
    SourceFile *file = arena_alloc(arena, 1, sizeof *file);

    if (read_part(&expansion, path, problems) < 0)
        return NULL;

    expand(&expansion, 0, false);
    expansion.whole.text = text_finish(&expansion.text, arena);
    *file = expansion.includes > 0 ? expansion.whole : (SourceFile){path, expansion.parts[0]->text};
    return expansion.failed ? NULL : file;
}
