#include "harness/engine/launch/gpus.h"
#include "harness/engine/launch/prime.h"
#include "harness/io/system/cgroup.h"
#include "harness/results/cpu_name.h"
#include "harness/results/machine.h"
#include "harness/results/secrets.h"
#include "harness/results/store.h"
#include "tests/unit/support.h"

static const char *cpu_in(const char *file, const char *architecture)
{
    const char *path = path_join(&arena, "tests/machines", file);
    const char *cpuinfo = file_read_text(&arena, path, MEBIBYTE, &problems);

    assert_non_null(cpuinfo);
    return cpu_name(&arena, cpuinfo, architecture);
}

static const char *device_on(const char *cpu)
{
    return device_name(&arena,
                       &(Environment){.renderer = "llvmpipe", .cpu = cpu, .software = true});
}

TEST(an_arm_is_named_and_stays_the_device_that_it_was)
{
    const char *mixed = cpu_in("big-little.cpuinfo", "aarch64");
    const char *narrow = cpu_in("armv7.cpuinfo", "armv7l");

    assert_string_equal(mixed, "ARM Cortex-A55 + ARM Cortex-A76 (aarch64)");
    assert_string_equal(device_on(mixed), "llvmpipe on aarch64, 0 cores");
    assert_string_equal(narrow, "ARM Cortex-A72 (ARMv7 Processor rev 3 (v7l))");
    assert_string_equal(device_on(narrow), "llvmpipe on ARMv7 Processor rev 3 (v7l), 0 cores");

    assert_false(cpus_differ(&arena, "aarch64", mixed));
    assert_true(cpus_differ(&arena, "ARM Neoverse-N1 (aarch64)", mixed));
}

TEST(other_cpus_are_named_as_far_as_they_are_known)
{
    static const char intel[] = "Intel(R) Core(TM) i7 (Haswell)";

    assert_string_equal(cpu_name(&arena, "CPU implementer\t: 0x51\nCPU part\t: 0x804\n", "aarch64"),
                        "Qualcomm part 0x804 (aarch64)");
    assert_string_equal(
        cpu_name(&arena, arena_printf(&arena, "model name\t: %s\n", intel), "x86_64"), intel);
    assert_string_equal(cpu_family(&arena, intel), intel);
    assert_string_equal(cpu_name(&arena, "", "riscv64"), "riscv64");
}

TEST(the_tightest_cgroup_counts_in_either_version)
{
    const CgroupLimits first = cgroup_limits("tests/machines/cgroup-v1");
    const CgroupLimits second = cgroup_limits("tests/machines/cgroup-v2");
    const CgroupLimits none = cgroup_limits("tests/machines");

    assert_close(first.memory_bytes, 512 * MEBIBYTE, 0);
    assert_close(first.cores, 0.5, 0);
    assert_close(second.memory_bytes, 256 * MEBIBYTE, 0);
    assert_close(second.cores, 1.5, 0);
    assert_true(isinf(none.memory_bytes) && isinf(none.cores));
}

TEST(secrets_are_hidden_and_nothing_else_is)
{
    static const char *const texts[][2] = {
        {"env CI_TOKEN=a X=1 run", "env CI_TOKEN=[hidden] X=1 run"},
        {"env API_KEY='a b'c\\ d run", "env API_KEY=[hidden] run"},
        {"docker run -e \"DB_PASS=a b\" image", "docker run -e \"DB_PASS=[hidden]\" image"},
        {"tool --password a --token=b", "tool --password [hidden] --token=[hidden]"},
        {"https://me:a@example.invalid:80/x", "https://[hidden]@example.invalid:80/x"},
        {"git https://a@example.invalid b@c", "git https://[hidden]@example.invalid b@c"},
        {"https://me:a/b@c@example.invalid/x", "https://[hidden]@example.invalid/x"},
        {"curl -H 'Authorization: Bearer a' x", "curl -H 'Authorization: [hidden]' x"},
        {"curl --header \"PRIVATE-TOKEN: a b\" x", "curl --header \"PRIVATE-TOKEN: [hidden]\" x"},
        {"tool 'X-Session: a' -H X-Other:b x", "tool 'X-Session: [hidden]' -H X-Other: [hidden] x"},
        {"curl -HX-Other:b -u me:b x", "curl -HX-Other: [hidden] -u me: [hidden] x"},
        {"tool Authorization: Bearer a x", "tool Authorization: [hidden] x"},
        {"docker run -v /a:/b image:3 ssh host:22 https://example.invalid/x"},
        {"KEY=VALUE pass=2 KEYFRAMES=3 PWD=/x http://example.invalid:80/"},
    };

    for (int i = 0; i < COUNT_OF(texts); i++) {
        const char *expected = texts[i][1] ? texts[i][1] : texts[i][0];

        assert_string_equal(secrets_hidden(&arena, texts[i][0]), expected);
        assert_string_equal(secrets_hidden(&arena, expected), expected);
    }
}

