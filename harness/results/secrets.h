/* Keeps the values of tokens and passwords out of what is stored and shown. A CI job has them among
 * its variables, and its results are often public. */
#ifndef HARNESS_RESULTS_SECRETS_H
#define HARNESS_RESULTS_SECRETS_H

#include "base/names.h"
#include "harness/io/json.h"

/* The text with "[hidden]" for the shell word after NAME= or --name, if the name looks like a
 * secret's; for the user and password in a URL; for the value of a header; and for the value of
 * such a variable of this process. */
const char *secrets_hidden(Arena *arena, const char *text);

/* The same for a command's arguments, in which a value runs to the end of its word. */
Names secrets_hidden_in_words(Arena *arena, Names words);

/* In an environment's "variables" and "wrap". */
void secrets_hide_in_environment(cJSON *environment);

/* In a result or a history's file, in which an earlier release may have stored them. */
void secrets_hide_in_file(cJSON *root);

#endif
