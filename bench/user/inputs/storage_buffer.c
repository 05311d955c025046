#include "bench/user/inputs/storage_parts.h"

#include "base/text.h"
#include "bench/gl/buffer.h"
#include "bench/gl/require.h"
#include "bench/user/dialects/feeds.h"
#include "bench/user/inputs/data.h"

#include <string.h>

enum {
    MAX_BUFFER_MEBIBYTES = 512
};

/* A member of a block that is a number, a vector, a matrix or an array of one of these. */
typedef struct Variable {
    const ValueType *type;
    size_t offset_bytes;
    size_t length; /* 0 where the buffer's size decides */
    size_t stride_bytes;
    size_t matrix_stride_bytes;
    bool row_major;

    /* The same for the array of structs that it is part of. */
    size_t outer_length;
    size_t outer_stride_bytes;
} Variable;

static const Token *after_access(const Token *token)
{
    for (token++; token_is(token, "[") || (token_is(token, ".") && *token[1].text);)
        token = token_is(token, "[") ? token_after_group(token) : token + 2;
    return token;
}

static void note_member_use(Store *store, const Token *first, const Declaration *member)
{
    const bool may_read = !declared_as(member, "writeonly");
    const bool may_write = !declared_as(member, "readonly");
    int depth = 0;

    for (const Token *token = first; *token->text; token++) {
        /* Only what follows a function's parameters is a use. */
        if (token_is(token, "{") && (depth > 0 || (token > first && token_is(token - 1, ")"))))
            depth++;
        depth -= depth > 0 && token_is(token, "}");

        const Token *start = member->instance ? token - 2 : token;
        if (depth == 0 || !token_is(token, member->name) || start < first + 2 ||
            (member->instance ? !token_is(start, member->instance) : token_is(token - 1, ".")))
            continue;

        const Token *after = after_access(token);
        if (!*after->text || token_is(after - 1, "length"))
            continue;

        const bool assigned = token_is(after, "=") && !token_is(after + 1, "=");
        const bool stepped = (strchr("+-", *after->text) && token_is(after + 1, after->text)) ||
                             (strchr("+-", *start[-1].text) && token_is(start - 2, start[-1].text));
        const bool shifted = strchr("<>", *after->text) && token_is(after + 1, after->text) &&
                             token_is(after + 2, "=");
        const bool updated = strchr("+-*/%&|^", *after->text) && token_is(after + 1, "=");

        store->read |= may_read && !assigned;
        store->written |= may_write && (assigned || stepped || shifted || updated ||
                                        text_starts_with(start[-2].text, "atomic"));
    }
}

void store_note_buffer_use(Arena *arena, Store *store, const UserProgram *program)
{
    const Token *tokens = source_tokens(arena, program->code);
    const Declarations *all = &program->declarations;

    bool mentioned = false;
    FOR_EACH (const Declaration, member, all->items, all->count) {
        if (text_equal(member->block, store->name)) {
            note_member_use(store, tokens, member);
            mentioned |= source_uses(program->code, member->name);
        }
    }

    /* Macros hide every use. */
    store->read |= mentioned && !store->written;
}

static Variable describe(GLuint program, GLuint index)
{
    static const GLenum names[] = {
        GL_TYPE,          GL_OFFSET,       GL_ARRAY_SIZE,           GL_ARRAY_STRIDE,
        GL_MATRIX_STRIDE, GL_IS_ROW_MAJOR, GL_TOP_LEVEL_ARRAY_SIZE, GL_TOP_LEVEL_ARRAY_STRIDE};
    GLint values[COUNT_OF(names)] = {0};

    glGetProgramResourceiv(program, GL_BUFFER_VARIABLE, index, COUNT_OF(names), names,
                           COUNT_OF(names), NULL, values);
    Variable variable = {value_type((GLenum)values[0]),
                         values[1],
                         values[2],
                         values[3],
                         values[4],
                         values[5] != 0,
                         values[6],
                         values[7]};

    /* Drivers differ on whether an array of vectors is its own outer array. */
    if (variable.outer_stride_bytes == 0 ||
        (variable.outer_stride_bytes <= variable.stride_bytes && variable.length != 1)) {
        variable.outer_length = variable.length;
        variable.outer_stride_bytes = variable.stride_bytes;
        variable.length = 1;
    }
    return variable;
}

