#include "tests/unit/support.h"

Arena arena;
Problems problems;

int clean_up(void **state)
{
    (void)state;
    arena_free(&arena);
    problems_free(&problems);
    return 0;
}

bool is_close(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance))
        print_error("%.9g is not within %g of %.9g\n", actual, tolerance, expected);
    return fabs(actual - expected) <= tolerance;
}

bool has_part(const char *text, const char *part)
{
    if (!strstr(text, part))
        print_error("\"%s\" is not in: %s\n", part, text);
    return strstr(text, part) != NULL;
}

const char *take_problems(void)
{
    problems.count = 0;
    return text_finish(&problems.lines, &arena);
}

char *requoted(const char *text)
{
    char *copy = arena_text(&arena, text);

    for (char *at = strchr(copy, '\''); at; at = strchr(at, '\''))
        *at = '"';
    return copy;
}

const char *random_text(Random *random, bool valid)
{
    static const char *const pieces[] = {
        "a",    "Z", "7", "0", " ",  "\"", "'", "`",  "\\", "\n",   "\r",   "\t",
        "\033", ",", "=", "-", "@",  "<",  ">", "&",  "#",  "%",    "_",    "{",
        "}",    "|", "$", "/", "..", "*",  "é", "地", "😀",  "\xff", "\xc3", "\xed\xa0\x80",
    };
    Text text = {0};

    for (int left = random_below(random, 12); left > 0; left--)
        text_add(&text, pieces[random_below(random, COUNT_OF(pieces) - (valid ? 3 : 0))]);
    return text_finish(&text, &arena);
}

typedef struct {
    int size;
    int technique;
    double share;
    bool lit;
    Family define;
    Family uniform;
} Toy;

static const Choice techniques[] = {{"old"}, {"new"}, {0}};

static const Param params[] = {
    {PARAM(Toy, size, PARAM_INT), .initial = 8, .min = 1, .max = 4096},
    {PARAM(Toy, technique, PARAM_CHOICE), .choices = techniques},
    {PARAM(Toy, share, PARAM_REAL), .min = -1, .max = 1},
    {PARAM(Toy, lit, PARAM_BOOL)},
    {PARAM(Toy, define, PARAM_DEFINES)},
    {PARAM(Toy, uniform, PARAM_UNIFORMS)},
    {0},
};

static const char *validate(const void *state)
{
    return ((const Toy *)state)->size == 13 ? "13 is unlucky" : NULL;
}

static void set_up(void *state, Stage *stage)
{
    (void)state, (void)stage;
    fail_msg("the toy workload has no GL to draw with");
}

static void draw_frame(void *state, const Stage *stage, int frame)
{
    (void)stage, (void)frame;
    set_up(state, NULL);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    (void)evidence;
    set_up(state, stage);
}

static const Workload toy = {.name = "toy",
                             .summary = "A workload for tests.",
                             .proof = "nothing",
                             .setup = set_up,
                             .frame = draw_frame,
                             .check = check,
                             .revision = 1,
                             .params = params,
                             .state_bytes = sizeof(Toy),
                             .validate = validate};

const Workload *const toy_registry[] = {&toy, NULL};

Plan toy_plan(const char *text, const Selection *selection)
{
    static const Selection everything;
    Scenario **scenario = arena_alloc(&arena, 1, sizeof *scenario);

    *scenario = scenario_parse(&arena, toy_registry, "t.json", requoted(text), &problems);
    return plan_build(&arena, (Scenarios){scenario, *scenario != NULL},
                      selection ? selection : &everything, &problems);
}
