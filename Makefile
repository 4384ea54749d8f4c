# `make help` lists the targets.
BUILD ?= build
CFLAGS ?= -O2 -g
PROGRAM := $(BUILD)/ulpscope

# On Apple silicon the compiler does not look where Homebrew installs.
HOMEBREW := $(if $(filter Darwin,$(shell uname -s)),$(shell brew --prefix 2>/dev/null))
ifneq ($(HOMEBREW),)
override CPPFLAGS += -isystem $(HOMEBREW)/include
override LDFLAGS += -L$(HOMEBREW)/lib
endif
quote = '$(subst ','\'',$(1))'

.PHONY: all help deps report paper plots check baseline clean
.DELETE_ON_ERROR:

# Reading the rules below asks the compiler what it builds for, and `deps` may install the compiler.
# So the other goals get a make of their own, after it.
GOALS_AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
ifneq ($(GOALS_AFTER_DEPS),)

.PHONY: after-deps $(GOALS_AFTER_DEPS)
$(GOALS_AFTER_DEPS): after-deps ; @:
after-deps: deps
	@$(MAKE) --no-print-directory $(GOALS_AFTER_DEPS)

else

all: $(PROGRAM)

help:
	@echo 'make deps       install the packages that are missing'
	@echo 'make            build $(PROGRAM)'
	@echo 'make report     verify approx/, and write reports/ and plots/'
	@echo 'make paper      check the numbers of the paper, and write reports/paper.md'
	@echo 'make plots      redraw the figures of the paper in plots/'
	@echo 'make check      gate approx/ against reports/baseline/; make baseline renews that'
	@echo 'make test       run the tests; also: test-all, lint, sanitize, mutants, fuzz, bench'
	@echo 'make install    with PREFIX and DESTDIR; also: uninstall, dist'

include verify/buildsystem/build.mk
include verify/buildsystem/install.mk
include tests/tests.mk

report: $(PROGRAM)
	$(PROGRAM) report approx/*.approx --out reports --plots plots/report --paper --cache $(BUILD)/cache

paper: $(PROGRAM)
	$(PROGRAM) paper --out reports

plots: $(PROGRAM)
	$(PROGRAM) paper --plots plots

check: $(PROGRAM)
	$(PROGRAM) check approx/*.approx --baseline reports/baseline --complete $(CHECK_FLAGS)

baseline: $(PROGRAM)
	$(PROGRAM) check approx/*.approx --baseline reports/baseline --update

clean:
	rm -rf $(BUILD)

endif

deps:
	@CPPFLAGS=$(call quote,$(CPPFLAGS)) LDFLAGS=$(call quote,$(LDFLAGS)) sh verify/buildsystem/deps.sh $(DEPS)
