/* Numbers as PLY and glTF store them. */
#ifndef HARNESS_INPUT_MESHES_BINARY_NUMBER_H
#define HARNESS_INPUT_MESHES_BINARY_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum NumberKind {
    NUMBER_SIGNED,
    NUMBER_UNSIGNED,
    NUMBER_FLOAT,
} NumberKind;

typedef struct NumberType {
    NumberKind kind;
    size_t size_bytes; /* 1, 2 or 4; of a float, 4 or 8 */
} NumberType;

double binary_number(const char *bytes, NumberType type, bool big_endian);

#endif
