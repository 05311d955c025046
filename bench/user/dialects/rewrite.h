/* A shader on its way through the steps of dialect_translate. */
#ifndef BENCH_USER_DIALECTS_REWRITE_H
#define BENCH_USER_DIALECTS_REWRITE_H

#include "base/text.h"
#include "bench/user/dialects/declarations.h"
#include "bench/user/dialects/language.h"

typedef struct Rewrite {
    Arena *arena;
    ShaderKind kind;
    Language own;      /* that the file names */
    Language language; /* that it is compiled as */
    const char *text;  /* a step may replace it by one with the same lines */
    Family defines;
    Text declarations; /* go before it */
    Text ending;       /* goes after it */
} Rewrite;

#endif
