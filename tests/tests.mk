# Tests, linting, fuzzing, and the programs behind the measurements in scripts/bench.

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/programs/*.c))
APPS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/programs/apps/*.c))
SABOTEUR := $(BUILD)/tests/programs/saboteur
BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard scripts/bench/*.c))
FUZZERS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/fuzz_*.c))
SANITIZE := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
    -DSM4BENCH_SANITIZED

.PHONY: test test-chips test-gnuplot test-drivers test-sizes test-recipes test-bundle test-latex test-programs test-sanitized bench-programs lint format fuzz fuzzers print-flags

# They link without GL, which shows that the code under them needs none.
$(UNIT_TESTS): %: %.o $(BUILD)/tests/unit/support.o $(BUILD)/tests/unit/made_up_suite.o $(LIBRARY)
	$(call quietly,LD) $(CC) $(CFLAGS) $(LDFLAGS) $(WRAPPED) -o $@ $(filter %.o,$^) $(LIBRARY) $(CORE_LIBS) -lcmocka

$(addprefix $(BUILD)/tests/unit/test_,user_files mesh_files meshes): $(BUILD)/tests/unit/scratch_files.o
$(BUILD)/tests/unit/test_no_false_pass: $(BUILD)/tests/unit/made_up_workers.o
$(BUILD)/tests/unit/test_no_false_pass: private WRAPPED := -Wl,--wrap=clock_seconds,--wrap=core_times_read

$(BUILD)/tests/programs/standin: private WRAPPED := -Wl,--wrap=audit_timer
$(BUILD)/scripts/bench/sharing_bias: private WRAPPED := -Wl,--wrap=sampling_take
$(TEST_PROGRAMS) $(BENCH_PROGRAMS): %: %.o $(LIBRARY)
	$(call quietly,LD) $(CC) $(CFLAGS) $(LDFLAGS) $(WRAPPED) -o $@ $(filter %.o,$^) $(LIBRARY) $(GL_LIBS) $(CORE_LIBS)

$(BUILD)/tests/programs/first_workload: $(BUILD)/tests/programs/clears.o
$(BUILD)/tests/programs/clears.o: docs/developing.md $(BUILD)/flags
	@mkdir -p $(@D)
	$(call quietly,CC) sed -n '/^```c$$/,/^```$$/p' $< | grep -v '^```' >$(@:.o=.c) && \
	    $(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $(@:.o=.c)

# They stand for users' programs, and a sanitizer refuses to start behind a preloaded library.
$(APPS): $(BUILD)/%: %.c $(BUILD)/flags | packages-present
	@mkdir -p $(@D)
	$(call quietly,CC) $(CC) $(BASE_CFLAGS) $(UNSANITIZED) $(LDFLAGS) -o $@ $< $(GL_LIBS) -ldl -pthread

# Its objects go in a folder of another name than the program.
$(SABOTEUR): $(patsubst tests/programs/saboteur/%.c,$(SABOTEUR).parts/%.o,$(wildcard tests/programs/saboteur/*.c)) $(LIBRARY)
	$(call quietly,LD) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(GL_LIBS) $(CORE_LIBS)

$(SABOTEUR).parts/%.o: tests/programs/saboteur/%.c $(BUILD)/flags | packages-present
	@mkdir -p $(@D)
	$(call quietly,CC) $(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(FUZZERS): %: %.o $(LIBRARY)
	$(call quietly,LD) $(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(GL_LIBS) $(CORE_LIBS)

test-programs: $(PROGRAM) $(UNIT_TESTS) $(TEST_PROGRAMS) $(SABOTEUR) $(APPS)
bench-programs: $(PROGRAM) $(BENCH_PROGRAMS) $(APPS)
fuzzers: $(FUZZERS)

test:
	@scripts/setup.sh build run test chips
	@$(MAKE) -j$(JOBS) test-programs
	@BUILD='$(BUILD)' JOBS=$(JOBS) tests/run.sh $(ONLY)

test-chips test-gnuplot test-drivers test-sizes test-recipes test-bundle test-latex: test-%:
	@scripts/setup.sh build run test
	@$(MAKE) -j$(JOBS) test-programs
	@BUILD='$(BUILD)' tests/$*.sh $(ONLY)

# clang's UBSan sees more than gcc's.
test-sanitized:
	@scripts/setup.sh sanitize
	@SANITIZED=1 $(MAKE) test BUILD=$(BUILD)/sanitized CC=clang CFLAGS='$(SANITIZE) -Werror'

print-flags:
	@echo '$(BASE_CFLAGS)'

lint:
	@scripts/setup.sh build test lint
	@JOBS=$(JOBS) scripts/lint.sh $$($(MAKE) print-flags)

format:
	find base bench harness tests scripts -name '*.[ch]' -exec clang-format -i {} +

FUZZ_SECONDS ?= 60
fuzz:
	@scripts/setup.sh build sanitize
	@$(MAKE) -j$(JOBS) fuzzers BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'
	@tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS)
