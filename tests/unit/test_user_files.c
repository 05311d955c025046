#include "tests/unit/scratch_files.h"

#include "bench/user/dialects/source.h"
#include "harness/input/shaders/shadertoy_file.h"
#include "harness/io/image_file.h"

#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

static SourceLine origin_of(const SourceFile *file, const char *word)
{
    int line = 1;

    for (const char *at = file->text, *end = source_find(file->text, word); at < end; at++)
        line += *at == '\n';
    return source_origin(file, line);
}

/* Each file includes some of those after it. */
TEST(included_lines_keep_their_file_and_number)
{
    enum {
        FILES = 5,
        LINES = 6
    };
    Random random = {3};

    for (int round = 0; round < 20; round++) {
        const char *path = NULL;

        for (int file = FILES - 1; file >= 0; file--) {
            Text text = {0};

            for (int line = 1; line <= LINES; line++) {
                if (file < FILES - 1 && random_below(&random, 3) == 0)
                    text_printf(&text, " # include \"%d\" // x\n",
                                file + 1 + random_below(&random, FILES - 1 - file));
                else
                    text_printf(&text, "at_%d_%d\n", file, line);
            }
            path = put(arena_printf(&arena, "%d", file), text_finish(&text, &arena));
        }

        const SourceFile *whole = shader_file_load(&arena, path, &problems);
        int number = 1;

        for (const char *line = whole->text; *line; line = source_next_line(line), number++) {
            const SourceLine origin = source_origin(whole, number);

            if (*line == 'a')
                assert_true(
                    text_starts_with(line, arena_printf(&arena, "at_%s_%d\n",
                                                        path_base(origin.path), origin.number)));
        }
    }
}

TEST(a_cycle_is_refused_unless_a_guard_ends_it)
{
    const char *top = put("top", "#include \"a\"\n");

    put("a", "\n#include \"b\"\n");
    put("b", "\n\n#include <a>\n");
    assert_null(shader_file_load(&arena, top, &problems));
    assert_contains(take_problems(), "/b:3: a cycle of includes: ");

    put("a", "#ifndef A\n#define A\n#include \"b\"\nword\n#endif\n");
    assert_int_equal(origin_of(shader_file_load(&arena, top, &problems), "word").number, 4);
    put("a", "#pragma once\n#include \"b\"\nword\n");
    assert_int_equal(origin_of(shader_file_load(&arena, top, &problems), "word").number, 3);
}

TEST(a_missing_include_is_left_to_the_compiler_only_under_an_if)
{
    assert_null(shader_file_load(&arena, put("top", "\n#include \"gone\""), &problems));
    assert_contains(take_problems(), "top:2: cannot include ");
    assert_contains(
        shader_file_load(&arena, put("top", "#if X\n#include \"gone\"\n#endif"), &problems)->text,
        "#error cannot include ");
    assert_non_null(shader_file_load(&arena, put("top", "/*\n#include \"gone\" */"), &problems));
}

TEST(includes_have_limits)
{
    for (int i = 0; i <= MAX_INCLUDE_DEPTH + 1; i++)
        put(arena_printf(&arena, "%d", i),
            arena_printf(&arena, "#include \"%d\"\n#include \"%d\"", i + 1, i + 1));
    assert_null(shader_file_load(&arena, path_join(&arena, folder, "0"), &problems));
    assert_contains(take_problems(), "deeper than the limit");

    put("20", "");
    assert_null(shader_file_load(&arena, path_join(&arena, folder, "0"), &problems));
    assert_contains(take_problems(), "more to include than the limits");
}

TEST(latin_1_and_a_trailing_nul_are_read)
{
    static const char sound[] = "// caf\xe9\r\nx\0\0";
    static const char broken[] = "ab\0c";

    assert_string_equal(
        shader_file_load(&arena, put_bytes("s", sound, sizeof sound), &problems)->text,
        "// caf\xc3\xa9\nx");
    assert_null(shader_file_load(&arena, put_bytes("s", broken, sizeof broken), &problems));
    assert_contains(take_problems(), "s:1:3: a NUL");
}

static ShadertoyFile export_of(const char *passes, int likes)
{
    const char *text =
        arena_printf(&arena, "{'Shader': {'likes': %d, 'renderpass': [%s]}}", likes, passes);
    return shadertoy_parse(&arena, path_join(&arena, folder, "e.json"), requoted(text), &problems);
}

