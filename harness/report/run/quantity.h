/* The figures that a table, a graph or a claim can take from a case. */
#ifndef HARNESS_REPORT_RUN_QUANTITY_H
#define HARNESS_REPORT_RUN_QUANTITY_H

#include "harness/report/run/scenario_results.h"

/* Of a case that is ok. The value is NaN where there is no such figure. */
Estimate quantity_of(const Outline *outline, const Part *part, const CaseResult *result,
                     Quantity quantity);

/* The same with frames timed on `clock`, which need not be the case's own. */
Estimate quantity_on_clock(const Outline *outline, const Part *part, const CaseResult *result,
                           Quantity quantity, Clock clock);

/* One case's cost over another's, round by round where they were measured in turns. NaN if a net
 * cost cannot be told from zero. */
Estimate quantity_ratio(const Outline *outline, const Part *part, const CaseResult *top,
                        const CaseResult *bottom, Quantity quantity, Clock clock, double alpha);

/* Whether it means nothing on a chip. */
bool quantity_needs_drawing(Quantity quantity);

/* The same; but cpu_ms in place of such a one, if all the scenario's runs are on chips. */
Quantity quantity_to_show(const ScenarioResults *scenario, Quantity quantity);

/* Whether figures of the one give the ratios of the other, as fps does those of frame_ms. */
bool quantity_shows(Quantity shown, Quantity wanted);

/* The times behind a quantity, if it has any, and the factor that makes a gross cost of them. */
Readings quantity_readings(Arena *arena, const CaseResult *result, Quantity quantity, Clock clock);
double quantity_factor(const CaseResult *result, Quantity quantity);

/* A pass is held against the floor as a frame is: timing it takes a flush or a timestamp. */
bool quantity_is_at_floor(const Run *run, const CaseResult *result, Quantity quantity);

/* With its unit: "Frames a second". */
const char *quantity_title(Arena *arena, const ScenarioResults *scenario, Quantity quantity);

/* Of a cost, for the middle of a sentence: "time of the pass “deform”", and " ms". */
typedef struct QuantityWords {
    const char *what;
    const char *unit;
} QuantityWords;

QuantityWords quantity_words(Arena *arena, const ScenarioResults *scenario, Quantity quantity);

/* A published figure as another quantity, or NaN if it cannot be converted. */
double quantity_convert(double value, Quantity from, Quantity to);

#endif
