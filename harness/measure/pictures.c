#include "harness/measure/pictures.h"

#include "harness/io/png_file.h"

typedef struct Model {
    const Case *subject;
    const char *image_path;
} Model;

static const Model *find_model(const Pictures *pictures, const Case *subject)
{
    for (int i = pictures->count - 1; i >= 0; i--) {
        if (pictures->models[i].subject->picture == subject->picture)
            return &pictures->models[i];
    }
    return NULL;
}

void pictures_offer(Pictures *pictures, const Case *subject, const char *image_path)
{
    if (subject->scenario->same_picture.wanted && !find_model(pictures, subject) &&
        path_exists(image_path))
        *ARENA_PUSH(pictures->arena, pictures->models, pictures->count) =
            (Model){subject, image_path};
}

void pictures_verify(Pictures *pictures, Contender *contender)
{
    const SamePicture *rule = &contender->subject->scenario->same_picture;
    const Model *model = rule->wanted ? find_model(pictures, contender->subject) : NULL;

    if (!model) {
        pictures_offer(pictures, contender->subject, contender->image_path);
        return;
    }

    Arena scratch = {0};
    Problems problems = {0};
    const DeepImage *expected = png_load(&scratch, model->image_path, &problems);
    const DeepImage *drawn = png_load(&scratch, contender->image_path, &problems);

    if (expected && drawn) {
        const Image first = image_from_deep(&scratch, expected);
        const Image second = image_from_deep(&scratch, drawn);
        const double share = image_difference(&first, &second, rule->levels);

        if (share > rule->share)
            contender_fail(
                contender, STATUS_WRONG,
                arena_printf(
                    &scratch, "the picture differs from that of %s in %.2f%% of the pixels",
                    model->subject == contender->subject ? "the other side" : model->subject->id,
                    100 * share));
    } else {
        contender_fail(contender, STATUS_ERROR, text_string(&problems.lines));
    }

    problems_free(&problems);
    arena_free(&scratch);
}