TEST(an_export_gives_its_passes_and_their_inputs)
{
    static const char passes[] =
        "{'type': 'image', 'code': 'i', 'inputs': [{'channel': 1, 'ctype': 'buffer', 'id': 9}, "
        "{'channel': 3, 'ctype': 'cubemap', 'src': '/a/sky.jpg', 'sampler': {'wrap': 'repeat'}}]},"
        "{'type': 'buffer', 'name': 'Buf C', 'code': 'c', 'outputs': [{'id': 9}]}";
    const ShadertoyFile file = export_of(passes, 1);
    const ShadertoyInput *inputs = file.shadertoy->image.inputs;

    assert_string_equal(file.shadertoy->buffers[2].source->text, "c");
    assert_true(inputs[0].source == CHANNEL_EMPTY);
    assert_true(inputs[1].source == CHANNEL_BUFFER && inputs[1].buffer == 2);
    assert_true(inputs[3].shape == CHANNEL_CUBE && inputs[3].wrap == WRAP_REPEAT);
    assert_true(file.hash == export_of(passes, 2).hash);
    assert_true(file.hash != export_of("{'type': 'image', 'code': 'i'}", 1).hash);

    assert_null(export_of("{'type': 'image', 'code': ''}, {'type': 'cubemap'}", 1).shadertoy);
    assert_contains(take_problems(), "e.json:1:71: ");
}

TEST(the_order_of_buffers_counts_in_the_hash)
{
    static const char image[] = "{'type': 'image', 'code': ''}";
    static const char b[] = "{'type': 'buffer', 'name': 'Buffer B', 'code': ''}";
    static const char d[] = "{'type': 'buffer', 'name': 'Buffer D', 'code': ''}";
    const ShadertoyFile sorted = export_of(arena_printf(&arena, "%s, %s, %s", image, b, d), 1);
    const ShadertoyFile turned = export_of(arena_printf(&arena, "%s, %s, %s", d, b, image), 1);

    assert_memory_equal(turned.shadertoy->order, ((int[]){0, 3, 2, 1}), sizeof(int[4]));
    assert_true(sorted.hash != turned.hash);
}

/* The upper half is red and the lower half blue. */
static Bytes encode_jpeg(int side, J_COLOR_SPACE colors)
{
    struct jpeg_compress_struct encoder;
    struct jpeg_error_mgr errors;
    const int channels = colors == JCS_CMYK ? 4 : 3;
    JSAMPROW row = arena_alloc(&arena, side, channels);
    unsigned char *data = NULL;
    unsigned long size = 0;

    encoder.err = jpeg_std_error(&errors);
    jpeg_create_compress(&encoder);
    jpeg_mem_dest(&encoder, &data, &size);
    encoder.image_width = encoder.image_height = side;
    encoder.input_components = channels;
    encoder.in_color_space = colors;
    jpeg_set_defaults(&encoder);
    jpeg_start_compress(&encoder, TRUE);

    for (int y = 0; y < side; y++) {
        for (int i = 0; i < channels * side; i++)
            row[i] = i % channels == (y < side / 2 ? 0 : 2) || i % channels == 3 ? 255 : 0;
        jpeg_write_scanlines(&encoder, &row, 1);
    }
    jpeg_finish_compress(&encoder);
    jpeg_destroy_compress(&encoder);
    arena_adopt(&arena, data, free);
    return (Bytes){(const char *)data, size};
}

TEST(a_jpeg_is_read_from_the_bottom_up_and_never_in_part)
{
    const Bytes jpeg = encode_jpeg(32, JCS_RGB);
    const DeepImage *image =
        image_load(&arena, put_bytes("a.png", jpeg.data, jpeg.size), &problems);
    Random random = {4};

    assert_close(deep_image_sample(image, 0.5f, 0, 2), 1, 0.03);
    assert_close(deep_image_sample(image, 0.5f, 1, 0), 1, 0.03);
    for (int i = 0; i < 40; i++) {
        const size_t cut = 3 + random_below(&random, (int)jpeg.size - 8);

        assert_false(image_verify(put_bytes("a.jpg", jpeg.data, cut), &problems));
        assert_contains(take_problems(), "a.jpg: not a valid JPEG file");
    }
}

