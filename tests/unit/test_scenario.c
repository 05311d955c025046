#include "tests/unit/support.h"

#include "harness/cli/manual/schema.h"

static const char *ids_of(Plan plan)
{
    Names ids = {0};

    assert_string_equal(take_problems(), "");
    for (int i = 0; i < plan.case_count; i++)
        names_append(&arena, &ids, plan.cases[i].id);
    return names_join(&arena, ids, " ");
}

static Plan plan_of(const char *members)
{
    return toy_plan(arena_printf(&arena, "{'workload': 'toy', %s}", members), NULL);
}

TEST(expands_lists_ranges_and_listed_cases)
{
    assert_string_equal(ids_of(plan_of("'params': {'size': 3}")), "t");
    assert_string_equal(
        ids_of(plan_of("'name': 'n', 'sweep': {'technique': ['new', 'old'], 'size': [2, 1]}")),
        "n/size=2,technique=new n/size=1,technique=new n/size=2,technique=old "
        "n/size=1,technique=old");
    assert_string_equal(ids_of(plan_of("'sweep': {'size': {'from': 1, 'to': 1000, 'factor': 10}}")),
                        "t/size=1 t/size=10 t/size=100 t/size=1000");
    assert_string_equal(
        ids_of(plan_of("'sweep': {'share': {'from': -0.3, 'to': 0.1, 'step': 0.1}}")),
        "t/share=-0.3 t/share=-0.2 t/share=-0.1 t/share=0 t/share=0.1");
    assert_string_equal(
        ids_of(plan_of("'cases': [{'size': 1}, {'lit': true}], 'sweep': {'technique': ['new']}")),
        "t/size=1,technique=new t/lit=true,technique=new");
    assert_string_equal(
        ids_of(plan_of("'sweep': {'define.N': [1, '2', '2.0'], 'uniform.u': [[1, 0.5]]}")),
        "t/define.N=1,uniform.u=1:0.5 t/define.N=2,uniform.u=1:0.5 t/define.N=2.0,uniform.u=1:0.5");
}

static const char *respelled(Random *random, const char *word)
{
    char *spelling = arena_printf(&arena, "%*s%s%*s", random_below(random, 2), "", word,
                                  random_below(random, 2), "");

    for (char *at = spelling; *at; at++)
        *at = (char)(*at >= 'a' && *at <= 'z' && random_below(random, 2) ? *at - 'a' + 'A' : *at);
    return spelling;
}

TEST(any_spelling_gives_the_same_cases)
{
    static const char *const numbers[] = {"256", "256.0", "'256'", "' 256 '", "2.56e2", "'256.0'"};
    const Plan clean =
        plan_of("'sweep': {'size': [256], 'technique': ['new']}, 'params': {'lit': true}");
    Random random = {5};

    for (int i = 0; i < 300; i++) {
        const char *words[8] = {"workload",  "toy", "sweep", "size",
                                "technique", "new", "lit",   "true"};
        for (int w = 0; w < COUNT_OF(words); w++)
            words[w] = respelled(&random, words[w]);

        const Plan plan = toy_plan(
            arena_printf(
                &arena,
                "{'%s': '%s', '%s': {'%s': [%s,], /**/ '%s': ['%s']}, 'params': {'%s': '%s'},}",
                words[0], words[1], words[2], words[3], numbers[i % COUNT_OF(numbers)], words[4],
                words[5], words[6], words[7]),
            NULL);
        assert_string_equal(ids_of(plan), ids_of(clean));
        assert_true(cJSON_Compare(plan.cases->setup.params, clean.cases->setup.params, true));
    }
}

