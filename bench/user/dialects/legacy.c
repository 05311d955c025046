#include "bench/user/dialects/legacy.h"

#include "base/embedded.h"
#include "base/map.h"

#include <string.h>

/* Goes before a name that the newer language keeps for itself. */
static const char prefix[] = "sm4compat_";

static const struct {
    const char *words;
    const char *successor;
} renamed[] = {
    {"attribute", "in"},
    {"texture1D texture2D texture3D textureCube texture2DRect texture2DArray", "texture"},
    {"texture1DProj texture2DProj texture3DProj texture2DRectProj", "textureProj"},
    {"texture1DLod texture2DLod texture3DLod textureCubeLod texture2DLodEXT textureCubeLodEXT",
     "textureLod"},
    {"texture2DProjLod texture2DProjLodEXT", "textureProjLod"},
    {"texture2DGradEXT textureCubeGradEXT texture2DGradARB", "textureGrad"},
    {"gl_FragDepthEXT", "gl_FragDepth"},
};

typedef enum Role {
    ROLE_UNIFORM,
    ROLE_ATTRIBUTE,
    ROLE_VARYING,
    ROLE_OUTPUT,
    ROLE_IGNORED, /* it can be written, and nothing reads it */
} Role;

static const struct {
    const char *words;
    Role role;
    const char *type;
} variables[] = {
    {"gl_ModelViewMatrix gl_ProjectionMatrix gl_ModelViewProjectionMatrix "
     "gl_ModelViewMatrixInverse gl_ProjectionMatrixInverse gl_ModelViewProjectionMatrixInverse "
     "gl_ModelViewMatrixInverseTranspose",
     ROLE_UNIFORM, "mat4"},
    {"gl_NormalMatrix", ROLE_UNIFORM, "mat3"},
    {"gl_Vertex gl_Color gl_MultiTexCoord0 gl_MultiTexCoord1", ROLE_ATTRIBUTE, "vec4"},
    {"gl_Normal", ROLE_ATTRIBUTE, "vec3"},
    {"gl_FrontColor", ROLE_VARYING, "vec4"},
    {"gl_TexCoord", ROLE_VARYING, "vec4[4]"},
    {"gl_FogFragCoord", ROLE_VARYING, "float"},
    {"gl_FragColor", ROLE_OUTPUT, "vec4"},
    {"gl_FragData", ROLE_OUTPUT, "vec4[4]"},
    {"gl_BackColor gl_ClipVertex", ROLE_IGNORED, "vec4"},
};

/* These are declared in fixed_function.glsl. */
static const char fixed_state[] = "gl_LightSource gl_LightModel gl_FrontMaterial gl_Fog "
                                  "gl_FrontLightProduct gl_FrontLightModelProduct gl_MaxLights "
                                  "gl_TextureMatrix";

/* An older shader is free to declare these. */
static const char newer_words[] =
    "texture textureSize textureLod textureProj texelFetch round roundEven trunc modf inverse "
    "transpose determinant outerProduct sinh cosh tanh asinh acosh atanh isnan isinf flat smooth "
    "noperspective centroid layout sample patch filter active common partition resource buffer "
    "shared precise case";

typedef struct Renaming {
    Rewrite *rewrite;
    const char *code;
    Map own_names; /* that the shader declares at any depth */
    bool has_output;
    Names declared;
} Renaming;

bool legacy_is_used(const char *code)
{
    static const char *const signs[] = {"gl_FragColor", "gl_FragData", "varying",   "attribute",
                                        "texture2D",    "gl_Vertex",   "ftransform"};

    for (int i = 0; i < COUNT_OF(signs); i++) {
        if (source_find(code, signs[i]))
            return true;
    }
    return false;
}

static void survey(Renaming *renaming)
{
    Arena *arena = renaming->rewrite->arena;
    const Declarations declarations = declarations_read(arena, renaming->code);

    for (const Token *token = source_tokens(arena, renaming->code); *token->text; token++) {
        if (word_is_value_type(token->text) || text_starts_with(token->text, "sampler"))
            map_claim(&renaming->own_names, token[1].text, 1);
    }
    FOR_EACH (const Declaration, declaration, declarations.items, declarations.count)
        renaming->has_output |= declared_as(declaration, "out");
}

static bool is_new(Renaming *renaming, const char *name)
{
    const int known = renaming->declared.count;
    return names_add(renaming->rewrite->arena, &renaming->declared, name) == known;
}

