/* Both ends of the passing of memos. They go over the channel, since a worker behind a wrapper may
 * share no file and no memory with the scheduler. */
#ifndef HARNESS_WORKER_MEMO_EXCHANGE_H
#define HARNESS_WORKER_MEMO_EXCHANGE_H

#include "base/memo.h"
#include "harness/worker/protocol.h"

/* For a worker. It never touches the heap. */
MemoKeeper memo_keeper_on(Channel *channel);

/* For the scheduler. Returns whether the reply was about a memo, and so is no answer. */
bool memo_serve(const Channel *channel, const Reply *reply, Bytes payload);

#endif
