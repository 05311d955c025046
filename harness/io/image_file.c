#include "harness/io/image_file.h"

#include "harness/io/file.h"
#include "harness/io/jpeg_file.h"
#include "harness/io/png_file.h"

DeepImage *image_load(Arena *arena, const char *path, Problems *problems)
{
    if (!file_is_fetched(path, problems))
        return NULL;
    return file_starts_with(path, JPEG_SIGNATURE) ? jpeg_load(arena, path, problems)
                                                  : png_load(arena, path, problems);
}

bool image_verify(const char *path, Problems *problems)
{
    if (!file_is_fetched(path, problems))
        return false;
    if (!file_starts_with(path, JPEG_SIGNATURE))
        return png_verify(path, problems);

    Arena scratch = {0};
    const bool sound = jpeg_load(&scratch, path, problems) != NULL;

    arena_free(&scratch);
    return sound;
}
