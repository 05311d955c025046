/* The storage block from which a vertex shader takes its vertices. */
#ifndef BENCH_USER_PASSES_INDEXED_STORE_H
#define BENCH_USER_PASSES_INDEXED_STORE_H

#include "bench/user/inputs/store.h"

typedef struct IndexedStore {
    const Store *store; /* NULL if it reads none, or has no gl_VertexID */
    bool is_direct;     /* the index is gl_VertexID itself, and not worked out from it */
} IndexedStore;

/* Of those that it reads, one with a direct index comes first. Then comes one without a length,
 * since the others are tables as a rule, and then the shortest. */
IndexedStore indexed_store(Arena *arena, const char *vertex_code, const Stores *stores);

#endif
