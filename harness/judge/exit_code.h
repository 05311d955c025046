#ifndef HARNESS_JUDGE_EXIT_CODE_H
#define HARNESS_JUDGE_EXIT_CODE_H

typedef enum ExitCode {
    EXIT_FINE = 0,
    EXIT_REGRESSION = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_CASE_FAILED = 3,
    EXIT_ENVIRONMENT = 4,
} ExitCode;

#endif
