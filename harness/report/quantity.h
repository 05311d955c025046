/* The figures that a table, a graph or a claim can take from a case. */
#ifndef HARNESS_REPORT_QUANTITY_H
#define HARNESS_REPORT_QUANTITY_H

#include "harness/report/chapter.h"

/* Of a case that is ok. The value is NaN where there is no such figure. */
Estimate quantity_of(const Outline *outline, const Part *part, const CaseResult *result,
                     Quantity quantity);

/* With its unit: "Frames a second". */
const char *quantity_title(Arena *arena, const Chapter *chapter, Quantity quantity);

/* A published figure as another quantity, or NaN if it cannot be converted. */
double quantity_convert(double value, Quantity from, Quantity to);

/* In how many rounds both cases took a turn; 0 if they were not measured in turns. */
int shared_rounds(const CaseResult *first, const CaseResult *second);

#endif
