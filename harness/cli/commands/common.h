/* What several commands make of their options. */
#ifndef HARNESS_CLI_COMMANDS_COMMON_H
#define HARNESS_CLI_COMMANDS_COMMON_H

#include "harness/cli/command.h"
#include "harness/engine/launch/discover.h"
#include "harness/engine/measure/stopping.h"
#include "harness/engine/screening/screening.h"
#include "harness/input/scenario/plan.h"
#include "harness/judge/comparison.h"
#include "harness/report/formats/findings.h"

Selection selection_from(const Options *options, Problems *problems);

/* The preset that --preset means on this device, or NULL for none. Without a device, "auto" is
 * none. */
const char *preset_from(const Options *options, const Environment *environment);

/* The cases of the SCENARIO arguments, for a device or NULL. Good only if no problem was added. */
Plan plan_from(Arena *arena, const Options *options, const Environment *environment,
               Problems *problems);

Budget budget_from(const Options *options, double default_seconds);

/* With a budget in seconds: that of --budget, or else one for that many cases. */
ScreeningRules screening_rules_from(const Options *options, const Device *device, int case_count,
                                    double least_seconds);
void announce_budget(const ScreeningRules *rules, int case_count);

DeviceQuery device_query_from(Arena *arena, const Options *options, Problems *problems);

double threshold_from(const Options *options);
CountLimit count_limit_from(const Options *options);
TextFormat text_format_from(const Options *options);

bool require_complete(const Run *run, Problems *problems);

/* Prints a comparison; with -o, saves it as comparison_file and in the other formats; gives the
 * exit code. */
extern const char comparison_file[];
ExitCode conclude_comparison(const Comparison *comparison, const Options *options,
                             Problems *problems);

/* The exit code for a search that found these devices. */
ExitCode devices_outcome(Devices devices);

/* Chooses one device, and says what it is and which GPUs could not be used. */
ExitCode open_device(Arena *arena, const DeviceQuery *query, const char *prefix, Devices *found,
                     Problems *problems);

/* For two devices that are to be compared. */
ExitCode verify_drivers_differ(const Device *first, const Device *second, Problems *problems);

/* For a command that draws on one device: checks its input, opens the device and fits the plan. */
ExitCode plan_on_device(Arena *arena, const Options *options, Plan *plan, const Device **device,
                        Problems *problems);

/* Makes the plan again if --preset auto had left its sizes to the device. */
ExitCode fit_plan(Arena *arena, const Options *options, const Device *device, Plan *plan,
                  Problems *problems);

/* Makes the output folder. A full disk is the environment's fault, anything else the user's. */
ExitCode prepare_output(const char *folder, Problems *problems);

/* Also holds it against other runs, and refuses to write over `file` without --force or --resume.
 */
ExitCode claim_output(Arena *arena, const Options *options, const char *file, Problems *problems);

#endif
