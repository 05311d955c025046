/* A seeded generator (SplitMix64) that gives the same numbers on every machine. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

/* Any value of `state` is a good seed. */
typedef struct Random {
    uint64_t state;
} Random;

uint64_t random_bits(Random *random);

/* Uniform in [0, 1), in [low, high] and in 0 .. count - 1. */
double random_unit(Random *random);
float random_between(Random *random, float low, float high);
int random_below(Random *random, int count);

/* Normal, with mean 0 and standard deviation 1. */
double random_normal(Random *random);

void random_shuffle(Random *random, int *items, int count);

#endif
