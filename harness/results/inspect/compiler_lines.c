#include "harness/results/inspect/compiler_lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In a pattern, # stands for a whole number. */
typedef struct LineFormat {
    const char *sign; /* a pattern that tells the format from the others */
    const char *patterns[FIGURE_COUNT];
    const char *further_spills;
    int bytes_in_unit; /* of the code's size */

    /* It runs the stages up to a geometry or tessellation shader as compute shaders, and its lines
     * for those do not say which they came from. */
    bool emulates_geometry;

    /* It builds a shader for several widths, the narrowest first. Only that one is always there. */
    bool builds_widths;
} LineFormat;

static const LineFormat formats[] = {
    /* radeonsi. The vector registers are those that limit the waves. */
    {"Shader Stats: SGPRS: #",
     {" VGPRS: #", "Code Size: #", NULL, "Spilled VGPRs: #", "Max Waves: #"},
     "Spilled SGPRs: #",
     1},
    /* nouveau. Its local memory holds arrays as well as spills. */
    {"type: #", {"gpr: #", "bytes: #", "inst: #"}, NULL, 1},
    /* r600 */
    {"# alu_groups", {"# gprs", "# dw,"}, NULL, 4},
    /* freedreno */
    {"# non-nops", {"# full,", "# dwords", "# inst,", NULL, "# waves"}, NULL, 4},
    /* Intel's iris and crocus */
    {"loops, # cycles,",
     {NULL, "to # bytes", "# inst,", "cycles, #:"},
     NULL,
     1,
     .builds_widths = true},
    /* asahi */
    {"# fscib", {"# gprs", "# code size", "# instrs", "loops, #:"}, NULL, 1, true},
};

static const char *const stage_tags[SHADER_KINDS][3] = {
    {"VS", "VERT"}, {"TCS"}, {"TES"}, {"GS", "GEOM"}, {"PS", "FS", "FRAG"}, {"CS", "CL"},
};

/* The number at the pattern's first match, or NaN. */
static double number_in(const char *line, const char *pattern)
{
    const size_t before = pattern ? strcspn(pattern, "#") : 0;

    for (const char *at = line; pattern && *at; at++) {
        if (strncmp(at, pattern, before) != 0)
            continue;

        const size_t digits = strspn(at + before, "0123456789");
        const bool is_whole = before > 0 || at == line || at[-1] == ' ';
        if (digits > 0 && digits < 16 && is_whole &&
            text_starts_with(at + before + digits, pattern + before + 1))
            return (double)strtoll(at + before, NULL, 10);
    }
    return NAN;
}

static const LineFormat *format_of(const char *line)
{
    for (int i = 0; i < COUNT_OF(formats); i++) {
        if (!isnan(number_in(line, formats[i].sign)))
            return &formats[i];
    }
    return NULL;
}

/* "VS shader: ...", "VS SIMD8 shader: ..." or "... (VS, W32)". SHADER_KINDS if it names none. */
static ShaderKind kind_named_in(Arena *arena, const char *line)
{
    for (ShaderKind kind = 0; kind < SHADER_KINDS; kind++) {
        for (int i = 0; i < COUNT_OF(stage_tags[kind]) && stage_tags[kind][i]; i++) {
            if (text_starts_with(line, arena_printf(arena, "%s ", stage_tags[kind][i])) ||
                strstr(line, arena_printf(arena, " (%s,", stage_tags[kind][i])))
                return kind;
        }
    }
    return SHADER_KINDS;
}

static void take_line(BuiltShader *shader, const char *line)
{
    const LineFormat *format = format_of(line);

    shader->line = line;
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++)
        shader->figures[figure] = number_in(line, format->patterns[figure]);
    shader->figures[FIGURE_CODE_BYTES] *= format->bytes_in_unit;
    if (format->further_spills)
        shader->figures[FIGURE_SPILLS] += number_in(line, format->further_spills);
}

static BuiltShader *shader_of_kind(BuiltShaders program, ShaderKind kind)
{
    FOR_EACH (BuiltShader, shader, program.items, program.count) {
        if (shader->kind == kind)
            return shader;
    }
    return NULL;
}

/* The first line for a stage is its own. A driver may go on to a copy for another purpose. */
static BuiltShader *shader_named_in(Arena *arena, BuiltShaders program, const char *line)
{
    BuiltShader *shader = shader_of_kind(program, kind_named_in(arena, line));
    const bool has_geometry =
        shader_of_kind(program, SHADER_GEOMETRY) || shader_of_kind(program, SHADER_EVALUATION);

    if (!shader || !format_of(line) || (shader->line && !format_of(line)->builds_widths))
        return NULL;
    return format_of(line)->emulates_geometry && has_geometry && shader->kind != SHADER_FRAGMENT
               ? NULL
               : shader;
}

/* Without radeonsi's disassembly, freedreno's second vertex shader for binning, and line ends. */
static Names worth_reading(Arena *arena, Names lines)
{
    Names kept = {0};
    bool in_disassembly = false;

    for (int i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];

        in_disassembly |= text_starts_with(line, "Shader Disassembly Begin");
        if (!in_disassembly && !text_starts_with(line, "BVERT "))
            names_printf(arena, &kept, "%.*s", (int)strcspn(line, "\n"), line);
        in_disassembly &= !text_starts_with(line, "Shader Disassembly End");
    }
    return kept;
}

void compiler_lines_read(Arena *arena, Names lines, BuiltShaders program, Names *unread)
{
    const Names kept = worth_reading(arena, lines);
    Names nameless = {0};

    for (int i = 0; i < kept.count; i++) {
        const char *line = kept.items[i];
        BuiltShader *shader = shader_named_in(arena, program, line);

        if (shader && shader->line)
            shader->line = arena_printf(arena, "%s\n%s", shader->line, line);
        else if (shader)
            take_line(shader, line);
        else if (format_of(line) && kind_named_in(arena, line) == SHADER_KINDS)
            names_append(arena, &nameless, line);
        else
            names_add(arena, unread, line);
    }

    /* nouveau's numbers for the stages have changed between releases, and their order has not. */
    for (int i = 0; i < nameless.count; i++) {
        if (nameless.count == program.count && !program.items[i].line)
            take_line(&program.items[i], nameless.items[i]);
        else
            names_add(arena, unread, nameless.items[i]);
    }
}
