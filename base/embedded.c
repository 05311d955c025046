#include "base/embedded.h"

#include "base/text.h"

#include <string.h>

const char *embedded_text(const char *folder, const char *name)
{
    const size_t length = strlen(folder);

    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (text_starts_with(file->path, folder) && file->path[length] == '/' &&
            text_equal(file->path + length + 1, name))
            return file->text;
    }
    return NULL;
}
