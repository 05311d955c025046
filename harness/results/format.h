/* The fields of results.json. Histories hold some of them too, and name their files by their
 * content, so a new field of an identity or a ratio goes last, and is left out where an older run
 * lacks it. */
#ifndef HARNESS_RESULTS_FORMAT_H
#define HARNESS_RESULTS_FORMAT_H

#include "harness/results/fields.h"
#include "harness/results/run.h"

extern const Field run_fields[];         /* Run, but for its environment and cases */
extern const Field environment_fields[]; /* Environment: what tells one device from another */
extern const Field machine_fields[];     /* the rest of it */
extern const Field identity_fields[];    /* CaseIdentity */
extern const Field case_fields[];        /* CaseResult, whatever its status */
extern const Field timing_fields[];      /* and for one that is ok */
extern const Field time_fields[];        /* Estimate */
extern const Field reference_fields[];   /* ReferenceRatio */

#endif
