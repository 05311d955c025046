/* The state of the workloads whose frames another program draws. */
#ifndef BENCH_USER_PROGRAMS_H
#define BENCH_USER_PROGRAMS_H

typedef struct ProgramSettings {
    const char *file;    /* of a trace, as the scenario names it */
    const char *command; /* of a live program */
    int frame;
} ProgramSettings;

#endif