TEST(names_the_place_and_cause_of_each_mistake)
{
    static const char *const mistakes[][2] = {
        {"'sweeep': {}", "t.json:1:21: unknown key \"sweeep\"; did you mean \"sweep\"?"},
        {"'params': {'sise': 1}",
         "t.json:1:32: unknown key \"sise\" for the workload toy; did you mean \"size\"?"},
        {"'params': {'size': 1.5}", "t.json:1:40: \"size\" must be a whole number"},
        {"'params': {'size': 0}", "out of the range 1 to 4096"},
        {"'params': {'size': null}", "must be a number, not null"},
        {"'params': {'size': '1,024'}", "must be a number, not \"1,024\""},
        {"'params': {'size': 'NaN'}", "must be a number"},
        {"'params': {'size': 1, 'SIZE': 2}", "duplicate key \"size\""},
        {"'params': {'lit': 1}", "must be true or false"},
        {"'params': {'size': 13}", "in the case t, 13 is unlucky"},
        {"'params': {'define.a b': 1}", "not a GLSL identifier"},
        {"'params': {'define.A': '1\\n#x'}", "one line"},
        {"'params': {'size': 1}, 'sweep': {'size': [2]}", "also set in \"params\""},
        {"'sweep': {'technique': ['nwe']}", "unknown technique \"nwe\"; did you mean \"new\"?"},
        {"'sweep': {'size': []}", "is empty"},
        {"'sweep': {'size': 4}", "must be a list"},
        {"'sweep': {'size': [4, '4']}", "the case t/size=4 is there twice"},
        {"'sweep': {'size': {'from': 1, 'to': 9}}", "either \"step\" or \"factor\""},
        {"'sweep': {'size': {'from': 9, 'to': 1, 'step': 1}}", "less than"},
        {"'sweep': {'share': {'from': 0, 'to': 1, 'step': 1e-12}}",
         "1000000000001 cases, more than the limit"},
        {"'sweep': {'share': {'from': 0, 'to': 1, 'factor': 2}}", "must start above 0"},
        {"'name': ''", "a name has 1 to"},
        {"'title': null", "must be text, not null"},
        {"'published': 'd3d10/api-cost'", "t.json: \"net_cpu_cycles\" needs the scenario to have"},
        {"'published': 'nowhere'", "no built-in published figures"},
        {"'sweep': {'size': [1]}, 'table': {'rows': 'sizes'}", "not swept; did you mean \"size\"?"},
        {"'table': {'value': 'net_ns'}", "needs the scenario to have a \"baseline\""},
        {"'sweep': {'size': [1, 2]}, 'claims': [{'id': 'c', 'faster': {'size': 3}, 'slower': "
         "{'size': 1}}]",
         "must select one case, and selects 0"},
        {"'sweep': {'size': [1, 2]}, 'claims': [{'id': 'c', 'faster': {'size': 1}, 'slower': "
         "{'size': 1}}]",
         "the same case"},
        {"'sweep': {'size': [1, 2]}, 'claims': [{'id': 'c', 'shape': 'linear', 'over': 'size'}]",
         "needs 3 to 100 cases"},
        {"'sweep': {'size': [1, 2]}, 'claims': [{'id': 'c', 'shape': 'flat', 'over': 'size', "
         "'among': [1, 2, 3]}]",
         "lists 3 values, of which 2"},
        {"'sweep': {'size': [1, 2], 'lit': [true, false]}, 'claims': [{'id': 'c', 'shape': 'flat', "
         "'over': 'size'}]",
         "must fix every swept key"},
        {"'sweep': {'size': [1]}, 'labels': {'sise=1': 'one'}", "did you mean \"size\"?"},
    };

    for (int i = 0; i < COUNT_OF(mistakes); i++) {
        plan_of(mistakes[i][0]);
        assert_contains(take_problems(), mistakes[i][1]);
    }

    toy_plan("{'workload': 'tyo'}", NULL);
    assert_contains(take_problems(), "unknown workload \"tyo\"; did you mean \"toy\"?");
}

TEST(reports_all_mistakes_at_once)
{
    plan_of("'titel': 1, 'name': 'a', 'name': 'b',\n'params': {'share': 1e999, 'lit': "
            "null},\n'sweep': {'size': [0, 1.5], 'technique': ['x']}");
    assert_int_equal(problems.count, 7);
}

TEST(shards_partition_the_cases_and_keep_compared_ones_together)
{
    const char *text = "{'workload': 'toy', 'sweep': {'size': [1, 2, 3, 4, 5], 'technique': "
                       "['old', 'new']}, 'claims':"
                       "[{'id': 'c', 'where': {'technique': 'old'}, 'faster': {'size': 1}, "
                       "'slower': {'size': 4}}]}";

    for (int count = 1; count <= 6; count++) {
        int shard_of_size[6] = {0};
        int total = 0;

        for (int shard = 1; shard <= count; shard++) {
            const Plan plan = toy_plan(text, &(Selection){.shard = shard, .shard_count = count});
            for (int i = 0; i < plan.case_count; i++, total++) {
                int *owner = &shard_of_size[json_get(plan.cases[i].setup.params, "size")->valueint];
                assert_true(*owner == 0 || *owner == shard);
                *owner = shard;
            }
        }
        assert_int_equal(total, 10);
        assert_int_equal(shard_of_size[1], shard_of_size[4]);
        assert_true(count == 1 || shard_of_size[1] != shard_of_size[2]);
    }
}

