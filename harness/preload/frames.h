/* Carries out the worker's orders, from inside the program's swaps. */
#ifndef HARNESS_PRELOAD_FRAMES_H
#define HARNESS_PRELOAD_FRAMES_H

#include "harness/preload/window.h"

/* Ends a frame. If that completes an order, it answers and waits for the next. Returns whether the
 * real swap is to be made; frames_begin has to follow either way. */
bool frames_end(const Window *window);
void frames_begin(void);

/* Two queries of one kind cannot run at once, so a program that counts for itself is left to it. */
void frames_note_query(unsigned target);

/* The calling thread is about to make this context current. A query sees only its own context, and
 * has to end there, so a program that uses several gets none. */
void frames_note_context(const void *context);

#endif
