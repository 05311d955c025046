#include "base/random.h"

#include <math.h>

uint64_t random_bits(Random *random)
{
    random->state += UINT64_C(0x9e3779b97f4a7c15);

    uint64_t bits = random->state;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

double random_unit(Random *random)
{
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

float random_between(Random *random, float low, float high)
{
    return low + (high - low) * (float)random_unit(random);
}

int random_below(Random *random, int count)
{
    return (int)(random_unit(random) * count);
}

double random_normal(Random *random)
{
    const double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * M_PI * random_unit(random));
}

void random_shuffle(Random *random, int *items, int count)
{
    for (int i = count - 1; i > 0; i--) {
        const int other = random_below(random, i + 1);
        const int item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}
