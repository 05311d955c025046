/* A history as it would be with only some of its runs. */
#ifndef HARNESS_HISTORY_HISTORY_WINDOW_H
#define HARNESS_HISTORY_HISTORY_WINDOW_H

#include "harness/history/history.h"

/* Zeroed, it holds every run. */
typedef struct RunWindow {
    const char *since; /* as clock_date gives, or NULL */
    int last;          /* runs of each device, or 0 */
} RunWindow;

/* For each night, whether it lies in the window. The arena owns the flags. */
bool *window_nights(Arena *arena, const History *history, RunWindow window);

/* Series keep their names, and one that is left without values is dropped. The result belongs to
 * the arena, and shares memory with the whole. */
const History *history_part(Arena *arena, const History *whole, const bool *kept);

/* The runs that the history had when this one began, and this one. Another job that ran at the same
 * time is left out. NULL if the run is not in the history. */
const History *history_as_known_to(Arena *arena, const History *whole, const Run *run);

#endif
