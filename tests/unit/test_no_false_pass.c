/* With a case three times as slow, no check exits 0, whatever the suite, the options and the
 * faults. And nothing is the same without an interval. The commands are the real ones. */
#include "tests/unit/made_up_suite.h"
#include "tests/unit/made_up_workers.h"
#include "tests/unit/support.h"

#include "harness/cli/commands/commands.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const Command *const commands[] = {
    &ab_command,          &run_command,           &compare_command,
    &history_add_command, &history_check_command, NULL};

static const char *folder;
static int case_count;
static int run_count;
static Text story; /* the commands of this trial */

#define PICK(...)                                                                                  \
    pick((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

static const char *pick(const char *const *choices, int count)
{
    return choices[random_below(&world.random, count)];
}

static bool one_in(int count)
{
    return random_below(&world.random, count) == 0;
}

static int redirect(int descriptor, const char *path)
{
    const int saved = dup(descriptor);
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);

    fflush(NULL);
    dup2(file, descriptor);
    close(file);
    return saved;
}

static void restore(int descriptor, int saved)
{
    fflush(NULL);
    dup2(saved, descriptor);
    close(saved);
}

/* Runs a command line, in the trial's folder. What it prints is left in the file "printed". */
static ExitCode sm4bench(const char *line)
{
    char *rest = arena_printf(&arena, "sm4bench %s", line);
    Names words = {0};

    for (const char *word = NULL; (word = strsep(&rest, " "));) {
        if (*word)
            names_append(&arena, &words, word);
    }
    world.workers[SIDE_FIRST] = world.workers[SIDE_SECOND] = 0;

    const int output = redirect(STDOUT_FILENO, "printed");
    const int errors = redirect(STDERR_FILENO, "/dev/null");
    const ExitCode code = commands_dispatch(commands, toy_registry, words);
    restore(STDOUT_FILENO, output);
    restore(STDERR_FILENO, errors);

    text_printf(&story, "%d: sm4bench %s\n", code, line);
    return code;
}

/* `share` goes to the slow case alone, and is no part of its id. */
static void write_suite(double share)
{
    Text slow = {0};
    Text others = {0};

    text_printf(&slow, "{\"workload\": \"toy\", \"params\": {\"size\": %d, \"share\": %g}}",
                world.slow_size, share);
    file_write_text("suite/slow.json", &slow, &problems);
    if (case_count == 1)
        return;

    text_printf(
        &others,
        "{\"workload\": \"toy\", \"sweep\": {\"size\": {\"from\": 101, \"to\": %d, \"step\": 1}}}",
        99 + case_count);
    file_write_text("suite/others.json", &others, &problems);
}

static void begin_trial(int seed, Side slow_side)
{
    world = (World){.random = {(uint64_t)seed},
                    .renderer = "one",
                    .speed = 1,
                    .slow_size = 1,
                    .slow_side = slow_side,
                    .slowdown = 1};
    world.has_gpu = one_in(3);
    world.deviation = random_between(&world.random, 0.002F, 0.05F);
    case_count = 1 + random_below(&world.random, one_in(4) ? 12 : 6);
    run_count = 0;

    text_printf(&story, "seed %d, %d cases\n", seed, case_count);
    folder = folder_temporary(&arena);
    assert_int_equal(chdir(folder), 0);
    folder_prepare("suite", &problems);
    write_suite(0);
}

static void end_trial(void)
{
    assert_int_equal(chdir("/"), 0);
    text_free(&story);
    arena_free(&arena);
}

static Fault draw_fault(void)
{
    static const Status statuses[] = {STATUS_OK,      STATUS_OK,      STATUS_OK,
                                      STATUS_CRASHED, STATUS_TIMEOUT, STATUS_WRONG};
    Fault fault = {statuses[random_below(&world.random, COUNT_OF(statuses))]};

    fault.loses_device = one_in(6);
    fault.side = one_in(2) ? SIDE_FIRST : SIDE_SECOND;
    fault.worker = random_below(&world.random, one_in(2) ? 3 : 12);
    fault.while_timed = one_in(2);
    fault.lasts = one_in(2);
    return fault;
}

/* From too little for one pair to ample. */
static const char *draw_budget(void)
{
    return arena_printf(&arena, "--budget %.2f",
                        case_count * exp(random_between(&world.random, -2, 3)));
}

static const char *draw_threshold(void)
{
    return PICK("", "", "--threshold 0", "--threshold 10", "--threshold 50");
}

static void assert_no_pass(ExitCode code)
{
    if (code == EXIT_FINE || code == EXIT_BAD_INPUT) {
        fputs(text_string(&story), stderr);
        fail();
    }
}

static void assert_same_has_interval(void)
{
    const cJSON *root = json_read(&arena, "printed", MEBIBYTE, &problems).root;
    const cJSON *item = NULL;

    cJSON_ArrayForEach (item, json_get(root, "cases")) {
        if (text_equal(cJSON_GetStringValue(json_get(item, "verdict")), "same") &&
            !(json_get(item, "low")->valuedouble < json_get(item, "high")->valuedouble))
            fail_msg("same without an interval: %s", text_string(&story));
    }
}

TEST(ab_passes_no_case_that_is_three_times_as_slow)
{
    int named = 0;

    for (int trial = 0; trial < trials(400); trial++) {
        begin_trial(trial, SIDE_SECOND);
        world.slowdown = 3;
        world.fault = draw_fault();

        const char *amount = one_in(2) ? draw_budget()
                                       : PICK("", "--quick", "--time 0.1", "--processes 1",
                                              "--processes 2", "--processes 3");
        const char *steady = PICK("", "--steady");
        const ExitCode code = sm4bench(
            arena_printf(&arena, "ab suite --json %s %s %s", amount, steady, draw_threshold()));

        assert_no_pass(code);
        assert_same_has_interval();
        named += code == EXIT_REGRESSION;
        end_trial();
    }
    assert_true(report("ab runs that name it", named, trials(400)) > 0.3);
}

TEST(ab_passes_an_unchanged_suite)
{
    int passed = 0;

    for (int trial = 0; trial < trials(50); trial++) {
        begin_trial(1000 + trial, SIDE_SECOND);
        passed += sm4bench(arena_printf(&arena, "ab suite --json %s",
                                        PICK("", "--quick", "--steady"))) == EXIT_FINE;
        assert_same_has_interval();
        end_trial();
    }
    assert_true(report("unchanged ab runs that pass", passed, trials(50)) >= 0.95);
}

/* Returns its folder, and the exit code in `code`. */
static const char *measure(const char *options, ExitCode *code)
{
    const char *run = arena_printf(&arena, "run%d", run_count++);

    /* Dates tell runs apart by the millisecond. */
    usleep(1100);
    world.speed = exp(0.05 * random_normal(&world.random));
    *code = sm4bench(arena_printf(&arena, "run suite --json -o %s %s", run, options));
    return run;
}

typedef enum Upset {
    UPSET_NONE,
    UPSET_PARAMETER, /* of the slow case alone */
    UPSET_REFERENCE,
    UPSET_DEVICE,
    UPSET_GPU_GONE,
    UPSET_SECOND_JOB,
    UPSET_COUNT,
} Upset;

/* As nightly.sh does it. A second job, whose driver is fine, is added just before the check. */
static ExitCode night(const char *options, const char *threshold, bool second_job)
{
    ExitCode code = EXIT_FINE;
    const char *run = measure(arena_printf(&arena, "%s %s", options, threshold), &code);

    if (code != EXIT_FINE && code != EXIT_CASE_FAILED)
        return code;
    assert_int_equal(sm4bench(arena_printf(&arena, "history add history %s", run)), EXIT_FINE);

    if (second_job) {
        const World before = world;

        world.slowdown = 1;
        world.fault = (Fault){0};
        assert_int_equal(night(options, threshold, false) == EXIT_BAD_INPUT, false);
        world.slowdown = before.slowdown;
    }
    return sm4bench(arena_printf(&arena, "history check history --run %s %s", run, threshold));
}

TEST(no_night_passes_with_a_case_that_is_three_times_as_slow)
{
    int good_nights = 0, passed = 0, plain_nights = 0, named = 0;

    for (int trial = 0; trial < trials(120); trial++) {
        begin_trial(2000 + trial, SIDE_FIRST);

        const char *reference = one_in(3) ? "" : "--reference-env DRIVER=old";
        const char *usual = arena_printf(&arena, "%s %s", one_in(5) ? "" : "--history history",
                                         PICK("", "--steady"));
        const char *threshold = draw_threshold();
        const Upset upset = one_in(3) ? UPSET_NONE : random_below(&world.random, UPSET_COUNT);

        for (int i = (*reference ? 3 : 6) + random_below(&world.random, 2); i > 0;
             i--, good_nights++)
            passed += night(arena_printf(&arena, "%s %s", usual, reference), threshold, false) ==
                      EXIT_FINE;

        world.slowdown = 3;
        write_suite(upset == UPSET_PARAMETER ? 0.5 : 0);
        reference = upset == UPSET_REFERENCE ? "--reference-env DRIVER=new" : reference;
        world.renderer =
            upset == UPSET_DEVICE || upset == UPSET_GPU_GONE ? "another" : world.renderer;
        world.has_gpu &= upset != UPSET_GPU_GONE;

        /* After its first night, another device has a young history of its own. */
        for (int i = text_equal(world.renderer, "one") ? 4 : 1; i > 0; i--) {
            const char *amount =
                *reference && one_in(2) ? draw_budget() : PICK("", "--quick", "--processes 2");

            world.fault = draw_fault();
            const ExitCode code = night(arena_printf(&arena, "%s %s %s", usual, reference, amount),
                                        threshold, upset == UPSET_SECOND_JOB);
            assert_no_pass(code);

            const bool is_plain = *reference && upset == UPSET_NONE && !*amount &&
                                  world.fault.status == STATUS_OK && !world.fault.loses_device;
            plain_nights += is_plain;
            named += is_plain && code == EXIT_REGRESSION;
        }
        end_trial();
    }
    assert_true(report("unchanged nights that pass", passed, good_nights) >= 0.97);
    assert_true(report("nights without a fault that name it", named, plain_nights) >= 0.9);
}

TEST(compare_passes_no_case_that_is_three_times_as_slow)
{
    for (int trial = 0; trial < trials(100); trial++) {
        begin_trial(3000 + trial, SIDE_FIRST);

        const char *options = PICK("", "--quick", "--steady", "--quick --reference-env DRIVER=old");
        ExitCode code = EXIT_FINE;
        const char *base = measure(options, &code);
        const char *repeat =
            one_in(3) ? arena_printf(&arena, "--base %s", measure(options, &code)) : "";

        world.slowdown = 3;
        world.fault = draw_fault();
        world.fault.loses_device = false;
        write_suite(case_count > 1 && one_in(3) ? 0.5 : 0);

        const char *fresh = measure(options, &code);
        const char *drift = PICK("", "--drift 0", "--drift 5", "--drift 60");
        assert_no_pass(sm4bench(arena_printf(&arena, "compare %s %s --json %s %s %s", base, fresh,
                                             repeat, drift, draw_threshold())));
        assert_same_has_interval();
        end_trial();
    }
}

/* A night saves its results many times, and no power cut is to be feared. */
int fsync(int fd)
{
    (void)fd;
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(ab_passes_no_case_that_is_three_times_as_slow),
        RUN(ab_passes_an_unchanged_suite),
        RUN(no_night_passes_with_a_case_that_is_three_times_as_slow),
        RUN(compare_passes_no_case_that_is_three_times_as_slow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
