#include "harness/io/png_file.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

enum {
    SIGNATURE_BYTES = 8,
    ZLIB_RUN_LENGTH = 3
};

typedef struct Reading {
    Arena *arena;
    const char *path;
    Problems *problems;
    FILE *stream;
    bool keep_pixels;
} Reading;

bool image_size_allowed(const char *path, size_t width, size_t height, Problems *problems)
{
    if (width <= PNG_MAX_SIDE && height <= PNG_MAX_SIDE && width * height <= PNG_MAX_PIXELS)
        return true;
    return problem(problems, path,
                   "the image is %zu x %zu, beyond the limit of %d a side and %d pixels", width,
                   height, PNG_MAX_SIDE, PNG_MAX_PIXELS);
}

static void on_read_error(png_structp png, png_const_charp cause)
{
    const Reading *reading = png_get_error_ptr(png);

    if (feof(reading->stream))
        problem(reading->problems, reading->path, "the PNG file is truncated");
    else
        problem(reading->problems, reading->path, "not a valid PNG file: %s", cause);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp cause)
{
    (void)png;
    (void)cause;
}

static void ask_for_deep_rgba(png_structp png)
{
    const uint16_t one = 1;

    png_set_expand_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    if (*(const uint8_t *)&one)
        png_set_swap(png);
}

static DeepImage *read_image(const Reading *reading, png_structp png, png_infop info)
{
    png_init_io(png, reading->stream);
    png_set_sig_bytes(png, SIGNATURE_BYTES);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);

    const size_t width = png_get_image_width(png, info);
    const size_t height = png_get_image_height(png, info);
    if (!image_size_allowed(reading->path, width, height, reading->problems))
        return NULL;

    ask_for_deep_rgba(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    DeepImage *image = arena_alloc(reading->arena, 1, sizeof *image);
    *image = (DeepImage){(int)width, (int)height, NULL};
    image->rgba = arena_alloc(reading->arena, width * (reading->keep_pixels ? height : 1),
                              4 * sizeof *image->rgba);

    for (int pass = 0; pass < passes; pass++) {
        for (size_t row = height; row-- > 0;)
            png_read_row(
                png, (png_bytep)(image->rgba + (reading->keep_pixels ? row * width * 4 : 0)), NULL);
    }
    png_read_end(png, NULL);
    return image;
}

static DeepImage *read_guarded(const Reading *reading, png_structp png, png_infop info)
{
    if (setjmp(png_jmpbuf(png)))
        return NULL;
    return read_image(reading, png, info);
}

/* Closes the stream. */
static DeepImage *read_stream(Reading *reading)
{
    png_byte signature[SIGNATURE_BYTES];
    DeepImage *image = NULL;

    if (!reading->stream) {
        problem(reading->problems, reading->path, "cannot read: %s", strerror(errno));
        return NULL;
    }

    if (fread(signature, sizeof signature, 1, reading->stream) == 1 &&
        png_sig_cmp(signature, 0, sizeof signature) == 0) {
        png_structp png =
            png_create_read_struct(PNG_LIBPNG_VER_STRING, reading, on_read_error, ignore_warning);
        png_infop info = png_create_info_struct(png);
        if (!info)
            memory_exhausted();

        image = read_guarded(reading, png, info);
        png_destroy_read_struct(&png, &info, NULL);
    } else {
        problem(reading->problems, reading->path, "not a PNG file, nor a JPEG");
    }

    fclose(reading->stream);
    return image;
}

DeepImage *png_load(Arena *arena, const char *path, Problems *problems)
{
    return read_stream(&(Reading){arena, path, problems, fopen(path, "rbe"), true});
}

bool png_verify(const char *path, Problems *problems)
{
    Arena scratch = {0};
    const bool sound =
        read_stream(&(Reading){&scratch, path, problems, fopen(path, "rbe"), false}) != NULL;

    arena_free(&scratch);
    return sound;
}

static void append(png_structp png, png_bytep data, size_t size_bytes)
{
    text_add_bytes(png_get_io_ptr(png), data, size_bytes);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

/* Writing to memory fails only for want of it. */
static void on_write_error(png_structp png, png_const_charp cause)
{
    (void)png;
    (void)cause;
    memory_exhausted();
}

Bytes png_encode(Arena *arena, const Image *image, PngEffort effort)
{
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_write_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    Text out = {0};

    if (!info)
        memory_exhausted();

    png_set_write_fn(png, &out, append, flush_nothing);
    png_set_IHDR(png, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (effort == PNG_FAST) {
        png_set_filter(png, 0, PNG_FILTER_SUB);
        png_set_compression_strategy(png, ZLIB_RUN_LENGTH);
    }

    png_write_info(png, info);
    png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int row = image->height - 1; row >= 0; row--)
        png_write_row(png, image_pixel(image, 0, row));
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);

    const size_t size = out.length;
    return (Bytes){text_finish(&out, arena), size};
}
