#include "harness/worker/replies.h"

#include "harness/io/png_file.h"
#include "harness/io/system/descendants.h"
#include "harness/worker/device/context.h"
#include "harness/worker/suspension.h"

#include <unistd.h>

void worker_leave(void)
{
    descendants_end();
    _exit(0);
}

Request next_request(Channel *channel, Bytes *payload)
{
    Request request;

    if (!channel_receive(channel, &request, sizeof request, payload))
        worker_leave();
    return request;
}

void answer(const Channel *channel, const Stage *stage, Reply reply, Bytes payload)
{
    reply.status = stage->status;
    reply.driver_stamp = context_driver_stamp();
    reply.suspended = suspension_noticed();
    if (!channel_send(channel, &reply, sizeof reply,
                      stage_ok(stage) ? payload : payload_of(stage->message)) ||
        !stage_ok(stage))
        worker_leave();
}

void answer_still_working(const Channel *channel, const Stage *stage)
{
    answer(channel, stage, (Reply){.still_working = true}, payload_of(""));
}

void send_picture(const Channel *channel, const Image *picture)
{
    Arena scratch = {0};

    channel_send(channel, &(Reply){.still_working = true}, sizeof(Reply),
                 png_encode(&scratch, picture, PNG_FAST));
    arena_free(&scratch);
}

Bytes describe_work(const Stage *stage, const Inspection *inspection)
{
    cJSON *work = json_object(stage->arena);
    cJSON *metrics = json_add_object(work, "metrics");

    json_add_text(work, "unit", stage->work.unit);
    json_add_number(work, "per_frame", stage->work.per_frame);
    for (int i = 0; i < stage->metric_count; i++)
        json_add_figure(metrics, stage->metrics[i].name, stage->metrics[i].value);
    json_add_names(work, "passes", stage->draws_nothing ? (Names){0} : stage->passes);
    json_add_names(work, "warnings", stage->warnings);
    inspection_write(work, inspection, DETAIL_KNOWN);
    return payload_of(json_compact(stage->arena, work));
}
