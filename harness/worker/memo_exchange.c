#include "harness/worker/memo_exchange.h"

#include "harness/worker/memo_store.h"

#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    LARGEST_MEMO_BYTES = 64 << 20,
    STORE_BYTES = 256 << 20,
    PATIENCE_SECONDS = 5
};

static bool recall(void *context, const Memo *memo)
{
    const Reply question = {.memo = {MEMO_WANTED, memo->key, memo->size_bytes}};
    size_t received_bytes = 0;

    if (memo->size_bytes > LARGEST_MEMO_BYTES)
        return false;

    /* The scheduler has gone, and the data may be half written. */
    if (!channel_send(context, &question, sizeof question, payload_of("")) ||
        !channel_receive_into(context, memo->data, memo->size_bytes, &received_bytes))
        _exit(0);
    return received_bytes > 0;
}

static void keep(void *context, const Memo *memo)
{
    const Reply offer = {.memo = {MEMO_OFFERED, memo->key, memo->size_bytes}};

    if (memo->size_bytes <= LARGEST_MEMO_BYTES)
        channel_send(context, &offer, sizeof offer, (Bytes){memo->data, memo->size_bytes});
}

MemoKeeper memo_keeper_on(Channel *channel)
{
    return (MemoKeeper){recall, keep, channel};
}

/* A worker that stops reading must not hold up the run. It then times out as a silent one does. */
static void hand_over(const Channel *channel, Bytes data)
{
    const struct timeval patience = {.tv_sec = PATIENCE_SECONDS};

    setsockopt(channel->output, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    channel_send(channel, "", 0, data);
}

bool memo_serve(const Channel *channel, const Reply *reply, Bytes payload)
{
    static MemoStore store;

    store.most_bytes = STORE_BYTES;
    if (reply->memo.kind == MEMO_WANTED)
        hand_over(channel, memo_store_find(&store, reply->memo.key, reply->memo.size_bytes));
    else if (reply->memo.kind == MEMO_OFFERED)
        memo_store_add(&store, reply->memo.key, payload);
    return reply->memo.kind != MEMO_NONE;
}
