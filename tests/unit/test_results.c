#include "tests/unit/support.h"

#include "harness/results/machine.h"
#include "harness/results/store.h"

static CaseResult random_case(Random *random, int index)
{
    cJSON *params = json_object(&arena);
    CaseResult result = {
        .identity = {arena_printf(&arena, "%d%s", index, random_text(random, true)), "w",
                     1 + random_below(random, 9), params},
        .scenario = random_text(random, false),
        .status = random_below(random, 2) ? STATUS_OK : random_below(random, STATUS_ERROR + 1),
        .message = random_text(random, false),
        .clock = random_below(random, 2),
        .work = {"points", random_below(random, 1000000000)},
        .stop = STOP_BUDGET,
        .samples = {1, 2 + random_below(random, 8)},
    };

    json_add_text(params, index % 2 ? "odd" : "even", random_text(random, false));
    names_append(&arena, &result.warnings, random_text(random, false));
    result.samples.items = arena_alloc(&arena, result.samples.count, sizeof(Sample));
    for (int pass = random_below(random, 3); pass > 0; pass--)
        names_append(&arena, &result.samples.passes, pass == 1 ? "one" : "two");

    for (int i = 0; i < result.samples.count; i++) {
        Sample *sample = &result.samples.items[i];
        *sample = (Sample){.process = i / 3};
        for (Clock clock = 0; clock < CLOCK_COUNT; clock++)
            sample->pass_ms[clock] = sample->ms[clock] = result.median_ms[clock] =
                exp(random_normal(random));
        result.processes = sample->process + 1;
    }

    result.pass_ms[0] = (Estimate){0.5, 0.25, 1};
    result.at_floor = random_below(random, 2);
    result.disturbed.kept = random_below(random, 2);
    result.reference =
        (ReferenceRatio){{1.5, 1, 2}, random_below(random, 3), random_below(random, 2)};

    const double ms = exp(3 * random_normal(random));
    result.frame_ms = (Estimate){ms, ms / 2, ms * 2};
    return result;
}

static Run *random_run(Random *random)
{
    Run *run = run_create(&arena, "run");
    cJSON *environment = json_object(&arena);

    json_add_text(environment, "renderer", "r");
    run->environment = (Environment){environment, "r"};
    run->label = random_text(random, false);
    run->complete = random_below(random, 2);

    for (int i = random_below(random, 6); i > 0; i--) {
        const CaseResult result = random_case(random, i);
        run_add(run, &result);
    }
    return run;
}

TEST(a_run_reads_back_as_it_was_written)
{
    Random random = {9};

    for (int i = 0; i < 200; i++) {
        const Run *run = random_run(&random);
        const char *text = json_compact(&arena, run_to_json(&arena, run));
        const Run *again = run_from_document(json_parse(&arena, "f", text, &problems));

        assert_string_equal(take_problems(), "");
        assert_int_equal(again->case_count, run->case_count);
        assert_string_equal(json_compact(&arena, run_to_json(&arena, again)), text);
    }
}

TEST(the_least_95th_percentile_and_greatest_sample_are_on_the_clock_of_the_case)
{
    Sample samples[40] = {0};
    Run *run = run_create(&arena, "run");
    Text csv = {0};

    for (int i = 0; i < COUNT_OF(samples); i++) {
        samples[i].ms[CLOCK_GPU] = 500;
        samples[i].ms[CLOCK_WALL] = 1 + (i * 7 + 3) % COUNT_OF(samples);
    }
    run_add(run, &(CaseResult){{"a", "w"},
                               .clock = CLOCK_WALL,
                               .frame_ms = {20, 19, 21},
                               .samples = {1, COUNT_OF(samples), samples}});

    const cJSON *json = json_get(run_to_json(&arena, run), "cases")->child;
    assert_string_equal(json_compact(&arena, json_get(json, "sample_ms")),
                        "{\"min\":1,\"p95\":38,\"max\":40}");

    run_to_csv(&csv, run);
    assert_true(
        text_matches_glob(text_finish(&csv, &arena),
                          "*,sample_ms_min,sample_ms_p95,sample_ms_max,chip,*,1,38,40,,*\r\n"));
}

TEST(the_csv_has_a_header_and_a_full_row_for_each_case)
{
    Random random = {10};

    for (int i = 0; i < 200; i++) {
        const Run *run = random_run(&random);
        Text csv = {0};
        int rows = 0;
        int commas = 0;
        int header_commas = 0;
        bool quoted = false;

        run_to_csv(&csv, run);
        for (const char *at = text_finish(&csv, &arena); *at; at++) {
            quoted ^= *at == '"';
            if (quoted)
                continue;

            commas += *at == ',';
            assert_false(*at == ',' && (at[1] == '=' || at[1] == '@'));
            if (*at == '\n') {
                assert_int_equal(at[-1], '\r');
                header_commas = rows++ ? header_commas : commas;
                assert_int_equal(commas, header_commas);
                commas = 0;
            }
        }
        assert_int_equal(rows, run->case_count + 1);
    }
}

TEST(a_mistake_in_a_part_that_is_only_copied_still_refuses_the_run)
{
    const char *text = requoted("{'format': 1, 'complete': true, 'environment': {'renderer': 'r', "
                                "'x': oops}, 'cases': []}");

    assert_null(run_from_document(json_parse(&arena, "f", text, &problems)));
    assert_contains(take_problems(), "oops is not a JSON value");
}

static bool same_device(const char *first, const char *second)
{
    return text_equal(device_name(&arena, &(Environment){.renderer = first}),
                      device_name(&arena, &(Environment){.renderer = second}));
}

TEST(a_driver_update_is_the_same_device)
{
    assert_true(
        same_device("llvmpipe (LLVM 15.0.6, 256 bits)", "llvmpipe (LLVM 19.1.7, 256 bits)"));
    assert_true(same_device("AMD Radeon RX 6800 (navi21, LLVM 15.0.6, DRM 3.49, 6.1.0-13-amd64)",
                            "AMD Radeon RX 6800 (radeonsi, navi21, ACO, DRM 3.61, 6.12.9-amd64)"));
    assert_true(same_device("Mesa DRI Intel(R) UHD Graphics 620 (KBL GT2)",
                            "Mesa Intel(R) UHD Graphics 620 (KBL GT2)"));
    assert_false(same_device("AMD Radeon RX 6800 (navi21)", "AMD Radeon RX 6900 (navi21)"));
    assert_false(
        same_device("llvmpipe (LLVM 15.0.6, 256 bits)", "zink (llvmpipe (LLVM 15.0.6, 256 bits))"));
    assert_string_not_equal(
        device_name(&arena, &(Environment){.renderer = "llvmpipe", .cpu = "A", .software = true}),
        device_name(&arena, &(Environment){.renderer = "llvmpipe", .cpu = "B", .software = true}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(a_run_reads_back_as_it_was_written),
        RUN(the_least_95th_percentile_and_greatest_sample_are_on_the_clock_of_the_case),
        RUN(the_csv_has_a_header_and_a_full_row_for_each_case),
        RUN(a_mistake_in_a_part_that_is_only_copied_still_refuses_the_run),
        RUN(a_driver_update_is_the_same_device)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
