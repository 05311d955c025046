BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PACKAGES := epoxy glfw3 libcjson libpng

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wwrite-strings -Wcast-qual -Wformat=2 -Wvla -Wundef -Wconversion -Wno-sign-conversion \
    -Wno-missing-field-initializers
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null))
PACKAGE_LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -lm
BASE_CFLAGS := -std=c11 -D_GNU_SOURCE -I. -I$(BUILD) -fno-math-errno $(PACKAGE_CFLAGS) $(WARNINGS)

SOURCES := $(sort $(shell find base bench harness -name '*.c'))
EMBEDDED := $(sort $(shell find bench -name '*.vert' -o -name '*.geom' -o -name '*.frag' -o -name '*.glsl') \
    $(wildcard scenarios/*/*.json results/published/*/*.json scripts/*.gp scripts/*.css))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded_files.o
LIBRARY := $(BUILD)/libsm4bench.a

all: $(BUILD)/sm4bench $(BUILD)/tests/saboteur

$(BUILD)/sm4bench: $(BUILD)/harness/main.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PACKAGE_LIBS)

$(BUILD)/tests/saboteur: $(BUILD)/tests/programs/saboteur.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PACKAGE_LIBS)

$(LIBRARY): $(filter-out %/main.o,$(OBJECTS))
	@rm -f $@; $(AR) rcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@$(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/embedded_files.o: $(EMBEDDED) scripts/embed.sh
	@mkdir -p $(@D)
	@scripts/embed.sh $(EMBEDDED) | $(CC) -I. $(CFLAGS) -c -o $@ -x c -

$(BUILD)/bench/registry.o: $(BUILD)/workloads.inc
$(BUILD)/workloads.inc: $(wildcard bench/*/*.c)
	@mkdir -p $(@D)
	@sed -n 's/^const Workload \(.*\)_workload = .*/WORKLOAD(\1)/p' $^ > $@

-include $(OBJECTS:.o=.d) $(BUILD)/tests/programs/saboteur.d
