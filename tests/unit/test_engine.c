#include "tests/unit/support.h"

#include "harness/engine/measure/core_choice.h"
#include "harness/engine/measure/core_shares.h"
#include "harness/engine/measure/disturbance.h"
#include "harness/engine/measure/sample_size.h"
#include "harness/engine/measure/stopping.h"
#include "harness/io/system/cores.h"
#include "harness/worker/protocol.h"

#include <sys/socket.h>
#include <unistd.h>

static StopReason reason(int rounds, int good_rounds, double seconds, int planned)
{
    const Allowance allowance = {.seconds = 1, .fewest_rounds = FEWEST_ROUNDS, .precision = 0.01};
    return stop_reason(&allowance, &(Effort){rounds, good_rounds, seconds, planned});
}

TEST(sampling_stops_for_the_right_reason)
{
    const Allowance quick = {.quick = true};

    assert_int_equal(reason(11, 11, 0.5, 12), STOP_NOT_YET);
    assert_int_equal(reason(12, 12, 0.5, 12), STOP_PRECISION);
    assert_int_equal(reason(30, 30, 0.98, 0), STOP_NOT_YET);
    assert_int_equal(reason(30, 30, 1, 0), STOP_BUDGET);
    assert_int_equal(reason(2, 2, 9, 0), STOP_NOT_YET);
    assert_int_equal(reason(MAX_ROUNDS, MAX_ROUNDS, 0.5, 0), STOP_TURNS);
    assert_int_equal(stop_reason(&quick, &(Effort){2, .seconds = 0.02}), STOP_NOT_YET);
    assert_int_equal(stop_reason(&quick, &(Effort){2, .seconds = 2}), STOP_QUICK);
}

/* Three cases, of which the first two are the sides of one. The sizes carry over between calls. */
typedef struct Sized {
    Case cases[2];
    Measurement items[3];
    int frames[3];
} Sized;

static bool resize(Sized *sized, Sampling sampling, int period, const double *frame_ms)
{
    static const Budget budget = {.seconds = 0.2};

    for (int i = 0; i < 3; i++)
        sized->items[i] = (Measurement){.planned = &sized->cases[i / 2],
                                        .budget = &budget,
                                        .frame_ms = frame_ms[i],
                                        .result.samples.frames = sized->frames[i],
                                        .phase = PHASE_READY,
                                        .ready.period = period};

    const bool changed = samples_resize(&(Group){sized->items, 3, budget.seconds, 1}, sampling);
    for (int i = 0; i < 3; i++)
        sized->frames[i] = sized->items[i].result.samples.frames;
    return changed;
}

#define assert_frames(sized, ...)                                                                  \
    assert_memory_equal((sized).frames, ((const int[]){__VA_ARGS__}), sizeof(sized).frames)

TEST(samples_fill_their_time_and_like_cases_get_equally_many_frames)
{
    Sized gpu = {0};
    assert_true(resize(&gpu, SAMPLING_IN_TURNS, 1, (const double[]){0.005, 0.01, 2000}));
    assert_frames(gpu, 2000, 2000, 1);
    assert_false(resize(&gpu, SAMPLING_IN_TURNS, 1, (const double[]){0.006, 0.01, 3000}));

    Sized animated = {0};
    resize(&animated, SAMPLING_IN_TURNS, 4, (const double[]){1, 8000, 0.9});
    assert_frames(animated, 12, 4, 12);

    Sized shared = {0};
    resize(&shared, SAMPLING_AT_ONCE, 1, (const double[]){100, 50, 600});
    assert_frames(shared, 2, 4, 1);
    assert_true(resize(&shared, SAMPLING_AT_ONCE, 1, (const double[]){100, 85, 600}));
    assert_frames(shared, 2, 2, 1);
    assert_false(resize(&shared, SAMPLING_AT_ONCE, 1, (const double[]){140, 110, 700}));
}

TEST(a_shorter_sample_gets_less_of_the_core_and_no_worker_gets_more_again)
{
    Sized sized = {0};
    Group group = {sized.items, 3};

    resize(&sized, SAMPLING_AT_ONCE, 1, (const double[]){300, 330, 600});
    assert_false(core_shares_differ(&group));
    core_shares_balance(&group);
    assert_true(sized.items[0].niceness == 3 && sized.items[1].niceness == 3 &&
                sized.items[2].niceness == 0);
    assert_true(core_shares_differ(&group));

    sized.items[2].frame_ms = 375;
    core_shares_balance(&group);
    assert_true(sized.items[0].niceness == 3 && sized.items[2].niceness == 2);
}

TEST(time_that_cpu_times_do_not_show_is_noticed)
{
    assert_false(worker_slept((Usage){200, 100, 100, 5}, SAMPLING_AT_ONCE));
    assert_true(worker_slept((Usage){203, 100, 100, 5}, SAMPLING_AT_ONCE));
    assert_true(worker_slept((Usage){103, 100, 100, 5}, SAMPLING_IN_TURNS));

    /* The host of a virtual machine took the core. */
    assert_false(worker_slept((Usage){250, 100, 100, 0}, SAMPLING_AT_ONCE));

    assert_true(round_adds_up((RoundUse){.wall_ms = 1000, .cpu_ms = 995}));
    assert_false(round_adds_up((RoundUse){.wall_ms = 1000, .cpu_ms = 980}));
    assert_false(round_adds_up((RoundUse){.wall_ms = 1000, .cpu_ms = 2000}));
}

