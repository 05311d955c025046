#include "harness/stats/distribution.h"

#include <math.h>

enum {
    BISECTIONS = 60,
    DEGREES_AS_NORMAL = 2000
};

double normal_critical(double alpha)
{
    double low = 0;
    double high = 40;

    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(erfc(middle / M_SQRT2) > alpha ? &low : &high) = middle;
    }
    return low;
}

/* P(|T| < t) with angle = atan(t / sqrt(degrees)), by the finite series for whole degrees. */
static double student_within(double angle, int degrees)
{
    const double cosine = cos(angle);
    double term = degrees % 2 ? cosine : 1;
    double sum = 0;

    for (int power = degrees % 2; power <= degrees - 2; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return degrees % 2 ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_critical(double alpha, int degrees)
{
    double low = 0;
    double high = M_PI_2;

    if (degrees > DEGREES_AS_NORMAL)
        return normal_critical(alpha);

    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(student_within(middle, degrees) < 1 - alpha ? &low : &high) = middle;
    }
    return sqrt(degrees) * tan(low);
}
