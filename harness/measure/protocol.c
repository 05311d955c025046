#include "harness/measure/protocol.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The socket is SOCK_SEQPACKET: a message arrives whole or not at all, so a worker that hangs
 * cannot leave the scheduler waiting for the rest of one. */
bool channel_send(const Channel *channel, const void *message, size_t size_bytes, const char *text)
{
    Text packet = {0};
    ssize_t sent = 0;

    text_add_bytes(&packet, message, size_bytes);
    text_add(&packet, text);
    do
        sent = send(channel->descriptor, packet.data, packet.length, MSG_NOSIGNAL);
    while (sent < 0 && errno == EINTR);

    text_free(&packet);
    return sent >= 0;
}

bool channel_receive(Channel *channel, void *message, size_t size_bytes, const char **text)
{
    Text *packet = &channel->received;
    ssize_t size = 0;

    do
        size = recv(channel->descriptor, NULL, 0, MSG_PEEK | MSG_TRUNC);
    while (size < 0 && errno == EINTR);
    if (size < (ssize_t)size_bytes)
        return false;

    packet->data = memory_resize(packet->data, (size_t)size + 1);
    if (recv(channel->descriptor, packet->data, (size_t)size, 0) != size)
        return false;

    packet->data[size] = '\0';
    memcpy(message, packet->data, size_bytes);
    *text = packet->data + size_bytes;
    return true;
}

void channel_close(Channel *channel)
{
    close(channel->descriptor);
    text_free(&channel->received);
}
