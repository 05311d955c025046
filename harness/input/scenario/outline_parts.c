#include "harness/input/scenario/outline_parts.h"

const char *const quantity_names[] = {"fps",        "frame_ms",       "rate",      "ns",
                                      "net_ns",     "net_cycles",     "submit_ms", "cpu_ms",
                                      "net_cpu_ns", "net_cpu_cycles", NULL};

const cJSON *read_selector(const OutlineReader *reader, const cJSON *value)
{
    if (reader->workload)
        return params_settle(reader->document, reader->workload, value) ? value : NULL;
    return json_expect(reader->document, value, JSON_OBJECT) ? value : NULL;
}

const char *read_swept_key(const Document *document, Names swept, const cJSON *value)
{
    Suggestion suggestion = {0};

    if (!json_expect(document, value, JSON_TEXT))
        return NULL;

    suggestion.typed = value->valuestring;
    for (int i = 0; i < swept.count; i++) {
        if (text_equal(value->valuestring, swept.items[i]))
            return swept.items[i];
        suggestion_offer(&suggestion, swept.items[i]);
    }

    for (int i = 0; i < swept.count; i++) {
        if (text_is_keyword(value->valuestring, swept.items[i]))
            return swept.items[i];
    }

    if (swept.count > 0)
        json_problem(document, value, "\"%.80s\" is not swept; %s", value->valuestring,
                     suggestion_hint(document->arena, &suggestion,
                                     arena_printf(document->arena, "these are: %s",
                                                  names_join(document->arena, swept, ", "))));
    else
        json_problem(document, value, "\"%.80s\" is not swept, and nor is anything else",
                     value->valuestring);
    return NULL;
}

Names swept_keys_read(const Document *document, Names swept, const cJSON *value)
{
    const bool list = cJSON_IsArray(value);
    Names keys = {0};

    for (const cJSON *item = list ? value->child : value; item; item = list ? item->next : NULL) {
        const char *key = read_swept_key(document, swept, item);
        if (key)
            names_add(document->arena, &keys, key);
    }
    return keys;
}

Quantity read_quantity(const OutlineReader *reader, const cJSON *value, QuantityKind fallback)
{
    if (cJSON_IsString(value) && text_starts_with(value->valuestring, "metric."))
        return (Quantity){QUANTITY_METRIC, value->valuestring};
    if (cJSON_IsString(value) && text_starts_with(value->valuestring, "pass."))
        return (Quantity){QUANTITY_PASS, value->valuestring};

    const QuantityKind kind = json_keyword(reader->document, value, quantity_names, (int)fallback);
    if (quantity_is_net((Quantity){kind}) && !reader->outline->baseline)
        json_problem(reader->document, value, "\"%s\" needs the scenario to have a \"baseline\"",
                     quantity_names[kind]);
    return (Quantity){kind, quantity_names[kind]};
}

bool quantity_is_measured(Quantity quantity)
{
    return quantity.kind != QUANTITY_METRIC || metric_is_time(quantity.name);
}

bool quantity_is_net(Quantity quantity)
{
    return quantity.kind == QUANTITY_NET_NS || quantity.kind == QUANTITY_NET_CYCLES ||
           quantity.kind == QUANTITY_NET_CPU_NS || quantity.kind == QUANTITY_NET_CPU_CYCLES;
}
