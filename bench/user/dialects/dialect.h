/* From a shader in any dialect to one that a core context has to accept. */
#ifndef BENCH_USER_DIALECTS_DIALECT_H
#define BENCH_USER_DIALECTS_DIALECT_H

#include "bench/user/dialects/declarations.h"
#include "bench/user/shadertoy.h"

/* In the order of the pipeline. */
typedef enum ShaderKind {
    SHADER_VERTEX,
    SHADER_CONTROL,
    SHADER_EVALUATION,
    SHADER_GEOMETRY,
    SHADER_FRAGMENT,
    SHADER_COMPUTE,
    SHADER_KINDS,
} ShaderKind;

typedef struct Language {
    int version; /* 330; 0 for none */
    bool es;
} Language;

/* What the #version line says. */
Language dialect_language(const char *code);

/* Whether a shader of this language is compiled as another: it names none, or one from before
 * GLSL 3.30 and ES 3.00. */
bool language_is_translated(Language language);

/* "330 core" or "300 es". */
const char *language_name(Arena *arena, Language language);

/* Whether it has Shadertoy's mainImage, and no main. */
bool dialect_is_shadertoy(const char *code);

typedef struct Translation {
    ShaderKind kind;
    Language language; /* for a shader whose own is translated */
    Family defines;
    ChannelShape channels[SHADERTOY_CHANNELS];
} Translation;

/* What the compiler is given, with the origin of each line. The file's own #line directives are
 * blanked, so that a log counts the lines as an editor does. */
SourceFile dialect_translate(Arena *arena, const SourceFile *file, const Translation *translation);

#endif
