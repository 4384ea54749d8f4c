# Installing, and the source tarball.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
VERSION := $(shell sed -n 's/.*ULPSCOPE_VERSION "\(.*\)"/\1/p' verify/base/util/version.h)

.PHONY: install uninstall dist

$(BUILD)/ulpscope.1: $(PROGRAM) verify/buildsystem/manual.sh
	$(call ECHO,GEN) sh verify/buildsystem/manual.sh $(PROGRAM) > $@

at = $(call quote,$(DESTDIR)$(1))

# Installed, the reports and plots lie below the pages that link to them.
MANUAL := $(patsubst %,$(BUILD)/%,$(wildcard docs/*.md))
$(BUILD)/docs/%.md: docs/%.md
	@mkdir -p $(@D)
	$(call ECHO,GEN) sed 's,](\.\./,](,g' $< > $@

install: $(PROGRAM) $(BUILD)/ulpscope.1 $(MANUAL)
	install -d $(call at,$(BINDIR)) $(call at,$(INCLUDEDIR)) $(call at,$(DATADIR)/man/man1) \
	    $(call at,$(DATADIR)/bash-completion/completions) $(call at,$(DATADIR)/ulpscope/approx) \
	    $(call at,$(DATADIR)/doc/ulpscope/reports) $(call at,$(DATADIR)/doc/ulpscope/plots)
	install -m 755 $(PROGRAM) $(call at,$(BINDIR))
	install -m 644 approx/cheap_sin.h approx/cheap_sin_fixed.h $(call at,$(INCLUDEDIR))
	install -m 644 $(BUILD)/ulpscope.1 $(call at,$(DATADIR)/man/man1)
	install -m 644 verify/buildsystem/completion.bash $(call at,$(DATADIR)/bash-completion/completions/ulpscope)
	install -m 644 approx/*.approx approx/*.h $(call at,$(DATADIR)/ulpscope/approx)
	install -m 644 $(MANUAL) $(call at,$(DATADIR)/doc/ulpscope)
	install -m 644 reports/summary.md reports/paper.md $(call at,$(DATADIR)/doc/ulpscope/reports)
	install -m 644 plots/*.svg $(call at,$(DATADIR)/doc/ulpscope/plots)

uninstall:
	rm -f $(call at,$(BINDIR)/ulpscope) $(call at,$(INCLUDEDIR)/cheap_sin.h) $(call at,$(INCLUDEDIR)/cheap_sin_fixed.h) \
	    $(call at,$(DATADIR)/man/man1/ulpscope.1) $(call at,$(DATADIR)/bash-completion/completions/ulpscope)
	rm -rf $(call at,$(DATADIR)/ulpscope) $(call at,$(DATADIR)/doc/ulpscope)

TARBALL ?= ulpscope-$(VERSION).tar.gz

dist:
	tar --transform 's,^,ulpscope-$(VERSION)/,' --owner=0 --group=0 --sort=name -czf $(call quote,$(TARBALL).new) \
	    Makefile README.md .ci .clang-format .clang-tidy .github .gitignore approx docs tests verify \
	    reports/baseline reports/summary.md reports/paper.md plots/*.svg plots/*.gp plots/*.dat
	mv $(call quote,$(TARBALL).new) $(call quote,$(TARBALL))
