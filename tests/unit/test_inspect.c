#include "harness/judge/shader_changes.h"
#include "harness/results/inspect/compiler_lines.h"
#include "tests/unit/support.h"

/* A program's lines as a driver gave them, and the figures of its last shader. */
typedef struct Example {
    const char *lines[4];
    double figures[FIGURE_COUNT];
} Example;

static const Example examples[] = {
    /* radeonsi, Mesa 22.3 */
    {{"Shader Stats: SGPRS: 24 VGPRS: 16 Code Size: 72 LDS: 0 Scratch: 0 Max Waves: 16 Spilled "
      "SGPRs: 0 Spilled VGPRs: 0 PrivMem VGPRs: 0 DivergentLoop: 0, InlineUniforms: 0, "
      "ParamExports: 0, (VS, W32)",
      "Shader Stats: SGPRS: 40 VGPRS: 88 Code Size: 3840 LDS: 0 Scratch: 0 Max Waves: 5 Spilled "
      "SGPRs: 2 Spilled VGPRs: 7 PrivMem VGPRs: 0 DivergentLoop: 0, InlineUniforms: 0, "
      "ParamExports: 0, (PS, W64)"},
     {88, 3840, NAN, 9, 5}},
    /* radeonsi, Mesa 25 and 26 */
    {{"Shader Stats: SGPRS: 108 VGPRS: 24 Code Size: 256 LDS: 0 Scratch: 0 Max Waves: 16 Spilled "
      "SGPRs: 0 Spilled VGPRs: 0 PrivMem VGPRs: 0 LSOutputs: 0 HSOutputs: 0 HSPatchOuts: 0 "
      "ESOutputs: 0 GSOutputs: 0 VSOutputs: 0 PSOutputs: 1 InlineUniforms: 0 DivergentLoop: 0 (PS, "
      "W64)"},
     {24, 256, NAN, 0, 16}},
    /* nouveau */
    {{"type: 0, local: 0, shared: 0, gpr: 6, inst: 24, bytes: 256, cached: 1573",
      "type: 4, local: 0, shared: 0, gpr: 10, inst: 38, bytes: 408, cached: 1841"},
     {10, 408, 38, NAN, NAN}},
    /* r600 */
    {{"FS shader: 100 dw, 4 gprs, 14 alu_groups, 0 loops, 2 cf, 0 stack",
      "VS shader: 8 dw, 2 gprs, 1 alu_groups, 0 loops, 3 cf, 1 stack"},
     {4, 400, NAN, NAN, NAN}},
    /* freedreno, Mesa 26 */
    {{"FRAG shader: 49 inst, 15 nops, 34 non-nops, 1 mov, 0 cov, 96 dwords, 3 last-baryf, 0 "
      "last-helper, 0 half, 5 full, 8 constlen, 16 cat0, 1 cat1, 16 cat2, 13 cat3, 3 cat4, 0 cat5, "
      "0 cat6, 0 cat7, 0 stp, 0 ldp, 26 sstall, 3 (ss), 0 systall, 0 (sy), 16 waves, 0 loops, 6 "
      "preamble-inst, 1 early-preamble\n"},
     {5, 384, 49, NAN, 16}},
    /* iris, after the format in Mesa 24's source */
    {{"VS SIMD8 shader: 21 inst, 0 loops, 136 cycles, 0:0 spills:fills, 2 sends, scheduled with "
      "mode top-down, Promoted 0 constants, compacted 336 to 272 bytes.\n",
      "FS SIMD8 shader: 57 inst, 1 loops, 410 cycles, 3:5 spills:fills, 2 sends, scheduled with "
      "mode lifo, Promoted 4 constants, compacted 912 to 704 bytes.\n",
      "FS SIMD16 shader: 61 inst, 1 loops, 520 cycles, 0:0 spills:fills, 2 sends, scheduled with "
      "mode top-down, Promoted 4 constants, compacted 976 to 768 bytes.\n"},
     {NAN, 704, 57, 3, NAN}},
    /* asahi, Mesa 26 */
    {{"FS shader: 34 instrs, 30 alu, 30 fscib, 16 ic, 338 code size, 14 gprs, 52 uniforms, 0 "
      "scratch, 1024 threads, 0 loops, 3:4 spills:fills, 9 preamble inst"},
     {14, 338, 34, 3, NAN}},
};

static Inspection read_program(const char *const *lines)
{
    Inspection read = {{arena_alloc(&arena, 2, sizeof(BuiltShader)), 2}};
    Names given = {0};

    read.shaders.items[0] = shader_unknown(SHADER_VERTEX, "a.vert", 0);
    read.shaders.items[1] = shader_unknown(SHADER_FRAGMENT, "a.frag", 0);
    for (; *lines; lines++)
        names_append(&arena, &given, *lines);
    compiler_lines_read(&arena, given, read.shaders, &read.unread_lines);
    return read;
}