static Plan with_preset(const char *members)
{
    const Plan plain =
        toy_plan(arena_printf(&arena, "{'workload': 'toy', 'name': 't', %s}", members), NULL);
    return plan_build(&arena, scenarios_with_preset(&arena, plain.scenarios, "big", &problems),
                      &(Selection){0}, &problems);
}

TEST(a_preset_replaces_merges_and_removes)
{
    const Plan plan =
        with_preset("'params': {'share': 0.25, 'width': 20}, 'sweep': {'size': {'from': 1, 'to': "
                    "2, 'step': 1}, 'technique': ['old', 'new']},"
                    "'claims': [{'id': 'a', 'where': {'size': 1}, 'faster': {'technique': 'old'}, "
                    "'slower': {'technique': 'new'}},"
                    "{'id': 'b', 'where': {'size': 2}, 'shape': 'flat', 'over': 'technique'}],"
                    "'presets': {'big': {'params': {'width': null}, 'sweep': {'Size': {'from': 4, "
                    "'to': 8, 'factor': 2}},"
                    "'claims': {'a': {'where': {'size': 8}}, 'b': null}}}");

    assert_string_equal(take_problems(), "");
    assert_int_equal(plan.case_count, 4);
    assert_string_equal(plan.cases[1].id, "t/size=4,technique=new");
    assert_close(json_get(plan.cases->setup.params, "share")->valuedouble, 0.25, 0);
    assert_int_equal(json_get(plan.cases->setup.params, "width")->valueint, 1024);
    assert_true(plan.cases->scenario->outline.claim_count == 1 && plan.cases[3].claimed &&
                !plan.cases[0].claimed);
    assert_null(json_get(plan.cases->scenario->document.root, "presets"));

    with_preset("'presets': {'big': {'params': {'sise': 1}, 'claims': {'x': {}}}}");
    const char *text = take_problems();
    assert_contains(text, "t.json:1:65: unknown key \"sise\"");
    assert_contains(text, "no claim \"x\"");
}

TEST(only_a_near_miss_is_suggested)
{
    toy_plan("{'workload': 'toy', 'params': {'model': 1}, 'quite': 1}", NULL);
    assert_null(strstr(take_problems(), "did you mean"));
}

static void assert_lists(const cJSON *schema, const char *const *keys)
{
    int count = 0;

    for (; keys[count]; count++)
        assert_non_null(json_get(json_get(schema, "properties"), keys[count]));
    assert_int_equal(cJSON_GetArraySize(json_get(schema, "properties")), count);
}

TEST(the_schema_has_the_keys_that_the_reader_has)
{
    const cJSON *schema = scenario_schema(&arena, toy_registry);
    const cJSON *definitions = json_get(schema, "definitions");

    assert_lists(schema, scenario_keys);
    assert_lists(json_get(definitions, "range"), range_keys);
    assert_lists(json_get(definitions, "same_picture"), same_picture_keys);
    assert_lists(json_get(definitions, "table"), table_keys);
    assert_lists(json_get(definitions, "plot"), plot_keys);
    assert_lists(json_get(definitions, "published"), published_keys);
    assert_lists(json_get(definitions, "series"), series_keys);
    assert_lists(json_get(definitions, "point"), point_keys);
    assert_lists(json_get(definitions, "claim"), claim_keys);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(expands_lists_ranges_and_listed_cases),
        RUN(any_spelling_gives_the_same_cases),
        RUN(names_the_place_and_cause_of_each_mistake),
        RUN(reports_all_mistakes_at_once),
        RUN(shards_partition_the_cases_and_keep_compared_ones_together),
        RUN(a_preset_replaces_merges_and_removes),
        RUN(only_a_near_miss_is_suggested),
        RUN(the_schema_has_the_keys_that_the_reader_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
