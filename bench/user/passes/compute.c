#include "bench/user/passes/compute.h"

#include "bench/gl/buffer.h"
#include "bench/gl/program.h"

#include <string.h>

enum {
    MAX_GROUPS = 65535 /* that every driver takes along an axis */
};

static int groups_over(double items, int local_size)
{
    return (int)fmin(MAX_GROUPS, fmax(1, ceil(items / local_size)));
}

static bool is_planar(const ComputePass *compute)
{
    const char *code = compute->pass.program.code;

    return compute->local_size[1] > 1 || strstr(code, "gl_GlobalInvocationID.y") ||
           strstr(code, "gl_GlobalInvocationID.xy");
}

static void cover(ComputePass *compute, double width, double height)
{
    compute->groups[0] = groups_over(width, compute->local_size[0]);
    compute->groups[1] = groups_over(height, compute->local_size[1]);
    compute->groups[2] = 1;
}

/* An invocation for each texel of the image; or for each element of the buffers, and never more,
 * since to go beyond their end is undefined. */
static void fit_groups(ComputePass *compute, const Stores *stores)
{
    const Store *image = NULL;
    double open = INFINITY;
    double fixed = 0;

    FOR_EACH (const Store, store, stores->items, stores->count) {
        if (store->texture.name && (!image || (store->written && !image->written)))
            image = store;
        if (store->open_ended)
            open = fmin(open, (double)store->array_length);
        fixed = fmax(fixed, (double)store->array_length);
    }

    const double elements = isfinite(open) ? open : fixed;
    const int *local = compute->local_size;

    if (image) {
        cover(compute, image->texture.width, image->texture.height);
    } else if (elements < compute_invocations(compute) || !is_planar(compute)) {
        const double side = is_planar(compute) ? floor(sqrt(elements)) : elements;
        cover(compute, floor(side / local[0]) * local[0],
              is_planar(compute) ? floor(side / local[1]) * local[1] : 1);
    }
}

void compute_prepare(Stage *stage, ComputePass *compute, const Settings *settings,
                     const Supply *supply)
{
    const int *given = settings->groups;
    const bool chosen = given[0] || given[1] || given[2];

    stage->uses_compute = true;
    glGetProgramiv(compute->pass.program.name, GL_COMPUTE_WORK_GROUP_SIZE, compute->local_size);
    if (is_planar(compute))
        cover(compute, stage->width, stage->height);
    else
        cover(compute, (double)stage->width * stage->height, 1);

    for (int axis = 0; chosen && axis < 3; axis++)
        compute->groups[axis] = given[axis] ? given[axis] : 1;

    supply->stores->default_elements = (size_t)fmin(compute_invocations(compute), INT32_MAX);
    compute->pass.inputs = inputs_create(stage, &compute->pass.program, supply);
    if (!chosen)
        fit_groups(compute, supply->stores);
}

double compute_invocations(const ComputePass *compute)
{
    double invocations = 1;

    for (int axis = 0; axis < 3; axis++)
        invocations *= (double)compute->groups[axis] * compute->local_size[axis];
    return invocations;
}

void compute_dispatch(const ComputePass *compute)
{
    glDispatchCompute(compute->groups[0], compute->groups[1], compute->groups[2]);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

/* GL lets a driver skip invocations that change nothing, so its own count of them proves nothing.
 */
void compute_check_groups(Stage *stage, const ComputePass *compute)
{
    const GLuint expected = (GLuint)compute->groups[0] * compute->groups[1] * compute->groups[2];
    const GLuint tally =
        buffer_create(GL_SHADER_STORAGE_BUFFER, sizeof(GLuint), &(GLuint){0}, GL_DYNAMIC_COPY);

    if (!program_build(stage, &(ProgramSpec){.compute = "user/passes/count_groups.comp"}))
        return;

    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, tally);
    compute_dispatch(compute);
    inputs_bind(&compute->pass.inputs);

    const GLuint counted = *(const GLuint *)buffer_read(stage->arena, tally, sizeof counted);
    if (counted != expected)
        stage_fail(stage, STATUS_WRONG, "of a dispatch of %u work groups, %u ran", expected,
                   counted);
}

/* Floats show from 0 to 1, and integers by their lowest byte. */
static uint8_t level_of(uint32_t word, bool is_float, bool wraps)
{
    float number = 0;

    if (!is_float)
        return (uint8_t)word;

    memcpy(&number, &word, sizeof number);
    if (!isfinite(number))
        return 0;
    return (uint8_t)lroundf(255 * (wraps && (number < 0 || number > 1) ? number - floorf(number)
                                                                       : glm_clamp_zo(number)));
}

static Image picture_of(Stage *stage, Arena *arena, const Store *store)
{
    const Words words = store_read(stage, arena, store, false);
    const bool image = store->texture.name;
    const ValueType *type = store->array_type;
    const bool floats = image ? store->of_floats : type && type->scalar == SCALAR_FLOAT;
    const int channels = image ? 3 : type ? type->rows : 1;
    const size_t first = store->array_offset_bytes / sizeof(uint32_t);
    const size_t stride = image ? 4 : store->array_stride_bytes / sizeof(uint32_t);
    const double length = fmax(1, (double)store->array_length);
    const int width = image ? store->texture.width : (int)ceil(sqrt(length * 4 / 3));
    const int height = image ? store->texture.height : (int)ceil(length / width);
    const Image picture = image_create(arena, width, height);

    for (size_t pixel = 0; pixel < (size_t)width * height; pixel++) {
        for (int channel = 0; channel < 3; channel++) {
            const size_t word = first + pixel * stride + channel % channels;

            picture.rgba[4 * pixel + channel] =
                word < words.count ? level_of(words.items[word], floats, !image) : 0;
        }
    }
    return picture;
}

Target compute_picture(Stage *stage, const Stores *stores)
{
    const Store *shown = NULL;
    Arena scratch = {0};

    FOR_EACH (const Store, store, stores->items, stores->count) {
        if (store->written &&
            (!shown || (!shown->texture.name &&
                        (store->texture.name || store->array_length > shown->array_length))))
            shown = store;
    }

    const Image picture = shown ? picture_of(stage, &scratch, shown) : image_create(&scratch, 1, 1);
    const Texture texture = texture_from_image(stage, &picture, GL_NEAREST, GL_CLAMP_TO_EDGE);

    arena_free(&scratch);
    return target_create(stage, &(TargetSpec){{&texture}});
}
