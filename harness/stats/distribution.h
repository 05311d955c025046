/* Quantiles of the usual distributions. */
#ifndef HARNESS_STATS_DISTRIBUTION_H
#define HARNESS_STATS_DISTRIBUTION_H

/* The value that a normal, or Student's t, variable exceeds in size with probability `alpha`:
 * 1.96 and, for 5 degrees of freedom, 2.571 at 0.05. */
double normal_critical(double alpha);
double student_critical(double alpha, int degrees);

#endif