TEST(a_reference_that_was_stored_with_a_secret_is_still_the_same_reference)
{
    static const char *const environments[] = {
        "{'renderer': 'r', 'variables': {'A': 'x y', 'B_TOKEN': 'a b', 'C': ''}}",
        "{'renderer': 'r', 'variables': {'B_TOKEN': 'a b'}, 'wrap': 'env MY_SECRET=c'}",
        "{'renderer': 'r', 'wrap': 'env MY_SECRET=c run'}",
        "{'renderer': 'r'}",
    };

    for (int i = 0; i < COUNT_OF(environments); i++) {
        cJSON *environment = json_parse(&arena, "test", requoted(environments[i]), &problems).root;
        cJSON *night = json_object(&arena);

        json_add_text(night, "reference", reference_name(&arena, environment));
        secrets_hide_in_file(night);
        secrets_hide_in_environment(environment);
        assert_string_equal(json_get(night, "reference")->valuestring,
                            reference_name(&arena, environment));
    }
}

static Environment *environment_of(const char *text)
{
    const Document document = json_parse(&arena, "test", requoted(text), &problems);
    Environment *environment = arena_alloc(&arena, 1, sizeof *environment);

    *environment = environment_read(&document, document.root);
    return environment;
}

static bool suits_large(double speed, const char *memory)
{
    return environment_suits_large(environment_of(
        arena_printf(&arena, "{'renderer': 'r', 'timer_audit': {'pixels_a_microsecond': %g}, %s}",
                     speed, memory)));
}

TEST(the_large_sizes_take_speed_and_memory)
{
    assert_true(suits_large(40000, "'memory_bytes': 16e9"));
    assert_false(suits_large(100, "'memory_bytes': 16e9"));
    assert_false(suits_large(40000, "'memory_bytes': 2e9"));
    assert_false(suits_large(40000, "'memory_bytes': 16e9, 'gpu_free_bytes': 1e9"));
    assert_true(suits_large(40000, "'memory_bytes': 2e9, 'gpu_free_bytes': 2e9"));
    assert_true(suits_large(3000, "'memory_bytes': 16e9, 'compute_over_fragment': 1.3"));
    assert_false(suits_large(3000, "'memory_bytes': 16e9, 'compute_over_fragment': 30"));
}

/* tests/machines/laptop has its display on the second of two GPUs. */
static const Environment *const *laptop(void)
{
    static const Environment *devices[4];

    system_root = "tests/machines/laptop";
    devices[0] = environment_of("{'renderer': 'a', 'render_node': '/dev/dri/renderD128'}");
    devices[1] = environment_of("{'renderer': 'b', 'render_node': '/dev/dri/renderD129'}");
    devices[2] = environment_of("{'renderer': 'c', 'software': true}");
    devices[3] = environment_of("{'renderer': 'd', 'vendor': 'NVIDIA Corporation'}");
    return devices;
}

static int chosen_by(const char *setting, int devices)
{
    return prime_choose(&arena, (Names){&setting, 1}, laptop(), devices).index;
}

TEST(a_laptops_variables_choose_its_other_gpu)
{
    assert_int_equal(chosen_by("DRI_PRIME=1", 3), 0);
    assert_int_equal(chosen_by("DRI_PRIME=0", 3), -1);
    assert_int_equal(chosen_by("DRI_PRIME=2", 3), -1);
    assert_int_equal(chosen_by("DRI_PRIME=pci-0000_00_02_0", 3), 1);
    assert_int_equal(chosen_by("DRI_PRIME=1002:73bf!", 3), 0);
    assert_int_equal(chosen_by("__NV_PRIME_RENDER_OFFLOAD=1", 4), 3);
    assert_int_equal(chosen_by("__NV_PRIME_RENDER_OFFLOAD=1", 3), -1);
}

TEST(nvidias_node_belongs_to_its_own_driver)
{
    assert_true(gpu_may_have_node(&arena, laptop()[3], "/dev/dri/renderD130"));
    assert_false(gpu_may_have_node(&arena, laptop()[3], "/dev/dri/renderD128"));
    assert_false(gpu_may_have_node(&arena, laptop()[0], "/dev/dri/renderD130"));
}

TEST(intels_actual_clock_is_read_and_not_the_one_asked_for)
{
    const GpuState read = gpu_state_read(laptop()[1]);

    assert_close(read.clock_mhz, 900, 0);
    assert_close(read.temperature_c, 71, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN(an_arm_is_named_and_stays_the_device_that_it_was),
        RUN(other_cpus_are_named_as_far_as_they_are_known),
        RUN(the_tightest_cgroup_counts_in_either_version),
        RUN(the_large_sizes_take_speed_and_memory),
        RUN(a_laptops_variables_choose_its_other_gpu),
        RUN(nvidias_node_belongs_to_its_own_driver),
        RUN(intels_actual_clock_is_read_and_not_the_one_asked_for),
        RUN(secrets_are_hidden_and_nothing_else_is),
        RUN(a_reference_that_was_stored_with_a_secret_is_still_the_same_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
