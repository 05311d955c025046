/* A command as one text. Spaces part its words, and quotes and backslashes work as in a shell.
 * Nothing else is special: there are no variables, patterns or pipes. */
#ifndef HARNESS_INPUT_PROGRAMS_COMMAND_WORDS_H
#define HARNESS_INPUT_PROGRAMS_COMMAND_WORDS_H

#include "base/names.h"

/* Returns NULL, or else what is wrong with it. The arena owns the words. */
const char *command_split(Arena *arena, const char *command, Names *words);

/* The command that splits into these words. */
const char *command_join(Arena *arena, Names words);

#endif
