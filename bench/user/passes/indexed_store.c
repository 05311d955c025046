#include "bench/user/passes/indexed_store.h"

#include "base/text.h"
#include "bench/user/dialects/declarations.h"
#include "bench/user/dialects/source.h"

/* Whether the tokens are "gl_VertexID" or "uint(gl_VertexID)", and then `end`. */
static bool is_vertex_id(const Token *token, const char *end)
{
    const bool is_cast = word_is_among(token->text, "int uint") && token_is(token + 1, "(");

    token += is_cast ? 2 : 0;
    if (!token_is(token++, "gl_VertexID") || (is_cast && !token_is(token++, ")")))
        return false;
    return token_is(token, end);
}

static bool holds_vertex_id(const Token *tokens, const char *name)
{
    for (const Token *token = tokens; *token->text; token++) {
        if (token_is(token, name) && token_is(token + 1, "=") && is_vertex_id(token + 2, ";"))
            return true;
    }
    return false;
}

static bool has_direct_index(const Token *tokens, const char *array)
{
    for (const Token *token = tokens; *token->text; token++) {
        if (!token_is(token, array) || !token_is(token + 1, "["))
            continue;

        const Token *index = token + 2;
        if (is_vertex_id(index, "]") || (token_is_name(index) && token_is(index + 1, "]") &&
                                         holds_vertex_id(tokens, index->text)))
            return true;
    }
    return false;
}

static bool comes_before(IndexedStore one, IndexedStore other)
{
    if (one.is_direct != other.is_direct)
        return one.is_direct;
    if (one.store->open_ended != other.store->open_ended)
        return one.store->open_ended;
    return one.store->array_length < other.store->array_length;
}

IndexedStore indexed_store(Arena *arena, const char *vertex_code, const Stores *stores)
{
    IndexedStore found = {0};

    if (!vertex_code || !source_find(vertex_code, "gl_VertexID"))
        return found;

    const Declarations all = declarations_read(arena, vertex_code);
    const Token *tokens = source_tokens(arena, vertex_code);

    FOR_EACH (const Store, store, stores->items, stores->count) {
        FOR_EACH (const Declaration, member, all.items, all.count) {
            if (!text_equal(member->block, store->name) || !*member->array ||
                !source_uses(vertex_code, member->name))
                continue;

            const IndexedStore read = {store, has_direct_index(tokens, member->name)};
            if (!found.store || comes_before(read, found))
                found = read;
        }
    }
    return found;
}
