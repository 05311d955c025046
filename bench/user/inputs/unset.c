#include "bench/user/inputs/unset.h"

/* This leaves room for the warnings about the frame. */
enum {
    MOST_UNSET_WARNINGS = 24
};

void warn_unset(Stage *stage, const char *warning)
{
    stage->lacks_values = true;
    stage_warn(stage, "%s",
               stage->warnings.count < MOST_UNSET_WARNINGS ? warning : "more inputs have no value");
}
