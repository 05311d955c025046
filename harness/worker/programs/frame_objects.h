/* The GL objects that one frame of a trace makes, names and deletes. A picture cannot always show
 * that a looped frame has lost one, since a target of the program's own keeps what it had. */
#ifndef HARNESS_WORKER_PROGRAMS_FRAME_OBJECTS_H
#define HARNESS_WORKER_PROGRAMS_FRAME_OBJECTS_H

#include "base/map.h"

typedef struct FrameObjects {
    Map uses;         /* by a name such as "buffer 6"; start with its arena set */
    int kept;         /* made, and not deleted */
    const char *lost; /* the first that an earlier frame made, and that is used and then deleted */
} FrameObjects;

/* `call` is as `apitrace dump` prints it, such as "glDeleteBuffers(n = 2, buffers = {6, 7})". */
void frame_objects_add(FrameObjects *objects, const char *call);

#endif
