#include "harness/worker/memo_store.h"

#include <string.h>
#include <sys/mman.h>

Bytes memo_store_find(const MemoStore *store, uint64_t key, size_t size_bytes)
{
    FOR_EACH (const StoredMemo, entry, store->entries, store->count) {
        if (entry->key == key && entry->size_bytes == size_bytes)
            return (Bytes){entry->data, size_bytes};
    }
    return (Bytes){"", 0};
}

/* Cases come round in a cycle, in which the least recently used is the next to be wanted. */
static void forget_any(MemoStore *store)
{
    StoredMemo *entry = &store->entries[random_bits(&store->random) % store->count];

    munmap(entry->data, entry->size_bytes);
    store->used_bytes -= entry->size_bytes;
    *entry = store->entries[--store->count];
}

void memo_store_add(MemoStore *store, uint64_t key, Bytes data)
{
    if (data.size == 0 || data.size > store->most_bytes ||
        memo_store_find(store, key, data.size).size > 0)
        return;

    while (store->count == MEMO_STORE_MOST_ENTRIES ||
           store->used_bytes + data.size > store->most_bytes)
        forget_any(store);

    void *copy = mmap(NULL, data.size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (copy == MAP_FAILED)
        return;

    /* Otherwise the start of every worker would copy its page tables. */
    madvise(copy, data.size, MADV_DONTFORK);
    store->entries[store->count++] =
        (StoredMemo){key, memcpy(copy, data.data, data.size), data.size};
    store->used_bytes += data.size;
}
