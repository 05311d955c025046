/* What the commands on a history make of their options. */
#ifndef HARNESS_CLI_COMMANDS_HISTORY_COMMON_H
#define HARNESS_CLI_COMMANDS_HISTORY_COMMON_H

#include "harness/cli/command.h"
#include "harness/history/history_check.h"

/* The date that an option gives, in UTC. NULL if `text` is, or after a problem. */
const char *date_from(Arena *arena, const char *option, const char *text, Problems *problems);

/* The history of the argument DIR. It is a problem if a filter matches none of its cases. The arena
 * owns it. NULL after a problem. */
const History *history_from(Arena *arena, const Options *options, Problems *problems);

/* It is a problem if --since leaves no run. */
RunWindow run_window_from(Arena *arena, const Options *options, const History *history,
                          Problems *problems);

/* Loads and judges. NULL after a problem. */
const HistoryCheck *history_check_from(Arena *arena, const Options *options, Problems *problems);

#endif
