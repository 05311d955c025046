#include "harness/io/descriptor.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

bool descriptor_write(int descriptor, const void *data, size_t size_bytes)
{
    for (size_t done = 0; done < size_bytes;) {
        const char *rest = (const char *)data + done;
        ssize_t size = send(descriptor, rest, size_bytes - done, MSG_NOSIGNAL);

        if (size < 0 && errno == ENOTSOCK)
            size = write(descriptor, rest, size_bytes - done);
        if (size < 0 && errno != EINTR)
            return false;
        done += size > 0 ? (size_t)size : 0;
    }
    return true;
}

bool descriptor_read(int descriptor, void *data, size_t size_bytes)
{
    for (size_t done = 0; done < size_bytes;) {
        const ssize_t size = read(descriptor, (char *)data + done, size_bytes - done);

        if (size == 0 || (size < 0 && errno != EINTR))
            return false;
        done += size > 0 ? (size_t)size : 0;
    }
    return true;
}
