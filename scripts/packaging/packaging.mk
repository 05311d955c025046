# Installing, and the source package, the Debian package and the bundle.

BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/sm4bench
PRELOAD_FOLDER := $(BINDIR)/../lib/sm4bench
MAN_PAGE := $(DATADIR)/man/man1/sm4bench.1
COMPLETION := $(DATADIR)/bash-completion/completions/sm4bench
SCRIPTS := nightly.sh bisect.sh in-root.sh
DOCUMENTS := README.md $(sort $(wildcard docs/*.md docs/images/* examples/*/*))

.PHONY: install uninstall dist deb bundle

$(BUILD)/generated/%: $(PROGRAM)
	@mkdir -p $(@D)
	$(call quietly,GEN) $(PROGRAM) generate $* > $@

install: $(PROGRAM) $(addprefix $(BUILD)/generated/,man completion schema)
	install -D -m 755 $(PROGRAM) '$(DESTDIR)$(BINDIR)/sm4bench'
	install -D -m 644 -t '$(DESTDIR)$(PRELOAD_FOLDER)' $(PRELOAD)
	install -D -m 755 -t '$(DESTDIR)$(DATADIR)/sm4bench' $(SCRIPTS:%=scripts/%)
	install -D -m 644 $(BUILD)/generated/schema '$(DESTDIR)$(DATADIR)/sm4bench/scenario.schema.json'
	install -D -m 644 $(BUILD)/generated/man '$(DESTDIR)$(MAN_PAGE)'
	install -D -m 644 $(BUILD)/generated/completion '$(DESTDIR)$(COMPLETION)'
	@for file in $(DOCUMENTS); do install -D -m 644 $$file '$(DESTDIR)$(DOCDIR)'/$$file || exit; done

# Only what install put there, and the folders of ours that this leaves empty.
uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/sm4bench' '$(DESTDIR)$(MAN_PAGE)' '$(DESTDIR)$(COMPLETION)' \
	    '$(DESTDIR)$(PRELOAD_FOLDER)/$(notdir $(PRELOAD))' \
	    $(SCRIPTS:%='$(DESTDIR)$(DATADIR)/sm4bench/%') '$(DESTDIR)$(DATADIR)/sm4bench/scenario.schema.json'
	@for file in $(DOCUMENTS); do rm -f '$(DESTDIR)$(DOCDIR)'/$$file; done
	@for folder in '$(DESTDIR)$(DOCDIR)' '$(DESTDIR)$(DATADIR)/sm4bench' '$(DESTDIR)$(PRELOAD_FOLDER)'; do \
	    [ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done

DISTRIBUTED := Makefile README.md .ci .clang-format .clang-tidy .gitignore base bench docs examples \
    harness results/example results/published scenarios scripts tests

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/sm4bench-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
	    --numeric-owner --transform 's,^,sm4bench-$(VERSION)/,' $(DISTRIBUTED)

deb:
	@scripts/setup.sh build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -j$(JOBS) install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/sm4bench
	@scripts/packaging/deb.sh $(BUILD)/deb $(VERSION) $(BUILD)

bundle:
	@scripts/setup.sh build bundle
	@MAKE='$(MAKE) -j$(JOBS)' scripts/packaging/bundle.sh $(BUILD) $(VERSION)
