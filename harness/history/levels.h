/* The levels of a series: the steps that are proved, and whether a regression stands.
 *
 * A baseline is made of the values since the last good level began: times, or the pairs of workers
 * that every case gets whatever they read. A night's fresh pairs, or several nights that agree, can
 * prove a step against it. */
#ifndef HARNESS_HISTORY_LEVELS_H
#define HARNESS_HISTORY_LEVELS_H

#include "harness/history/trend.h"

/* Takes the trend's steps as candidates, and leaves those that the judge finds proved. `among` is
 * how many series are judged. */
void levels_find(Arena *arena, Trend *trend, double threshold, int among);

#endif
