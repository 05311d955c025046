/* The check of a scene that has several kinds of object. Each kind is judged by itself, so that
 * missing grass cannot hide among the correct pixels of the ground. */
#ifndef BENCH_INSTANCING_PARTS_H
#define BENCH_INSTANCING_PARTS_H

#include "bench/check/reference.h"

enum {
    MAX_PARTS = 8
};

/* Reference.object for an instance of a part, and the way back from a covered probe. */
int part_tag(int part, int instance);
int probe_part(const Probe *probe);
int probe_instance(const Probe *probe);

/* That depth agrees with the reference, and that each part has the colours that `shade` gives. */
void expect_parts(Stage *stage, const Reference *reference, const Evidence *evidence, Shade shade,
                  const void *context);

#endif
