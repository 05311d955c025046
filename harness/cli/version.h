#ifndef HARNESS_CLI_VERSION_H
#define HARNESS_CLI_VERSION_H

/* The Makefile reads this line too. */
#define SM4BENCH_VERSION "1.3.0"

#endif
