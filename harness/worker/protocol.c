#include "harness/worker/protocol.h"

#include "harness/io/descriptor.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char mark[8] = "\1sm4b\2\3\4";

Bytes payload_of(const char *text)
{
    return (Bytes){text, strlen(text)};
}

bool channel_send(const Channel *channel, const void *message, size_t size_bytes, Bytes payload)
{
    ChannelHeader header = {.size_bytes = size_bytes + payload.size};
    char head[sizeof header + sizeof(Request) + sizeof(Reply)];

    assert(sizeof header + size_bytes <= sizeof head);
    memcpy(header.mark, mark, sizeof mark);
    memcpy(head, &header, sizeof header);
    memcpy(head + sizeof header, message, size_bytes);
    return descriptor_write(channel->output, head, sizeof header + size_bytes) &&
           descriptor_write(channel->output, payload.data, payload.size);
}

bool channel_fill(Channel *channel)
{
    char chunk[1 << 16];
    ssize_t size = 0;

    do
        size = read(channel->input, chunk, sizeof chunk);
    while (size < 0 && errno == EINTR);

    if (size > 0)
        text_add_bytes(&channel->unread, chunk, (size_t)size);
    return size > 0;
}

static void drop(Text *text, size_t size_bytes)
{
    text->length -= size_bytes;
    if (size_bytes > 0)
        memmove(text->data, text->data + size_bytes, text->length + 1);
}

/* Passes on all that cannot be the start of a message. */
static void skip_to_mark(Text *unread)
{
    size_t skipped = 0;

    for (; skipped < unread->length; skipped++) {
        const size_t left = unread->length - skipped;
        if (memcmp(unread->data + skipped, mark, left < sizeof mark ? left : sizeof mark) == 0)
            break;
    }
    fwrite(text_string(unread), 1, skipped, stderr);
    drop(unread, skipped);
}

bool channel_take(Channel *channel, void *message, size_t size_bytes, Bytes *payload)
{
    Text *unread = &channel->unread;
    ChannelHeader header;

    skip_to_mark(unread);
    if (unread->length < sizeof header)
        return false;

    memcpy(&header, unread->data, sizeof header);
    if (header.size_bytes < size_bytes || unread->length - sizeof header < header.size_bytes)
        return false;

    memcpy(message, unread->data + sizeof header, size_bytes);
    text_free(&channel->payload);
    text_add_bytes(&channel->payload, unread->data + sizeof header + size_bytes,
                   header.size_bytes - size_bytes);
    *payload = (Bytes){text_string(&channel->payload), channel->payload.length};
    drop(unread, sizeof header + header.size_bytes);
    return true;
}

bool channel_receive(Channel *channel, void *message, size_t size_bytes, Bytes *payload)
{
    while (!channel_take(channel, message, size_bytes, payload)) {
        if (!channel_fill(channel))
            return false;
    }
    return true;
}

bool channel_receive_into(const Channel *channel, void *data, size_t size_bytes,
                          size_t *received_bytes)
{
    ChannelHeader header;

    if (!descriptor_read(channel->input, &header, sizeof header) ||
        memcmp(header.mark, mark, sizeof mark) != 0 ||
        (header.size_bytes != 0 && header.size_bytes != size_bytes))
        return false;

    *received_bytes = header.size_bytes;
    return descriptor_read(channel->input, data, header.size_bytes);
}

Channel channel_from_standard_streams(void)
{
    const Channel channel = {fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3),
                             fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)};

    dup2(STDERR_FILENO, STDOUT_FILENO);
    return channel;
}

void channel_close(Channel *channel)
{
    close(channel->input);
    if (channel->output != channel->input)
        close(channel->output);
    text_free(&channel->unread);
    text_free(&channel->payload);
}
