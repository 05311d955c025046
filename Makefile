# make           builds build/sm4bench and its library, and nothing else
# make run       installs what is missing, measures the sm4 suite and writes its report
# make test      installs what is missing and runs the tests
# docs/developing.md describes the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
VERSION := $(shell sed -n 's/.*SM4BENCH_VERSION "\(.*\)"/\1/p' harness/cli/version.h)
MAKEFLAGS += --no-print-directory

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wwrite-strings -Wcast-qual -Wformat=2 -Wvla -Wundef -Wconversion -Wno-sign-conversion \
    -Wno-missing-field-initializers
PACKAGES := epoxy glfw3 libcjson libpng libjpeg expat cglm
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null))
CORE_LIBS := $(shell $(PKG_CONFIG) --libs libcjson libpng libjpeg expat 2>/dev/null) -ldl -lm
EPOXY_LIBS := $(shell $(PKG_CONFIG) --libs epoxy 2>/dev/null)
GL_LIBS := $(EPOXY_LIBS) $(shell $(PKG_CONFIG) --libs glfw3 2>/dev/null)
BASE_CFLAGS := -std=c11 -D_GNU_SOURCE -I. -fno-math-errno $(PACKAGE_CFLAGS) $(WARNINGS)

SOURCES := $(filter-out harness/preload/%,$(sort $(shell find base bench harness -name '*.c')))
PRELOAD_SOURCES := $(sort $(wildcard harness/preload/*.c)) bench/gl/features.c \
    $(addprefix harness/,io/descriptor.c io/system/clock.c io/system/cores.c \
    worker/device/counters.c worker/device/libraries.c worker/device/stopwatch.c)
SHADERS := $(shell find bench -regex '.*\.\(vert\|tesc\|tese\|geom\|frag\|comp\|glsl\)')
EMBEDDED := $(sort $(SHADERS) $(wildcard scenarios/*/*.json results/published/*/*.json \
    scripts/*.gp scripts/*.css harness/cli/manual/*.json))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded_files.o
LIBRARY := $(BUILD)/libsm4bench.a
PROGRAM := $(BUILD)/sm4bench
PRELOAD := $(BUILD)/libsm4bench-preload.so

# V=1 shows the commands.
quietly = $(if $(V),,@echo '  $1 $@';)

.PHONY: all run docs clean packages-present FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM)

$(PROGRAM): $(BUILD)/harness/main.o $(LIBRARY) | $(PRELOAD)
	$(call quietly,LD) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(GL_LIBS) $(CORE_LIBS)

$(LIBRARY): $(filter-out %/main.o,$(OBJECTS))
	$(call quietly,AR) rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/%.o: %.c $(BUILD)/flags | packages-present
	@mkdir -p $(@D)
	$(call quietly,CC) $(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# It goes into other programs, which have no sanitizers, and it needs its tail calls.
UNSANITIZED = $(filter-out -fsanitize% -fno-sanitize% -flto%,$(CFLAGS)) -O2

$(PRELOAD): $(PRELOAD_SOURCES:%.c=$(BUILD)/preload/%.o)
	$(call quietly,LD) $(CC) $(UNSANITIZED) $(LDFLAGS) -shared -o $@ $^ \
	    -Wl,--gc-sections,-Bsymbolic-functions,-z,defs $(EPOXY_LIBS) -ldl -lm -pthread

$(BUILD)/preload/%.o: %.c $(BUILD)/flags | packages-present
	@mkdir -p $(@D)
	$(call quietly,CC) $(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(UNSANITIZED) -fPIC -fvisibility=hidden \
	    -ffunction-sections -fdata-sections -MMD -MP -c -o $@ $<

$(BUILD)/embedded_files.c: $(EMBEDDED) $(BUILD)/embedded.list scripts/embed.sh
	$(call quietly,GEN) sh scripts/embed.sh $(EMBEDDED) > $@

$(BUILD)/embedded_files.o: $(BUILD)/embedded_files.c $(BUILD)/flags
	$(call quietly,CC) $(CC) -I. $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# Changes when a file is added or removed, which no file's date would show.
$(BUILD)/embedded.list: FORCE
	@mkdir -p $(@D)
	@echo '$(EMBEDDED)' | cmp -s - $@ || echo '$(EMBEDDED)' > $@

# Changes with the compiler or its flags, so that all is built again.
FLAGS := $(subst ','\'',$(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS))
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@printf '%s\n' '$(FLAGS)' | cmp -s - $@ || printf '%s\n' '$(FLAGS)' > $@

packages-present:
	@$(PKG_CONFIG) --exists $(PACKAGES) 2>/dev/null || { \
	    echo 'Building needs pkg-config and these libraries: $(PACKAGES).'; \
	    echo '`scripts/setup.sh build` installs them; so do `make run` and `make test`.'; exit 1; } >&2

# Packages are looked up when make starts, so the build is a second make. The run's tables are left
# to the report.
SCENARIOS ?= sm4
MODE ?= --steady --preset auto
OUT ?= results/$(shell date +%Y-%m-%d-%H%M%S)
run:
	@scripts/setup.sh build run
	@$(MAKE) -j$(JOBS) all
	@out='$(OUT)'; $(PROGRAM) run $(SCENARIOS) $(MODE) -o "$$out" $(ARGS) >/dev/null; status=$$?; \
	    case $$status in 0|3) echo; $(PROGRAM) report "$$out" -o "$$out" || exit;; esac; exit $$status

docs: $(PROGRAM)
	$(PROGRAM) generate workloads > docs/workloads.md

clean:
	rm -rf $(BUILD)

include tests/tests.mk
include scripts/packaging/packaging.mk

# Tests keep whole systems there, which have other files that end in .d.
-include $(wildcard $(patsubst %.o,%.d,$(shell find $(BUILD) -type f -name '*.o' 2>/dev/null)))
