/* One case in the current GL context: set up, proved and timed. */
#ifndef HARNESS_WORKER_SESSION_H
#define HARNESS_WORKER_SESSION_H

#include "bench/workload.h"
#include "harness/device/stopwatch.h"
#include "harness/io/json.h"

/* A step that fails returns false, and stage.status and stage.message say why. */
typedef struct Session {
    const Workload *workload;
    void *state;
    Stage stage;
    Stopwatch stopwatch;
    Image checked;     /* the picture that the check saw; without pixels until then */
    double checked_ms; /* that its period took, first use included */
} Session;

/* Needs no context. `params` is settled and complete; its files are named from `folder`, and
 * still have to have the `digest` that the plan found. */
bool session_bind(Session *session, Arena *arena, const Workload *workload, const cJSON *params,
                  const char *folder, const char *digest);
bool session_setup(Session *session);

/* Draws one period and has the workload check it. */
bool session_check(Session *session, bool primitives_counted);

/* Overwrites what the frames so far have made. */
void session_wipe(Session *session);

/* Times a whole number of periods, submitted back to back. */
Timing session_time(Session *session, int frames);

/* Makes sure that the frames since session_wipe gave the checked picture, and tears down. */
bool session_finish(Session *session);

#endif
