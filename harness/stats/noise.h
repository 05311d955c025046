/* The model of noise: each case has a standard deviation of its logarithms, which is known only so
 * well, and a suite's cases are alike enough to improve each other's. */
#ifndef HARNESS_STATS_NOISE_H
#define HARNESS_STATS_NOISE_H

/* How far a value has to lie from its level to count fully towards a step. */
#define STEP_DEVIATIONS 3.0

typedef struct Noise {
    double deviation; /* above 0 */
    int degrees;      /* of freedom; at least 1 */
} Noise;

/* The deviation of normal values, from the distances between two of them at a time: the one that
 * `share` of those stay under. Spikes and steps have no say while they are fewer than the rest. It
 * sorts the distances, and gives 0 if there are none. */
double noise_from_distances(double *distances, int count, double share);

/* Draws each estimate towards the others, as far as they are alike (empirical Bayes). It gains
 * degrees of freedom from them. */
void noise_pool(Noise *estimates, int count);

/* The deviation for code that takes it as known. It is raised by what doubt remains, since a figure
 * that is too low raises false alarms. */
double noise_to_rely_on(Noise noise);

#endif
