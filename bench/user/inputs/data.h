/* The numbers of data.NAME, as a shader takes them. */
#ifndef BENCH_USER_INPUTS_DATA_H
#define BENCH_USER_INPUTS_DATA_H

#include "bench/user/inputs/reflection.h"

/* How many whole elements it has, after `lead` units that are no part of one. A unit is a number of
 * a table, or a byte of raw data. It fails the stage unless at least one fits, exactly. */
size_t data_count_elements(Stage *stage, const Member *given, size_t lead, size_t units_each);

/* A table's number as that type, or a word of raw data. It fails the stage if the type cannot hold
 * the number. */
uint32_t data_word(Stage *stage, const Member *given, size_t index, Scalar scalar);

/* Feeds an input of the vertex array in use, with an element for each instance. */
void data_feed_instances(Stage *stage, const Member *given, const ValueType *type, GLuint location,
                         int instances);

#endif
