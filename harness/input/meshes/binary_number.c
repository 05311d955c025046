#include "harness/input/meshes/binary_number.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

double binary_number(const char *bytes, NumberType type, bool big_endian)
{
    uint64_t bits = 0;
    float narrow = 0;
    double wide = 0;

    for (size_t i = 0; i < type.size_bytes; i++)
        bits = bits << 8 | (uint8_t)bytes[big_endian ? i : type.size_bytes - 1 - i];

    if (type.kind != NUMBER_FLOAT) {
        const double range = ldexp(1, 8 * (int)type.size_bytes);
        return (double)bits - (type.kind == NUMBER_SIGNED && (double)bits >= range / 2 ? range : 0);
    }

    memcpy(&narrow, &(uint32_t){(uint32_t)bits}, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return type.size_bytes == sizeof narrow ? narrow : wide;
}