TEST(disturbed_rounds_are_retaken_but_not_for_ever)
{
    assert_int_equal(reason(5, 2, 9, 0), STOP_NOT_YET);
    assert_int_equal(reason(5, 3, 9, 0), STOP_BUDGET);
    assert_int_equal(reason(6, 0, 9, 0), STOP_BUDGET);

    const Allowance of_several = {.seconds = 1, .fewest_rounds = FEWEST_ROUNDS_OF_SEVERAL};
    assert_int_equal(stop_reason(&of_several, &(Effort){3, 0, 9, 0}), STOP_NOT_YET);
    assert_int_equal(stop_reason(&of_several, &(Effort){4, 0, 9, 0}), STOP_BUDGET);
}

static bool disturbed(int cores, double others_ms, double stolen_ms, double worst_wait)
{
    return round_was_disturbed((CoreTimes){0}, (CoreTimes){cores, 1000 + others_ms, stolen_ms, 10},
                               (RoundUse){1000, 1000, .worst_wait = worst_wait});
}

TEST(only_what_took_time_from_a_sample_is_a_disturbance)
{
    assert_false(disturbed(1, 0, 10, 0.01));
    assert_true(disturbed(1, 0, 0, 0.2));
    assert_true(disturbed(1, 0, 200, 0));
    assert_true(disturbed(2, 500, 0, 0.2));

    /* The driver's threads wait for each other; a neighbour works on a core that is not needed. */
    assert_false(disturbed(2, 0, 0, 0.2));
    assert_false(disturbed(64, 9000, 0, 0));
    assert_close(share_waited((Usage){100, 199, 500}, 2), 0.01, 1e-9);
}

static Estimate time_of_rounds(Random *random, int count, double deviation)
{
    Reading items[MAX_ROUNDS];

    for (int i = 0; i < count; i++)
        items[i] = (Reading){exp(deviation * random_normal(random))};
    return readings_time((Readings){items, count});
}

/* At 4%, only a pilot that was lucky gets a plan. */
TEST(intervals_that_stopped_at_the_precision_hold_95_times_in_100)
{
    const Allowance allowance = {.seconds = 1, .fewest_rounds = FEWEST_ROUNDS, .precision = 0.01};
    const Effort pilot = {PILOT_ROUNDS, PILOT_ROUNDS, PILOT_ROUNDS / 64.0};
    Random random = {12};

    for (int percent = 1; percent <= 4; percent *= 2) {
        int stopped = 0;
        int held = 0;

        while (stopped < 2000) {
            const Estimate first = time_of_rounds(&random, PILOT_ROUNDS, percent / 100.0);
            const int rounds =
                rounds_for_precision(&allowance, &pilot, first.high / first.value - 1);
            if (rounds == 0)
                continue;

            const Estimate time = time_of_rounds(&random, rounds, percent / 100.0);
            assert_in_range(rounds, FEWEST_PRECISE_ROUNDS, 64 - PILOT_ROUNDS);
            held += time.low <= 1 && 1 <= time.high;
            stopped++;
        }
        assert_true(held >= 0.93 * stopped);
    }
}

TEST(a_steady_run_keeps_to_its_core_until_that_is_busy)
{
    const cpu_set_t allowed = cores_allowed();
    CoreChoice choice = {.steady = true};
    const int first = core_choose(&choice);

    assert_true(CPU_ISSET(first, &allowed));
    choice.disturbed_in_a_row = 2;
    assert_int_equal(core_choose(&choice), first);
    choice.disturbed_in_a_row = 3;
    assert_int_equal(core_choose(&choice) != first, CPU_COUNT(&allowed) > 1);

    core_hold_all_threads(first, (CoreShare){10});
    assert_int_equal(sched_getcpu(), first);
    core_hold_all_threads(choice.core, (CoreShare){0});
    assert_int_equal(sched_getcpu(), choice.core);
    core_release();
}

TEST(messages_arrive_whole_among_stray_output_in_any_pieces)
{
    Random random = {11};
    int ends[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    Channel sender = {ends[0], ends[0]};
    Channel wire = {ends[1], ends[1]};
    Channel receiver = {-1, -1};

    for (int sent = 0; sent < 200; sent++) {
        const char *text = random_text(&random, false);
        Bytes payload = {0};
        int number = -1;

        assert_true(sent % 50 || write(ends[0], "\1sm ", 4) == 4);
        assert_true(channel_send(&sender, &sent, sizeof sent, payload_of(text)));
        assert_true(channel_fill(&wire));
        for (size_t done = 0, piece = 0; done < wire.unread.length; done += piece) {
            piece = 1 + random_below(&random, (int)(wire.unread.length - done));
            text_add_bytes(&receiver.unread, wire.unread.data + done, piece);
            assert_int_equal(channel_take(&receiver, &number, sizeof number, &payload),
                             done + piece == wire.unread.length);
        }
        assert_int_equal(number, sent);
        assert_string_equal(payload.data, text);
        text_free(&wire.unread);
    }

    channel_close(&sender);
    channel_close(&wire);
    channel_close(&receiver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(sampling_stops_for_the_right_reason),
        RUN(samples_fill_their_time_and_like_cases_get_equally_many_frames),
        RUN(a_shorter_sample_gets_less_of_the_core_and_no_worker_gets_more_again),
        RUN(time_that_cpu_times_do_not_show_is_noticed),
        RUN(disturbed_rounds_are_retaken_but_not_for_ever),
        RUN(only_what_took_time_from_a_sample_is_a_disturbance),
        RUN(intervals_that_stopped_at_the_precision_hold_95_times_in_100),
        RUN(a_steady_run_keeps_to_its_core_until_that_is_busy),
        RUN(messages_arrive_whole_among_stray_output_in_any_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