static void assert_figures(const double *actual, const double *expected)
{
    for (ShaderFigure figure = 0; figure < FIGURE_COUNT; figure++)
        assert_true(isnan(expected[figure]) ? isnan(actual[figure])
                                            : actual[figure] == expected[figure]);
}

TEST(each_drivers_lines_are_read)
{
    for (int i = 0; i < COUNT_OF(examples); i++) {
        const Inspection read = read_program(examples[i].lines);

        assert_int_equal(read.unread_lines.count, 0);
        assert_figures(read.shaders.items[1].figures, examples[i].figures);
    }
}

TEST(a_line_that_fits_no_shader_for_certain_is_kept_and_gives_no_figure)
{
    const char *const lines[][2] = {{"FS shader: 12 widgets"}, {examples[2].lines[1]}};

    for (int i = 0; i < COUNT_OF(lines); i++) {
        const Inspection read = read_program(lines[i]);

        assert_int_equal(read.unread_lines.count, 1);
        assert_false(shader_has_figures(&read.shaders.items[0]));
        assert_false(shader_has_figures(&read.shaders.items[1]));
    }
}

/* Whatever is read from a damaged line is also written and read back unchanged. */
TEST(damaged_lines_give_counts_that_survive_json)
{
    Random random = {19};

    for (int trial = 0; trial < 2000; trial++) {
        const char *line = examples[trial % COUNT_OF(examples)].lines[0];
        const size_t length = strlen(line);
        const char *damaged = arena_printf(
            &arena, "%.*s%s%s", (int)(random_unit(&random) * (double)length), line,
            random_text(&random, true), line + (size_t)(random_unit(&random) * (double)length));
        const Inspection read = read_program((const char *[]){damaged, NULL});
        cJSON *json = json_object(&arena);

        inspection_write(json, &read, DETAIL_ALL);
        const Document document =
            json_parse(&arena, "a.json", arena_text(&arena, json_compact(&arena, json)), &problems);
        const Inspection again = inspection_read(&document, document.root);

        assert_string_equal(take_problems(), "");
        assert_int_equal(again.shaders.count, 2);
        for (int i = 0; i < 2; i++)
            assert_figures(again.shaders.items[i].figures, read.shaders.items[i].figures);
    }
}

TEST(a_metric_is_unknown_unless_every_shader_has_it)
{
    const Inspection both = read_program(examples[0].lines);
    const Inspection one = read_program(examples[1].lines);

    assert_true(inspection_metric(&both, "registers") == 88);
    assert_true(inspection_metric(&both, "code_bytes") == 3912);
    assert_true(inspection_metric(&both, "waves") == 5);
    assert_true(inspection_metric(&both, "vertex_registers") == 16);
    assert_true(isnan(inspection_metric(&one, "registers")));
    assert_true(inspection_metric(&one, "fragment_registers") == 24);
}

static bool change_fails(ShaderFigure figure, double before, double after, CountLimit limit)
{
    BuiltShader shaders[] = {shader_unknown(SHADER_FRAGMENT, "old.frag", 0),
                             shader_unknown(SHADER_FRAGMENT, "new.frag", 0)};
    ShaderChanges changes = {&arena, limit};

    shaders[0].figures[figure] = before;
    shaders[1].figures[figure] = after;
    return shader_changes_add(&changes, "s", (BuiltShaders){shaders, 1},
                              (BuiltShaders){shaders + 1, 1});
}

TEST(a_greater_rise_or_a_first_spill_fails_when_asked)
{
    const CountLimit tenth = {true, 0.1};

    assert_false(change_fails(FIGURE_REGISTERS, 40, 44, tenth));
    assert_true(change_fails(FIGURE_REGISTERS, 40, 45, tenth));
    assert_false(change_fails(FIGURE_REGISTERS, 40, 400, (CountLimit){0}));
    assert_true(change_fails(FIGURE_SPILLS, 0, 1, (CountLimit){true, 1000}));
    assert_false(change_fails(FIGURE_WAVES, 4, 16, tenth));
    assert_false(change_fails(FIGURE_CODE_BYTES, NAN, 400, tenth));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(each_drivers_lines_are_read),
        RUN(a_line_that_fits_no_shader_for_certain_is_kept_and_gives_no_figure),
        RUN(damaged_lines_give_counts_that_survive_json),
        RUN(a_metric_is_unknown_unless_every_shader_has_it),
        RUN(a_greater_rise_or_a_first_spill_fails_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
