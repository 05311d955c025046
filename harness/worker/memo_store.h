/* The memos of base/memo.h, which the scheduler keeps for all its workers. */
#ifndef HARNESS_WORKER_MEMO_STORE_H
#define HARNESS_WORKER_MEMO_STORE_H

#include "base/random.h"
#include "harness/io/file.h"

enum {
    MEMO_STORE_MOST_ENTRIES = 4096
};

typedef struct StoredMemo {
    uint64_t key;
    void *data;
    size_t size_bytes;
} StoredMemo;

/* Start with only `most_bytes` set. */
typedef struct MemoStore {
    size_t most_bytes;
    size_t used_bytes;
    StoredMemo entries[MEMO_STORE_MOST_ENTRIES];
    int count;
    Random random;
} MemoStore;

/* Valid until the next is added. It is empty if there is none of that key and size. */
Bytes memo_store_find(const MemoStore *store, uint64_t key, size_t size_bytes);

/* Copies it, and forgets others to make room. It does nothing if memory is short. */
void memo_store_add(MemoStore *store, uint64_t key, Bytes data);

#endif