/* The qualifiers of a variable in this shader, or NULL if it has no such variable. */
static const char *qualifiers_of(const Renaming *renaming, Role role)
{
    const ShaderKind kind = renaming->rewrite->kind;

    switch (role) {
    case ROLE_UNIFORM:
        return "uniform";
    case ROLE_ATTRIBUTE:
        return kind == SHADER_VERTEX ? "in" : NULL;
    case ROLE_VARYING:
        return kind == SHADER_FRAGMENT ? "in" : "out";
    case ROLE_OUTPUT:
        /* A shader for several versions has its own output, and gl_FragColor under an #if. */
        return kind == SHADER_FRAGMENT && !renaming->has_output ? "layout(location = 0) out" : NULL;
    default:
        return "";
    }
}

static const char *replace_variable(Renaming *renaming, const char *word)
{
    Rewrite *rewrite = renaming->rewrite;

    if (rewrite->kind == SHADER_FRAGMENT && text_equal(word, "gl_Color"))
        word = "gl_FrontColor";

    for (int i = 0; i < COUNT_OF(variables); i++) {
        const char *qualifiers = qualifiers_of(renaming, variables[i].role);
        if (!qualifiers || !word_is_among(word, variables[i].words))
            continue;

        const char *name = arena_printf(rewrite->arena, "%s%s", prefix, word);
        if (is_new(renaming, name) && map_get(&renaming->own_names, word) == MAP_ABSENT)
            text_printf(&rewrite->declarations, "%s highp %s %s;\n", qualifiers, variables[i].type,
                        name);
        return name;
    }
    return NULL;
}

/* What stands for a word in the newer language, or NULL if it stays. */
static const char *replace(Renaming *renaming, const char *word, bool old)
{
    Rewrite *rewrite = renaming->rewrite;
    const char *prefixed = arena_printf(rewrite->arena, "%s%s", prefix, word);

    if (map_get(&renaming->own_names, word) != MAP_ABSENT && !text_starts_with(word, "gl_"))
        return old && word_is_among(word, newer_words) ? prefixed : NULL;
    if (text_equal(word, "varying"))
        return qualifiers_of(renaming, ROLE_VARYING);

    for (int i = 0; i < COUNT_OF(renamed); i++) {
        if (word_is_among(word, renamed[i].words))
            return renamed[i].successor;
    }

    if (word_is_among(word, fixed_state)) {
        if (is_new(renaming, fixed_state))
            text_add(&rewrite->declarations,
                     embedded_text("bench", "user/dialects/fixed_function.glsl"));
        return prefixed;
    }

    if (text_equal(word, "ftransform") && rewrite->kind == SHADER_VERTEX) {
        const char *matrix = replace_variable(renaming, "gl_ModelViewProjectionMatrix");
        const char *vertex = replace_variable(renaming, "gl_Vertex");

        if (is_new(renaming, word))
            text_printf(&rewrite->declarations, "#define %s() (%s * %s)\n", prefixed, matrix,
                        vertex);
        return prefixed;
    }
    return text_starts_with(word, "gl_") ? replace_variable(renaming, word) : NULL;
}

void legacy_rewrite(Rewrite *rewrite)
{
    Arena *arena = rewrite->arena;
    Renaming renaming = {rewrite, source_code(arena, rewrite->text), .own_names.arena = arena};
    const bool old =
        (rewrite->own.version > 0 && rewrite->own.version < 130) || legacy_is_used(renaming.code);
    const char *at = renaming.code;
    size_t done = 0;
    Text out = {0};

    survey(&renaming);
    for (size_t length = 0; (length = source_next_word(&at)) > 0; at += length) {
        const size_t offset = (size_t)(at - renaming.code);
        const char *successor =
            replace(&renaming, arena_printf(arena, "%.*s", (int)length, at), old);

        if (successor) {
            text_add_bytes(&out, rewrite->text + done, offset - done);
            text_add(&out, successor);
            done = offset + length;
        }
    }
    text_add(&out, rewrite->text + done);
    rewrite->text = text_finish(&out, arena);
}

char *legacy_original(Arena *arena, const char *text)
{
    Text out = {0};

    for (const char *at = NULL; (at = strstr(text, prefix)); text = at + strlen(prefix))
        text_add_bytes(&out, text, (size_t)(at - text));
    text_add(&out, text);
    return text_finish(&out, arena);
}
