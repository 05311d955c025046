/* The program's commands. */
#ifndef HARNESS_CLI_COMMANDS_COMMANDS_H
#define HARNESS_CLI_COMMANDS_COMMANDS_H

#include "harness/cli/command.h"

extern const Command run_command, report_command, check_command, verify_command, inspect_command,
    list_command, devices_command, show_command;
extern const Command ab_command, compare_command, export_command, merge_command, generate_command;
extern const Command history_add_command, history_check_command, history_accept_command,
    history_set_command, history_rename_command, history_report_command;
extern const Command history_export_command, history_detect_command;

#endif