static GLint block_property(GLuint program, GLuint block, GLenum name)
{
    GLint value = 0;

    glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, block, 1, &name, 1, NULL, &value);
    return value;
}

static size_t open_length(Stage *stage, const Stores *stores, const UserProgram *program,
                          const char *name, size_t otherwise)
{
    const Member *given = family_find(stores->elements, program->sources.pass, name);

    if (!given)
        return otherwise;
    if (given->number_count == 1 && given->numbers[0] >= 1 && given->numbers[0] <= INT32_MAX &&
        given->numbers[0] == floor(given->numbers[0]))
        return (size_t)given->numbers[0];

    stage_fail(stage, STATUS_ERROR, "elements.%s: expected one whole number from 1", given->name);
    return 1;
}

/* Also notes the type of each word that it fills, in `types` unless that is NULL. */
static void fill(uint32_t *words, const ValueType **types, size_t size_bytes,
                 const Variable *variable, Filling filling, Random *random)
{
    const ValueType *type = variable->type;

    if (!type || type->scalar == SCALAR_DOUBLE)
        return;

    const size_t lines = variable->row_major ? type->rows : type->columns;
    const size_t across = (size_t)type->rows * type->columns / lines;

    for (size_t i = 0; i < variable->outer_length * variable->length * lines * across; i++) {
        const size_t element = i / across / lines;
        const size_t offset = variable->offset_bytes + sizeof *words * (i % across) +
                              i / across % lines * variable->matrix_stride_bytes +
                              element % variable->length * variable->stride_bytes +
                              element / variable->length * variable->outer_stride_bytes;

        if (offset >= size_bytes)
            continue;
        words[offset / sizeof *words] = filling_word(filling, type->scalar == SCALAR_FLOAT, random);
        if (types)
            types[offset / sizeof *words] = type;
    }
}

/* An array without a length gets what the buffer holds from its offset on. GL's size for the block
 * is no guide to that, since it may be padded by more than an element. */
static void measure(Store *store, Variable *variables, int count, size_t open_elements)
{
    size_t open_end_bytes = SIZE_MAX;

    store->of_floats = true;
    FOR_EACH (Variable, variable, variables, count) {
        if (variable->outer_length == 0) {
            const size_t end_bytes =
                variable->offset_bytes + open_elements * variable->outer_stride_bytes;

            variable->outer_length = open_elements;
            open_end_bytes = end_bytes < open_end_bytes ? end_bytes : open_end_bytes;
            store->open_ended = true;
        }

        store->of_floats &= variable->type && variable->type->scalar == SCALAR_FLOAT;
        if (variable->outer_length > store->array_length ||
            (variable->outer_length == store->array_length &&
             variable->offset_bytes < store->array_offset_bytes)) {
            store->array_length = variable->outer_length;
            store->array_offset_bytes = variable->offset_bytes;
            store->array_stride_bytes = variable->outer_stride_bytes;
            store->array_type = variable->type;
        }
    }
    if (store->open_ended)
        store->size_bytes = open_end_bytes;
}

