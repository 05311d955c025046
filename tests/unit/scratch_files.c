#include "tests/unit/scratch_files.h"

const char *folder;

const char *put_bytes(const char *name, const void *data, size_t size_bytes)
{
    const char *path = path_join(&arena, folder, name);

    assert_true(file_write(path, data, size_bytes, WRITE_REPLACE, &problems));
    return path;
}

const char *put(const char *name, const char *text)
{
    return put_bytes(name, text, strlen(text));
}

int make_folder(void **state)
{
    (void)state;
    folder = folder_temporary(&arena);
    return folder == NULL;
}
