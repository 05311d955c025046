#include "tests/unit/support.h"

#include "harness/io/png_file.h"

#include <png.h>
#include <stdlib.h>
#include <unistd.h>

static char path[] = "/tmp/sm4bench-test-XXXXXX";

/* White above black, one pixel wide unless `width` says otherwise. */
static void write_png(int color_type, int depth, int interlace, int width)
{
    static const png_color palette[] = {{0, 0, 0}, {255, 255, 255}};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_bytep rows[] = {arena_alloc(&arena, width, 8), arena_alloc(&arena, width, 8)};
    FILE *file = fopen(path, "wb");

    memset(rows[0], color_type == PNG_COLOR_TYPE_PALETTE ? 1 << (8 - depth) : 0xff,
           (size_t)width * 8);
    png_init_io(png, file);
    png_set_IHDR(png, info, width, 2, depth, color_type, interlace, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    if (color_type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, 2);
    png_set_rows(png, info, rows);
    png_write_png(png, info, 0, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

TEST(reads_every_colour_type_and_depth)
{
    static const int kinds[][2] = {
        {PNG_COLOR_TYPE_GRAY, 1},       {PNG_COLOR_TYPE_GRAY, 8},        {PNG_COLOR_TYPE_GRAY, 16},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 8}, {PNG_COLOR_TYPE_GRAY_ALPHA, 16}, {PNG_COLOR_TYPE_RGB, 8},
        {PNG_COLOR_TYPE_RGB, 16},       {PNG_COLOR_TYPE_RGBA, 8},        {PNG_COLOR_TYPE_RGBA, 16},
        {PNG_COLOR_TYPE_PALETTE, 4},    {PNG_COLOR_TYPE_PALETTE, 8},
    };

    for (int i = 0; i < 2 * COUNT_OF(kinds); i++) {
        write_png(kinds[i / 2][0], kinds[i / 2][1], i % 2, 1);
        const DeepImage *image = png_load(&arena, path, &problems);

        assert_non_null(image);
        assert_true(png_verify(path, &problems));
        for (int channel = 0; channel < 3; channel++) {
            assert_close(deep_image_sample(image, 0, 1, channel), 1, 0);
            assert_close(deep_image_sample(image, 1, 0.25f, channel), 0.25, 1e-6);
        }
    }
}

TEST(keeps_all_sixteen_bits)
{
    static const uint16_t value = 0x1234;
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 1, .height = 1, .format = PNG_FORMAT_LINEAR_Y};

    assert_true(png_image_write_to_file(&image, path, 0, &value, 0, NULL));
    assert_int_equal(png_load(&arena, path, &problems)->rgba[1], value);
}

TEST(reads_back_what_it_writes_and_refuses_it_cut_short)
{
    Random random = {11};

    for (int i = 0; i < 30; i++) {
        const Image image =
            image_create(&arena, 1 + random_below(&random, 20), 1 + random_below(&random, 20));
        for (int byte = 0; byte < image.width * image.height * 4; byte++)
            image.rgba[byte] = (uint8_t)random_bits(&random);

        const Bytes png = png_encode(&arena, &image, i % 2 ? PNG_FAST : PNG_SMALL);
        file_write(path, png.data, png.size, WRITE_REPLACE, &problems);
        const Image again = image_from_deep(&arena, png_load(&arena, path, &problems));
        assert_close(image_difference(&image, &again, 0), 0, 0);

        file_write(path, png.data, 8 + random_below(&random, (int)png.size - 8), WRITE_REPLACE,
                   &problems);
        assert_false(png_verify(path, &problems));
        assert_contains(take_problems(), "truncated");
    }
}

TEST(refuses_an_image_beyond_the_limit)
{
    write_png(PNG_COLOR_TYPE_GRAY, 1, 0, PNG_MAX_SIDE + 1);
    assert_null(png_load(&arena, path, &problems));
    assert_contains(take_problems(), "16385 x 2, beyond the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(reads_every_colour_type_and_depth),
        RUN(keeps_all_sixteen_bits),
        RUN(reads_back_what_it_writes_and_refuses_it_cut_short),
        RUN(refuses_an_image_beyond_the_limit),
    };

    close(mkstemp(path));
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    unlink(path);
    return failed;
}
