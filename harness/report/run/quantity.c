#include "harness/report/run/quantity.h"

#include "harness/results/clocks.h"

#include <math.h>
#include <string.h>

static const Estimate unknown = {NAN, NAN, NAN};

/* The case that has the baseline's values, and this case's in every other swept key. */
static const CaseResult *find_baseline(const Outline *outline, const Part *part,
                                       const CaseResult *result)
{
    Arena scratch = {0};
    cJSON *swept = json_object(&scratch);

    for (int i = 0; i < outline->swept.count; i++)
        json_add_copy(swept, outline->swept.items[i],
                      json_get(result->identity.params, outline->swept.items[i]));

    const CaseResult *baseline = part_find(part->whole ? part->whole : part,
                                           params_merged(&scratch, swept, outline->baseline));
    arena_free(&scratch);
    return baseline && baseline->status == STATUS_OK ? baseline : NULL;
}

static double ns_factor(const CaseResult *result)
{
    return 1e6 / result->work.per_frame;
}

/* What follows "metric." or "pass.". */
static const char *name_after_dot(Quantity quantity)
{
    return strchr(quantity.name, '.') + 1;
}

/* `frame_clock` is for the quantities that do not name one. */
static Clock clock_of(Quantity quantity, Clock frame_clock)
{
    const bool cpu = quantity.kind == QUANTITY_CPU_MS || quantity.kind == QUANTITY_NET_CPU_NS ||
                     quantity.kind == QUANTITY_NET_CPU_CYCLES;
    return cpu ? CLOCK_CPU : quantity.kind == QUANTITY_SUBMIT_MS ? CLOCK_SUBMIT : frame_clock;
}

bool quantity_needs_drawing(Quantity quantity)
{
    return quantity.kind != QUANTITY_METRIC && clock_of(quantity, CLOCK_GPU) == CLOCK_GPU;
}

Quantity quantity_to_show(const ScenarioResults *scenario, Quantity quantity)
{
    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
        if (part->case_count > 0 && !part->run->environment.chip)
            return quantity;
    }
    return quantity_needs_drawing(quantity) ? (Quantity){QUANTITY_CPU_MS, "cpu_ms"} : quantity;
}

static bool follows_frames(Quantity quantity)
{
    return quantity.kind == QUANTITY_FPS || quantity.kind == QUANTITY_FRAME_MS;
}

bool quantity_shows(Quantity shown, Quantity wanted)
{
    if (quantity_is_net(shown) && quantity_is_net(wanted))
        return clock_of(shown, CLOCK_GPU) == clock_of(wanted, CLOCK_GPU);
    if (shown.kind == QUANTITY_RATE && wanted.kind == QUANTITY_NS)
        return true;
    return text_equal(shown.name, wanted.name) || (follows_frames(shown) && follows_frames(wanted));
}

static Readings metric_readings(Arena *arena, const CaseResult *result, Quantity quantity)
{
    const cJSON *list = json_get(result->metric_samples, name_after_dot(quantity));
    Reading *items = arena_alloc(arena, cJSON_GetArraySize(list), sizeof *items);
    const cJSON *value = NULL;
    int count = 0;

    cJSON_ArrayForEach (value, list) {
        if (!(value->valuedouble > 0))
            return (Readings){0};
        items[count] = (Reading){value->valuedouble, count};
        count++;
    }
    return (Readings){items, count};
}

Readings quantity_readings(Arena *arena, const CaseResult *result, Quantity quantity, Clock clock)
{
    if (quantity.kind == QUANTITY_METRIC)
        return metric_readings(arena, result, quantity);
    if (quantity.kind != QUANTITY_PASS)
        return samples_on_clock(arena, &result->samples, clock_of(quantity, clock));

    const int pass = names_find(result->samples.passes, name_after_dot(quantity));
    return pass < 0 ? (Readings){0} : samples_of_pass(arena, &result->samples, pass);
}

/* The time behind a quantity, in milliseconds; or a metric's value. */
static Estimate time_behind(const CaseResult *result, Quantity quantity, Clock clock)
{
    if (quantity.kind == QUANTITY_PASS)
        return case_pass_time(result, name_after_dot(quantity));
    if (quantity.kind != QUANTITY_METRIC)
        return case_time(result, clock_of(quantity, clock));

    Arena scratch = {0};
    const Readings readings = metric_readings(&scratch, result, quantity);
    const double value = case_metric(result, name_after_dot(quantity));
    const Estimate time =
        readings.count ? readings_time(readings) : (Estimate){value, value, value};

    arena_free(&scratch);
    return time;
}