TEST(the_faces_of_a_cube_map_are_found_beside_an_export)
{
    static const char passes[] = "{'type': 'image', 'code': '', 'inputs': [{'channel': 0, 'type': "
                                 "'cubemap', 'filepath': '/a/sky.jpg'}]}";
    const Bytes jpeg = encode_jpeg(32, JCS_RGB);

    for (int i = 0; i < 6; i++) {
        assert_null(export_of(passes, 1).shadertoy->image.inputs[0].image);
        put_bytes(i ? arena_printf(&arena, "sky_%d.jpg", i) : "sky.jpg", jpeg.data, jpeg.size);
    }

    const DeepImage *strip = export_of(passes, 1).shadertoy->image.inputs[0].image;
    assert_int_equal(strip->height, 6 * 32);
    assert_close(deep_image_sample(strip, 0, 1, 0), 1, 0.03);
}

static void assert_red_above_blue(const void *data, size_t size_bytes)
{
    const DeepImage *image = image_load(&arena, put_bytes("a.jpg", data, size_bytes), &problems);

    assert_string_equal(take_problems(), "");
    assert_close(deep_image_sample(image, 1, 0, 2), 1, 0.03);
    assert_close(deep_image_sample(image, 1, 1, 0), 1, 0.03);
    assert_close(deep_image_sample(image, 1, 1, 1), 0, 0.03);
}

TEST(a_jpeg_that_viewers_show_is_read)
{
    /* From the marker of a scan of three components to the number of its last coefficient. */
    const size_t last_coefficient = 12;
    const Bytes inks = encode_jpeg(32, JCS_CMYK);
    const Bytes jpeg = encode_jpeg(32, JCS_RGB);
    char *flawed = memcpy(arena_alloc(&arena, jpeg.size, 1), jpeg.data, jpeg.size);

    ((char *)memmem(flawed, jpeg.size, "\xff\xda", 2))[last_coefficient] = 0;
    assert_red_above_blue(flawed, jpeg.size);
    assert_red_above_blue(jpeg.data, jpeg.size - strlen("\xff\xd9"));
    assert_red_above_blue(inks.data, inks.size);
}

TEST(a_shader_is_told_from_a_scenario_by_its_content)
{
    assert_true(path_is_shader(put("sea.txt", "void mainImage() {}")));
    assert_true(path_is_shader(put("sea.json", "[{\"renderpass\": []}]")));
    assert_false(path_is_shader(put("main", "// main\n{\"workload\": \"grid\"}")));
    assert_false(path_is_shader(put("notes.txt", "words")));
    assert_false(path_is_shader("absent.frag"));
}

static const char *assumed(const char *path)
{
    return json_compact(&arena, shader_assumed_params(&arena, path));
}

TEST(the_other_files_of_a_program_are_found_by_name)
{
    put("seaVS.glsl", "in vec3 aNormal; void main() { gl_Position = aNormal.xyzz; }");
    put("sky.vert", "");
    assert_contains(assumed(put("seaFS.glsl", "void main() {}")),
                    requoted("{'vertex':'seaVS.glsl','fragment':'seaFS.glsl','draw':'teapot'}"));

    put("Buffer B.glsl", "");
    put("Common.glsl", "");
    assert_contains(assumed(put("Image.glsl", "mainImage")),
                    requoted("'common':'Common.glsl','buffer_b':'Buffer B.glsl'"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN_IN_FOLDER(included_lines_keep_their_file_and_number),
        RUN_IN_FOLDER(a_cycle_is_refused_unless_a_guard_ends_it),
        RUN_IN_FOLDER(a_missing_include_is_left_to_the_compiler_only_under_an_if),
        RUN_IN_FOLDER(includes_have_limits),
        RUN_IN_FOLDER(latin_1_and_a_trailing_nul_are_read),
        RUN_IN_FOLDER(an_export_gives_its_passes_and_their_inputs),
        RUN_IN_FOLDER(the_order_of_buffers_counts_in_the_hash),
        RUN_IN_FOLDER(a_jpeg_is_read_from_the_bottom_up_and_never_in_part),
        RUN_IN_FOLDER(the_faces_of_a_cube_map_are_found_beside_an_export),
        RUN_IN_FOLDER(a_jpeg_that_viewers_show_is_read),
        RUN_IN_FOLDER(a_shader_is_told_from_a_scenario_by_its_content),
        RUN_IN_FOLDER(the_other_files_of_a_program_are_found_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
