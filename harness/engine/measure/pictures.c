#include "harness/engine/measure/pictures.h"

#include "harness/io/png_file.h"

typedef struct Original {
    const Case *planned;
    const char *image_path;
} Original;

static const Original *find_original(const Pictures *pictures, const Case *planned)
{
    for (int i = pictures->count - 1; i >= 0; i--) {
        if (pictures->originals[i].planned->picture == planned->picture)
            return &pictures->originals[i];
    }
    return NULL;
}

void pictures_offer(Pictures *pictures, const Case *planned, const char *image_path)
{
    if (planned->scenario->same_picture.wanted && !find_original(pictures, planned) &&
        path_exists(image_path))
        *ARENA_PUSH(pictures->arena, pictures->originals, pictures->count) =
            (Original){planned, image_path};
}

PictureMatch pictures_compare(const char *one, const char *other, const SamePicture *rule,
                              Problems *problems)
{
    Arena scratch = {0};
    const DeepImage *first = one ? png_load(&scratch, one, problems) : NULL;
    const DeepImage *second = other ? png_load(&scratch, other, problems) : NULL;
    PictureMatch match = {0};

    if (first && second) {
        const Image expected = image_from_deep(&scratch, first);
        const Image drawn = image_from_deep(&scratch, second);
        const double share = image_difference(&expected, &drawn, rule->levels);

        match = (PictureMatch){true, share <= rule->share, share};
    }
    arena_free(&scratch);
    return match;
}

void pictures_verify(Pictures *pictures, Measurement *measurement)
{
    const SamePicture *rule = &measurement->planned->scenario->same_picture;
    const Original *original = rule->wanted ? find_original(pictures, measurement->planned) : NULL;

    if (!original) {
        pictures_offer(pictures, measurement->planned, measurement->image_path);
        return;
    }

    Problems problems = {0};
    const PictureMatch match =
        pictures_compare(original->image_path, measurement->image_path, rule, &problems);

    if (!match.compared)
        measurement_fail(measurement, STATUS_ERROR, text_string(&problems.lines));
    else if (!match.agree)
        measurement_fail(measurement, STATUS_WRONG,
                         arena_printf(pictures->arena,
                                      "the picture differs from that of %s in %.2f%% of the pixels",
                                      original->planned == measurement->planned
                                          ? "the other side"
                                          : original->planned->id,
                                      100 * match.differing_share));
    problems_free(&problems);
}