bool quantity_is_at_floor(const Run *run, const CaseResult *result, Quantity quantity)
{
    if (quantity.kind == QUANTITY_PASS)
        return pass_is_at_floor(&run->environment, result,
                                time_behind(result, quantity, result->clock).value);
    return quantity.kind != QUANTITY_METRIC && result->at_floor;
}

double quantity_factor(const CaseResult *result, Quantity quantity)
{
    return quantity.kind == QUANTITY_NS || quantity_is_net(quantity) ? ns_factor(result) : 1;
}

/* Round by round where the two were measured in turns. It knows nothing of baselines. */
static Estimate gross_ratio(const CaseResult *top, const CaseResult *bottom, Quantity quantity,
                            Clock clock, double alpha)
{
    Arena scratch = {0};
    const Readings tops = quantity_readings(&scratch, top, quantity, clock);
    const Readings bottoms = quantity_readings(&scratch, bottom, quantity, clock);
    const Estimate ratio = shared_rounds(top, bottom) && tops.count && bottoms.count
                               ? readings_ratio(tops, bottoms, alpha)
                               : estimate_ratio(time_behind(top, quantity, clock),
                                                time_behind(bottom, quantity, clock));

    arena_free(&scratch);
    return estimate_scale(ratio,
                          quantity_factor(top, quantity) / quantity_factor(bottom, quantity));
}

/* A case's net cost, in units of its baseline's cost. The baseline's own is its whole cost. */
static Estimate net_share(const CaseResult *result, const CaseResult *baseline, Quantity quantity,
                          Clock clock, double alpha)
{
    if (baseline == result)
        return (Estimate){1, 1, 1};

    const Estimate ratio = gross_ratio(result, baseline, quantity, clock, alpha);
    return (Estimate){ratio.value - 1, ratio.low - 1, ratio.high - 1};
}

static Estimate net_ns(const Outline *outline, const Part *part, const CaseResult *result,
                       Quantity quantity, Clock clock)
{
    const CaseResult *baseline = find_baseline(outline, part, result);
    if (!baseline)
        return unknown;

    clock = clock_in_common(clock, baseline);
    const Estimate base =
        estimate_scale(time_behind(baseline, quantity, clock), ns_factor(baseline));
    if (baseline == result)
        return base;

    const Estimate share = net_share(result, baseline, quantity, clock, ALPHA);
    const double net = share.value * base.value;
    const double base_error = share.value * (base.high - base.low) / 2;
    return (Estimate){net, net - hypot((share.value - share.low) * base.value, base_error),
                      net + hypot((share.high - share.value) * base.value, base_error)};
}

Estimate quantity_on_clock(const Outline *outline, const Part *part, const CaseResult *result,
                           Quantity quantity, Clock clock)
{
    const bool cycles =
        quantity.kind == QUANTITY_NET_CYCLES || quantity.kind == QUANTITY_NET_CPU_CYCLES;

    if (result->clock == CLOCK_CPU && quantity_needs_drawing(quantity))
        return unknown;
    if (quantity_is_net(quantity))
        return estimate_scale(net_ns(outline, part, result, quantity, clock),
                              cycles ? part->run->environment.cpu_ghz : 1);

    const Estimate time = time_behind(result, quantity, clock);
    if (quantity.kind == QUANTITY_FPS)
        return estimate_invert(time, 1000);
    if (quantity.kind == QUANTITY_RATE)
        return estimate_invert(time, result->work.per_frame / 1000);
    return estimate_scale(time, quantity_factor(result, quantity));
}

Estimate quantity_of(const Outline *outline, const Part *part, const CaseResult *result,
                     Quantity quantity)
{
    return quantity_on_clock(outline, part, result, quantity, result->clock);
}

