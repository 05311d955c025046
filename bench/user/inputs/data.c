#include "bench/user/inputs/data.h"

#include "bench/gl/buffer.h"

#include <float.h>
#include <string.h>

size_t data_count_elements(Stage *stage, const Member *given, size_t lead, size_t units_each)
{
    const DataFile *data = given->data;
    const size_t units = data->raw ? data->raw_bytes : (size_t)data->number_count;

    /* Four rows of three numbers would otherwise pass for three elements of four. */
    if (!data->raw && lead == 0 && data->columns > 1 && units_each != (size_t)data->columns &&
        data->columns != data->number_count)
        stage_fail(stage, STATUS_ERROR,
                   "data.%s: a row of %s has %d numbers, and an element takes %zu", given->name,
                   given->text, data->columns, units_each);
    if (units <= lead || (units - lead) % units_each != 0)
        stage_fail(stage, STATUS_ERROR, "data.%s: %s has %zu %s, and an element takes %zu%s",
                   given->name, given->text, units, data->raw ? "bytes" : "numbers", units_each,
                   lead ? arena_printf(stage->arena, ", after the block's first %zu", lead) : "");
    return stage_ok(stage) ? (units - lead) / units_each : 1;
}

uint32_t data_word(Stage *stage, const Member *given, size_t index, Scalar scalar)
{
    const DataFile *data = given->data;
    const double number = data->raw ? 0 : data->numbers[index];
    const bool is_signed = scalar == SCALAR_INT;
    uint32_t word = 0;

    if (data->raw)
        memcpy(&word, data->raw + index * sizeof word, sizeof word);
    else if (scalar == SCALAR_FLOAT && fabs(number) <= FLT_MAX)
        memcpy(&word, &(float){(float)number}, sizeof word);
    else if (scalar != SCALAR_FLOAT && number == floor(number) &&
             number >= (is_signed ? INT32_MIN : 0) &&
             number <= (is_signed ? INT32_MAX : (double)UINT32_MAX))
        word = (uint32_t)(int64_t)number;
    else
        stage_fail(stage, STATUS_ERROR,
                   "data.%s: row %zu of %s has %g, which the shader's %s cannot hold", given->name,
                   index / data->columns + 1, given->text, number,
                   scalar == SCALAR_FLOAT ? "float" : "integer");
    return word;
}

void data_feed_instances(Stage *stage, const Member *given, const ValueType *type, GLuint location,
                         int instances)
{
    const size_t words_each = (size_t)type->rows * type->columns;
    const size_t elements = data_count_elements(
        stage, given, 0, words_each * (given->data->raw ? sizeof(uint32_t) : 1));

    if (elements < (size_t)instances)
        stage_fail(stage, STATUS_ERROR, "data.%s: %s is for %zu instances, and %d are drawn",
                   given->name, given->text, elements, instances);
    if (elements > 1 && instances == 1)
        stage_warn(stage,
                   "%s is for %zu instances, and one is drawn; for all, use --set instances=%zu",
                   given->text, elements, elements);
    if (!stage_ok(stage))
        return;

    uint32_t *words = arena_alloc(stage->arena, words_each * instances, sizeof *words);
    for (size_t i = 0; i < words_each * instances; i++)
        words[i] = data_word(stage, given, i, type->scalar);

    buffer_create(GL_ARRAY_BUFFER, words_each * instances * sizeof *words, words, GL_STATIC_DRAW);
    for (int column = 0; column < type->columns; column++)
        attribute_enable(&(Attribute){.location = location + column,
                                      .components = type->rows,
                                      .integer_type = type->scalar == SCALAR_INT ? GL_INT
                                                      : type->scalar == SCALAR_UINT
                                                          ? GL_UNSIGNED_INT
                                                          : 0,
                                      .stride_bytes = words_each * sizeof *words,
                                      .offset_bytes = (size_t)column * type->rows * sizeof *words,
                                      .per_instance = true});
}