/* How many elements the data give the open array. A table leaves out the padding. */
static size_t length_of_data(Stage *stage, const Member *given, const Variable *variables,
                             int count, size_t fixed_bytes)
{
    const bool is_raw = given->data->raw != NULL;
    const size_t units = is_raw ? given->data->raw_bytes : (size_t)given->data->number_count;
    size_t lead = is_raw ? fixed_bytes : 0;
    size_t each = 0;

    FOR_EACH (const Variable, variable, variables, count) {
        const ValueType *type = variable->type;
        const size_t numbers = type ? variable->length * type->rows * type->columns : 0;

        if (!is_raw && (!type || type->scalar == SCALAR_DOUBLE))
            stage_fail(stage, STATUS_ERROR, "data.%s: a block with doubles takes only raw data",
                       given->name);
        if (!is_raw) {
            lead += variable->outer_length * numbers;
            each += variable->outer_length == 0 ? numbers : 0;
        } else if (variable->outer_length == 0) {
            lead = variable->offset_bytes < lead ? variable->offset_bytes : lead;
            each = variable->outer_stride_bytes;
        }
    }

    if (each == 0 && units != lead)
        stage_fail(stage, STATUS_ERROR, "data.%s: %s has %zu %s, and the block takes %zu",
                   given->name, given->text, units, is_raw ? "bytes" : "numbers", lead);
    return each > 0 ? data_count_elements(stage, given, lead, each) : 1;
}

static void fill_from_data(Stage *stage, const Member *given, uint32_t *words,
                           const ValueType *const *types, size_t size_bytes)
{
    for (size_t word = 0, taken = 0; word < size_bytes / sizeof *words && stage_ok(stage); word++) {
        if (given->data->raw || types[word])
            words[word] =
                data_word(stage, given, taken++, types[word] ? types[word]->scalar : SCALAR_UINT);
    }
}

void store_create_buffer(Stage *stage, const Stores *stores, Store *store,
                         const UserProgram *program, GLuint block)
{
    const GLint count = block_property(program->name, block, GL_NUM_ACTIVE_VARIABLES);
    GLint *indices = arena_alloc(stage->arena, count, sizeof *indices);
    Variable *variables = arena_alloc(stage->arena, count, sizeof *variables);

    glGetProgramResourceiv(program->name, GL_SHADER_STORAGE_BLOCK, block, 1,
                           &(GLenum){GL_ACTIVE_VARIABLES}, count, NULL, indices);
    for (int i = 0; i < count; i++)
        variables[i] = describe(program->name, indices[i]);

    store->size_bytes = block_property(program->name, block, GL_BUFFER_DATA_SIZE);

    const Member *data = family_find(stores->data, program->sources.pass, store->name);
    const size_t offered = data ? length_of_data(stage, data, variables, count, store->size_bytes)
                                : stores->default_elements;
    const size_t length = open_length(stage, stores, program, store->name, offered);

    measure(store, variables, count, length);
    if (data && store->open_ended && length > offered)
        stage_fail(stage, STATUS_ERROR, "elements.%s is %zu, and %s has only %zu", store->name,
                   length, data->text, offered);
    if (store->size_bytes > (size_t)MAX_BUFFER_MEBIBYTES << 20)
        stage_fail(stage, STATUS_ERROR,
                   "the storage buffer %s would be larger than the limit of %d MiB; give "
                   "elements.%s a smaller number",
                   store->name, MAX_BUFFER_MEBIBYTES, store->name);
    if (!REQUIRE_LIMIT(stage, GL_MAX_SHADER_STORAGE_BLOCK_SIZE, (long)store->size_bytes))
        return;

    const Filling filling = data ? FILLING_ZERO : store_filling(stage, program, store);
    Arena scratch = {0};
    uint32_t *words = arena_alloc(&scratch, store->size_bytes + sizeof *words, 1);
    const ValueType **types =
        data ? arena_alloc(&scratch, store->size_bytes / sizeof *words + 1, sizeof *types) : NULL;
    Random random = {stores->count};

    FOR_EACH (const Variable, variable, variables, count)
        fill(words, types, store->size_bytes, variable, filling, &random);
    if (data)
        fill_from_data(stage, data, words, types, store->size_bytes);

    store->initial_buffer =
        buffer_create(GL_SHADER_STORAGE_BUFFER, store->size_bytes, words, GL_STATIC_DRAW);
    store->buffer =
        buffer_create(GL_SHADER_STORAGE_BUFFER, store->size_bytes, words, GL_DYNAMIC_COPY);
    arena_free(&scratch);
}
