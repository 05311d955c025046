/* Collects what is wrong with the user's input, so that all of it is reported at once. */
#ifndef HARNESS_IO_PROBLEMS_H
#define HARNESS_IO_PROBLEMS_H

#include "base/text.h"

/* A zeroed Problems is empty. End it with problems_print or problems_free. */
typedef struct Problems {
    Text lines; /* one a problem, safe for a terminal */
    int count;
    bool are_ignored; /* they are only counted */
} Problems;

/* For a step that may fail in silence. It lasts to the end of the block, and needs no freeing. */
#define IGNORE_PROBLEMS (&(Problems){.are_ignored = true})

/* Adds "WHERE: CAUSE", unless that line is there already. Returns false, for `return problem()`. */
bool problem(Problems *problems, const char *where, const char *format, ...) PRINTF_LIKE(3);

/* Past this, problems are counted but not worded, and a search for more may stop. */
bool problems_full(const Problems *problems);

/* Prints them on stderr, and empties the list. */
void problems_print(Problems *problems);
void problems_free(Problems *problems);

#endif
