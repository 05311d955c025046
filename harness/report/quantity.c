#include "harness/report/quantity.h"

#include <math.h>
#include <string.h>

static const Estimate unknown = {NAN, NAN, NAN};

int shared_rounds(const CaseResult *first, const CaseResult *second)
{
    const int rounds =
        first->samples.count < second->samples.count ? first->samples.count : second->samples.count;
    return first->heat && text_equal(first->heat, second->heat) && rounds >= 2 ? rounds : 0;
}

/* The case that has the baseline's values, and this case's in every other swept key. */
static const CaseResult *find_baseline(const Outline *outline, const Part *part,
                                       const CaseResult *result)
{
    Arena scratch = {0};
    cJSON *swept = json_object(&scratch);

    for (int i = 0; i < outline->swept.count; i++)
        json_add_copy(swept, outline->swept.items[i],
                      json_get(result->identity.params, outline->swept.items[i]));

    const CaseResult *baseline = part_find(part, params_merged(&scratch, swept, outline->baseline));
    arena_free(&scratch);
    return baseline && baseline->status == STATUS_OK ? baseline : NULL;
}

static double ns_factor(const CaseResult *result)
{
    return 1e6 / result->work.per_frame;
}

/* The baseline's own figure is its whole cost. A difference is taken through the ratio of the two,
 * which is free of drift if they were measured in turns. */
static Estimate net_ns(const Outline *outline, const Part *part, const CaseResult *result)
{
    const CaseResult *baseline = find_baseline(outline, part, result);
    if (!baseline)
        return unknown;
    if (baseline == result)
        return estimate_scale(result->frame_ms, ns_factor(result));

    const Clock clock = result->clock == baseline->clock ? result->clock : CLOCK_WALL;
    const Estimate base_ms = clock == baseline->clock ? baseline->frame_ms : case_wall_ms(baseline);
    const Estimate own_ms = clock == result->clock ? result->frame_ms : case_wall_ms(result);
    const int rounds = shared_rounds(result, baseline);

    const Estimate frames = rounds ? estimate_paired_ratio(result->samples.ms[clock],
                                                           baseline->samples.ms[clock], rounds)
                                   : estimate_ratio(own_ms, base_ms);
    const Estimate ratio = estimate_scale(frames, ns_factor(result) / ns_factor(baseline));
    const Estimate base = estimate_scale(base_ms, ns_factor(baseline));
    const double net = (ratio.value - 1) * base.value;
    const double base_error = (ratio.value - 1) * (base.high - base.low) / 2;

    return (Estimate){net, net - hypot((ratio.value - ratio.low) * base.value, base_error),
                      net + hypot((ratio.high - ratio.value) * base.value, base_error)};
}

static const char *metric_name(Quantity quantity)
{
    return quantity.name + strlen("metric.");
}

Estimate quantity_of(const Outline *outline, const Part *part, const CaseResult *result,
                     Quantity quantity)
{
    switch (quantity.kind) {
    case QUANTITY_FPS:
        return estimate_invert(result->frame_ms, 1000);
    case QUANTITY_FRAME_MS:
        return result->frame_ms;
    case QUANTITY_RATE:
        return estimate_invert(result->frame_ms, result->work.per_frame / 1000);
    case QUANTITY_NS:
        return estimate_scale(result->frame_ms, ns_factor(result));
    case QUANTITY_NET_NS:
        return net_ns(outline, part, result);
    case QUANTITY_NET_CYCLES:
        return estimate_scale(net_ns(outline, part, result), part->run->environment.cpu_ghz);
    case QUANTITY_SUBMIT_MS:
        return result->samples.count < 2
                   ? unknown
                   : estimate_median(result->samples.ms[CLOCK_SUBMIT], result->samples.count);
    default:
        break;
    }

    const double value = cJSON_GetNumberValue(json_get(result->metrics, metric_name(quantity)));
    return (Estimate){value, value, value};
}

/* The unit that all the chapter's cases count their work in. */
static const char *work_unit(const Chapter *chapter)
{
    const char *unit = NULL;

    FOR_EACH (const Part, part, chapter->parts, chapter->part_count) {
        for (int i = 0; i < part->case_count; i++) {
            if (part->cases[i]->status != STATUS_OK)
                continue;
            if (unit && !text_equal(unit, part->cases[i]->work.unit))
                return "items";
            unit = part->cases[i]->work.unit;
        }
    }
    return unit ? unit : "items";
}

const char *quantity_title(Arena *arena, const Chapter *chapter, Quantity quantity)
{
    const char *label = outline_key_label(&chapter->outline, quantity.name);
    if (!text_equal(label, quantity.name))
        return label;

    switch (quantity.kind) {
    case QUANTITY_FPS:
        return "Frames a second";
    case QUANTITY_FRAME_MS:
        return "Frame time (ms)";
    case QUANTITY_RATE:
        return arena_printf(arena, "Million %s a second", work_unit(chapter));
    case QUANTITY_NS:
        return arena_printf(arena, "Time for each of the %s (ns)", work_unit(chapter));
    case QUANTITY_NET_NS:
        return "Time above the baseline (ns)";
    case QUANTITY_NET_CYCLES:
        return "CPU cycles above the baseline";
    case QUANTITY_SUBMIT_MS:
        return "Time to submit a frame (ms)";
    default:
        break;
    }
    return metric_name(quantity);
}

double quantity_convert(double value, Quantity from, Quantity to)
{
    const bool inverse = (from.kind == QUANTITY_FPS && to.kind == QUANTITY_FRAME_MS) ||
                         (from.kind == QUANTITY_FRAME_MS && to.kind == QUANTITY_FPS);

    if (text_equal(from.name, to.name))
        return value;
    return inverse ? 1000 / value : NAN;
}
