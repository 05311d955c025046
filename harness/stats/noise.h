/* Estimates of how noisy series are, which a suite's series can improve for each other. */
#ifndef HARNESS_STATS_NOISE_H
#define HARNESS_STATS_NOISE_H

/* How far a value has to lie from its level to count fully towards a step. */
#define STEP_DEVIATIONS 3.0

typedef struct Noise {
    double deviation; /* above 0 */
    int degrees;      /* of freedom; at least 1 */
} Noise;

/* Gives in `deviations` the figure to work with for each estimate. It is drawn towards the others
 * as far as they are alike (empirical Bayes), and raised by what doubt remains, since a figure
 * that is too low raises false alarms. */
void noise_pool(const Noise *estimates, int count, double *deviations);

#endif
