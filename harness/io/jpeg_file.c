#include "harness/io/jpeg_file.h"

#include "harness/io/png_file.h"

#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

typedef struct Reading {
    struct jpeg_decompress_struct decoder; /* first, so that a callback can find the rest */
    struct jpeg_error_mgr errors;
    jmp_buf way_out;
    Arena *arena;
    const char *path;
    Problems *problems;
    bool gaps_are_reported; /* the library will warn of any pixel that has no data */
} Reading;

static void on_error(j_common_ptr decoder)
{
    Reading *reading = (Reading *)decoder;
    char cause[JMSG_LENGTH_MAX];

    decoder->err->format_message(decoder, cause);
    problem(reading->problems, reading->path, "not a valid JPEG file: %s", cause);
    longjmp(reading->way_out, 1);
}

/* The library only warns of missing data, and makes up grey pixels for them. Its other warnings
 * are of flaws that viewers pass over, as they do the lack of a marker at the end. */
static void on_message(j_common_ptr decoder, int level)
{
    const Reading *reading = (const Reading *)decoder;
    const int code = decoder->err->msg_code;

    if (level < 0 &&
        (code == JWRN_HIT_MARKER || (code == JWRN_JPEG_EOF && !reading->gaps_are_reported)))
        on_error(decoder);
}

/* Inks are stored inverted, as Adobe's programs write them and as viewers take them. */
static void convert_row(uint16_t *rgba, const JSAMPLE *row, size_t width, bool inks)
{
    for (size_t x = 0; x < width; x++) {
        const JSAMPLE *pixel = row + (inks ? 4 : 3) * x;
        const int white = inks ? pixel[3] : 255;

        for (int channel = 0; channel < 3; channel++)
            rgba[4 * x + channel] = (uint16_t)(257 * ((pixel[channel] * white + 127) / 255));
        rgba[4 * x + 3] = UINT16_MAX;
    }
}

static DeepImage *read_image(Reading *reading, FILE *stream)
{
    struct jpeg_decompress_struct *decoder = &reading->decoder;

    jpeg_create_decompress(decoder);
    jpeg_stdio_src(decoder, stream);
    jpeg_read_header(decoder, TRUE);

    const size_t width = decoder->image_width;
    const size_t height = decoder->image_height;
    if (!image_size_allowed(reading->path, width, height, reading->problems))
        return NULL;

    const bool inks = decoder->num_components == 4;
    reading->gaps_are_reported = !jpeg_has_multiple_scans(decoder) && !decoder->arith_code;
    decoder->out_color_space = inks ? JCS_CMYK : JCS_RGB;
    jpeg_start_decompress(decoder);

    JSAMPROW row = arena_alloc(reading->arena, width, decoder->output_components);
    DeepImage *image = arena_alloc(reading->arena, 1, sizeof *image);
    *image = (DeepImage){(int)width, (int)height,
                         arena_alloc(reading->arena, width * height, 4 * sizeof *image->rgba)};

    for (size_t y = height; y-- > 0;) {
        jpeg_read_scanlines(decoder, &row, 1);
        convert_row(image->rgba + 4 * width * y, row, width, inks);
    }
    return image;
}

static DeepImage *read_guarded(Reading *reading, FILE *stream)
{
    if (setjmp(reading->way_out))
        return NULL;
    return read_image(reading, stream);
}

DeepImage *jpeg_load(Arena *arena, const char *path, Problems *problems)
{
    Reading reading = {.arena = arena, .path = path, .problems = problems};
    FILE *stream = fopen(path, "rbe");

    if (!stream) {
        problem(problems, path, "cannot read: %s", strerror(errno));
        return NULL;
    }

    reading.decoder.err = jpeg_std_error(&reading.errors);
    reading.errors.error_exit = on_error;
    reading.errors.emit_message = on_message;

    DeepImage *image = read_guarded(&reading, stream);
    jpeg_destroy_decompress(&reading.decoder);
    fclose(stream);
    return image;
}