Estimate quantity_ratio(const Outline *outline, const Part *part, const CaseResult *top,
                        const CaseResult *bottom, Quantity quantity, Clock clock, double alpha)
{
    if (!quantity_is_net(quantity))
        return gross_ratio(top, bottom, quantity, clock, alpha);

    /* Over one baseline, its cost cancels, and the machine's drift with it. */
    const CaseResult *baseline = find_baseline(outline, part, top);
    if (!baseline || baseline != find_baseline(outline, part, bottom))
        return estimate_ratio(quantity_on_clock(outline, part, top, quantity, clock),
                              quantity_on_clock(outline, part, bottom, quantity, clock));

    clock = clock_in_common(clock, baseline);
    const Estimate above = net_share(top, baseline, quantity, clock, alpha);
    const Estimate below = net_share(bottom, baseline, quantity, clock, alpha);
    return above.low > 0 && below.low > 0 ? estimate_ratio(above, below) : unknown;
}

/* The unit that all the scenario's cases count their work in. */
static const char *work_unit(const ScenarioResults *scenario)
{
    const char *unit = NULL;

    FOR_EACH (const Part, part, scenario->parts, scenario->part_count) {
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

static const char *usual_title(Arena *arena, const ScenarioResults *scenario, Quantity quantity)
{
    switch (quantity.kind) {
    case QUANTITY_FPS:
        return "Frames a second";
    case QUANTITY_FRAME_MS:
        return "Frame time (ms)";
    case QUANTITY_RATE:
        return arena_printf(arena, "Million %s a second", work_unit(scenario));
    case QUANTITY_NS:
        return arena_printf(arena, "Time for each of the %s (ns)", work_unit(scenario));
    case QUANTITY_NET_NS:
        return "Time above the baseline (ns)";
    case QUANTITY_NET_CYCLES:
    case QUANTITY_NET_CPU_CYCLES:
        return "CPU cycles above the baseline";
    case QUANTITY_SUBMIT_MS:
        return "Time to submit a frame (ms)";
    case QUANTITY_CPU_MS:
        return "CPU time for a frame (ms)";
    case QUANTITY_NET_CPU_NS:
        return "CPU time above the baseline (ns)";
    case QUANTITY_PASS:
        return arena_printf(arena, "Time of the pass “%s” (ms)", name_after_dot(quantity));
    case QUANTITY_METRIC:
        break;
    }
    return name_after_dot(quantity);
}

const char *quantity_title(Arena *arena, const ScenarioResults *scenario, Quantity quantity)
{
    const char *label = outline_key_label(&scenario->outline, quantity.name);
    const char *usual = usual_title(arena, scenario, quantity);

    return text_equal(label, quantity.name) ? renamed(scenario->outline.renames, usual, usual)
                                            : label;
}

QuantityWords quantity_words(Arena *arena, const ScenarioResults *scenario, Quantity quantity)
{
    const char *each = arena_printf(arena, "each of the %s", work_unit(scenario));
    const bool on_cpu = clock_of(quantity, CLOCK_GPU) == CLOCK_CPU;
    const bool in_cycles =
        quantity.kind == QUANTITY_NET_CYCLES || quantity.kind == QUANTITY_NET_CPU_CYCLES;

    if (quantity_is_net(quantity))
        return (QuantityWords){arena_printf(arena, "%s for %s, above the baseline",
                                            on_cpu ? "CPU time" : "time", each),
                               in_cycles ? " cycles" : " ns"};
    if (quantity.kind == QUANTITY_NS)
        return (QuantityWords){arena_printf(arena, "time for %s", each), " ns"};
    if (quantity.kind == QUANTITY_PASS)
        return (QuantityWords){
            arena_printf(arena, "time of the pass “%s”", name_after_dot(quantity)), " ms"};
    if (quantity.kind == QUANTITY_METRIC)
        return (QuantityWords){quantity_title(arena, scenario, quantity), ""};
    return (QuantityWords){on_cpu                                ? "CPU time for a frame"
                           : quantity.kind == QUANTITY_SUBMIT_MS ? "time to submit a frame"
                                                                 : "frame time",
                           " ms"};
}

double quantity_convert(double value, Quantity from, Quantity to)
{
    const bool inverse = (from.kind == QUANTITY_FPS && to.kind == QUANTITY_FRAME_MS) ||
                         (from.kind == QUANTITY_FRAME_MS && to.kind == QUANTITY_FPS);

    if (text_equal(from.name, to.name))
        return value;
    return inverse ? 1000 / value : NAN;
}
