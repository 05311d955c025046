/* The program's commands. */
#ifndef HARNESS_COMMANDS_COMMANDS_H
#define HARNESS_COMMANDS_COMMANDS_H

#include "harness/cli/command.h"

extern const Command list_command, devices_command, check_command, run_command, show_command;

#endif
