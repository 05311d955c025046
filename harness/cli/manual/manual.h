/* The manual page and the completion script, from a NULL-ended table of commands. */
#ifndef HARNESS_CLI_MANUAL_MANUAL_H
#define HARNESS_CLI_MANUAL_MANUAL_H

#include "harness/cli/command.h"

void manual_page(Text *out, const Command *const *commands);
void bash_completion(Text *out, const Command *const *commands);

#endif
