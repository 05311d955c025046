/* A scenario's "claims". */
#include "harness/input/scenario/outline_parts.h"

#include <float.h>
#include <math.h>

const char *const claim_keys[] = {"id",    "text",  "source",    "published", "published_on",
                                  "value", "where", "faster",    "slower",    "shape",
                                  "over",  "among", "tolerance", "origin",    "successor",
                                  "label", NULL};
const char *const origin_names[] = {"paper", "ours", NULL};
const char *const shape_names[] = {"linear", "flat", "no-cliff", NULL};

enum {
    MAX_CLAIMS = 100
};

static const double default_tolerance_percent[] = {
    [CLAIM_LINEAR] = 15, [CLAIM_FLAT] = 15, [CLAIM_NO_CLIFF] = 50};

static void refuse_keys(const Document *document, const cJSON *json, const char *const *keys,
                        const char *kind)
{
    for (; *keys; keys++) {
        if (json_get(json, *keys))
            json_key_problem(document, json_get(json, *keys),
                             "\"%s\" has no meaning in a claim of a %s", *keys, kind);
    }
}

static void read_ratio(const OutlineReader *reader, Claim *claim)
{
    const Document *document = reader->document;
    const cJSON *faster =
        read_selector(reader, json_require(document, claim->json, "faster", JSON_OBJECT));
    const cJSON *slower =
        read_selector(reader, json_require(document, claim->json, "slower", JSON_OBJECT));

    refuse_keys(document, claim->json, (const char *const[]){"over", "among", "tolerance", NULL},
                "ratio");
    claim->kind = CLAIM_RATIO;
    claim->successor = json_bool(document, claim->json, "successor", false);
    claim->faster = params_merged(document->arena, claim->where, faster);
    claim->slower = params_merged(document->arena, claim->where, slower);
}

static void read_shape(const OutlineReader *reader, Claim *claim)
{
    const Document *document = reader->document;
    const cJSON *tolerance = json_get(claim->json, "tolerance");

    refuse_keys(document, claim->json, (const char *const[]){"faster", "slower", "successor", NULL},
                "shape");
    claim->kind = json_keyword(document, json_get(claim->json, "shape"), shape_names, CLAIM_FLAT);
    claim->over = read_swept_key(document, reader->outline->swept,
                                 json_require(document, claim->json, "over", JSON_TEXT));
    claim->among = json_optional(document, claim->json, "among", JSON_ARRAY);

    double percent = default_tolerance_percent[claim->kind];
    if (tolerance)
        json_to_number(document, tolerance, 0, 1000, &percent);
    claim->tolerance = percent / 100;

    const Param *param =
        reader->workload && claim->over ? param_find(reader->workload, claim->over) : NULL;
    for (cJSON *value = param && claim->among ? claim->among->child : NULL; value;
         value = value->next)
        param_settle_value(document, param, value);
}

static Claim read_claim(const OutlineReader *reader, cJSON *json)
{
    const Document *document = reader->document;
    Claim claim = {
        .json = json,
        .id = json_required_text(document, json, "id"),
        .source = json_text(document, json, "source", reader->outline->source),
        .label = json_text(document, json, "label", NULL),
        .published = NAN,
        .published_on = json_text(document, json, "published_on", NULL),
        .value = read_quantity(reader, json_get(json, "value"), QUANTITY_FRAME_MS),
        .where = read_selector(reader, json_get(json, "where")),
    };

    claim.origin = json_keyword(document, json_get(json, "origin"), origin_names,
                                claim.source ? ORIGIN_PAPER : ORIGIN_OURS);
    claim.text = json_text(document, json, "text", claim.id);
    if (json_get(json, "published"))
        json_to_number(document, json_get(json, "published"), 0, FLT_MAX, &claim.published);
    if (claim.value.kind == QUANTITY_FPS || claim.value.kind == QUANTITY_RATE)
        json_problem(document, json_get(json, "value"),
                     "a claim compares costs, such as \"frame_ms\" or \"ns\"");

    if (json_get(json, "shape"))
        read_shape(reader, &claim);
    else
        read_ratio(reader, &claim);
    return claim;
}

void read_claims(const OutlineReader *reader, const cJSON *root)
{
    const Document *document = reader->document;
    const cJSON *claims = json_optional(document, root, "claims", JSON_ARRAY);
    Outline *outline = reader->outline;
    cJSON *json = NULL;

    if (cJSON_GetArraySize(claims) > MAX_CLAIMS) {
        json_problem(document, claims, "more claims than the limit of %d", MAX_CLAIMS);
        return;
    }

    cJSON_ArrayForEach (json, claims) {
        if (!json_known_keys(document, json, claim_keys))
            continue;

        const Claim claim = read_claim(reader, json);
        for (int i = 0; i < outline->claim_count; i++) {
            if (*claim.id && text_equal(outline->claims[i].id, claim.id))
                json_problem(document, json, "two claims have the id \"%.80s\"", claim.id);
        }
        *ARENA_PUSH(document->arena, outline->claims, outline->claim_count) = claim;
    }
}

bool claim_covers(const Claim *claim, const cJSON *params)
{
    const cJSON *value = NULL;

    if (claim->kind == CLAIM_RATIO)
        return params_match(params, claim->faster) || params_match(params, claim->slower);
    if (!params_match(params, claim->where))
        return false;

    cJSON_ArrayForEach (value, claim->among) {
        if (cJSON_Compare(value, json_get(params, claim->over), true))
            return true;
    }
    return !claim->among;
}
