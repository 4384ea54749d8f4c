# Tests, linters, fuzzers and benchmarks.

.PHONY: test test-all lint format sanitize fuzz fuzzers bench mutants

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/unit/test_*.c)))
TESTS ?= $(UNIT_TESTS) $(sort $(wildcard tests/commands/*.sh))
C_FILES := $(sort $(wildcard approx/*.h verify/*/*.[ch] verify/*/*/*.[ch] verify/*/*/*/*.[ch] \
    tests/*/*.[ch] tests/*/*.[ch]pp))
SCRIPTS := .ci/run $(sort $(wildcard verify/buildsystem/*sh tests/*.sh tests/*/*.sh))

$(BUILD)/tests/%.o: private PROJECT_FLAGS += -I.

$(UNIT_TESTS): %: %.o $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c)) $(OBJECTS)
	$(call ECHO,LD) $(LINK) $^ -lcmocka $(LIBRARIES) -o $@

# The program as it is on a system that is not Linux.
POSIX_PROGRAM := $(BUILD)/posix/ulpscope
$(POSIX_PROGRAM): $(MAIN_OBJECT) $(OBJECTS)
	@mkdir -p $(@D)
	$(call ECHO,CC) $(COMPILE) -DULPSCOPE_POSIX -c verify/base/system/platform.c -o $(@D)/platform.o
	$(call ECHO,LD) $(LINK) $(filter-out %/system/platform.o,$^) $(@D)/platform.o $(LIBRARIES) -o $@

test: $(PROGRAM) $(POSIX_PROGRAM) $(UNIT_TESTS)
	@bash tests/run.sh $(PROGRAM) $(TESTS)

# With the long tests, as in CI.
test-all:
	@ULPSCOPE_LONG=1 $(MAKE) --no-print-directory test

# The tests of `make test` and the slow ones, with a tenth of the random cases.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# MPFR allocates so often that ASan's bookkeeping is a third of the time. For the whole stack of an
# allocation, run the test again with SANITIZER_OPTIONS= . Without -no-pie, relocating the sanitizers'
# tables is a quarter of a short run.
SANITIZER_OPTIONS ?= malloc_context_size=3:quarantine_size_mb=16:intercept_tls_get_addr=0
sanitize:
	@ASAN_OPTIONS=$(SANITIZER_OPTIONS) ULPSCOPE_EFFORT=10 ULPSCOPE_LONG= ULPSCOPE_SLOW=1 $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize KERNEL_FLAGS=-O2 \
	    CFLAGS='-O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)' LDFLAGS='$(SANITIZERS) -no-pie'

# A stamp for each file, so that -j works and a file is linted again only when it or a header that it
# includes has changed.
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cpp approx/%,$(C_FILES)))
TIDY_FLAGS = $(if $(filter %.cpp,$<),-std=c++17,-x c $(PROJECT_FLAGS) $(WARNINGS)) -I. \
    $(if $(filter %.h,$<),-Wno-unused-function)

$(BUILD)/tidy/%.ok: % .clang-tidy
	@mkdir -p $(@D)
	@clang $(TIDY_FLAGS) -MM -MP -MT $@ -MF $@.d $<
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) -Xclang -analyzer-config -Xclang max-nodes=40000 > $@.log 2>&1 || \
	    { cat $@.log; false; }
	@mv $@.log $@

$(BUILD)/format/%.ok: % .clang-format
	@mkdir -p $(@D)
	@clang-format --dry-run --Werror $< && touch $@

$(BUILD)/shellcheck/%.ok: % tests/support/commands.sh verify/buildsystem/probe.sh
	@mkdir -p $(@D)
	@shellcheck --external-sources $< && touch $@

lint: $(C_FILES:%=$(BUILD)/format/%.ok) $(SCRIPTS:%=$(BUILD)/shellcheck/%.ok) $(TIDY_STAMPS)
	@bash tests/layers.sh

format:
	@clang-format -i $(C_FILES)

FUZZERS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 30

$(FUZZERS): %: %.o $(OBJECTS)
	$(call ECHO,LD) $(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

fuzzers: $(FUZZERS)

fuzz:
	@$(MAKE) --no-print-directory fuzzers BUILD=$(BUILD)/fuzz CC=clang KERNEL_FLAGS=-O0 \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)' LDFLAGS='$(SANITIZERS)'
	@bash tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS)

# ONLY picks those whose file or text has it.
mutants:
	@MAKEFLAGS= bash tests/mutants/run.sh $(BUILD)/mutants $(call quote,$(ONLY))

BENCH_SOURCES := $(filter-out %/loops.c,$(sort $(wildcard tests/bench/*.c)))

$(BUILD)/bench: $(BENCH_SOURCES:%.c=$(BUILD)/%.o) $(call wide_objects,tests/bench/loops.c) $(OBJECTS)
	$(call ECHO,LD) $(LINK) $^ $(LIBRARIES) -o $@

# The last release, built from the history with the same compiler and flags.
RELEASE := 4389cff
RELEASED_PROGRAM := $(BUILD)/release-$(RELEASE)/build/ulpscope
$(RELEASED_PROGRAM):
	@mkdir -p $(BUILD)/release-$(RELEASE)
	git archive $(RELEASE) | tar -x -C $(BUILD)/release-$(RELEASE)
	@$(MAKE) --no-print-directory -C $(BUILD)/release-$(RELEASE) BUILD=build WERROR=

TIMES_RELEASE = $(and $(if $(PARTS),$(filter release,$(PARTS)),all),\
    $(shell git rev-parse -q --verify '$(RELEASE)^{commit}' 2>/dev/null))

bench: $(BUILD)/bench $(PROGRAM)
	@$(if $(TIMES_RELEASE),$(MAKE) --no-print-directory $(RELEASED_PROGRAM))
	@$(if $(TIMES_RELEASE),ULPSCOPE_RELEASE=$(RELEASED_PROGRAM)) ULPSCOPE=$(PROGRAM) $(BUILD)/bench $(PARTS)

-include $(wildcard $(BUILD)/tests/*/*.d $(TIDY_STAMPS:=.d))
