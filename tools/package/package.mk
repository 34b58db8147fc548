# Installing and packing. The Makefile includes this.
.PHONY: install uninstall dist deb

PREFIX ?= /usr/local
LIBDIR ?= lib
ROOT = $(DESTDIR)$(PREFIX)
FILL_IN = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|'
DATA_FILES := $(patsubst data/%,%,$(wildcard data/*/*))
DOC_FILES := README.md LICENSE $(wildcard docs/*.md docs/pictures/*) \
             tools/example/example.c tools/example/Makefile \
             $(wildcard $(foreach game,skirmish isometric,$(addprefix tools/example/$(game)/,*.[ch] Makefile tests/*))) \
             $(addprefix tools/example/web/,main.c page.html Makefile)
CMAKE_FILES := picket-config.cmake picket-config-version.cmake
INSTALLED := bin/picket lib/picket/picket-preload.so include/picket.h $(LIBDIR)/libpicket.a $(LIBDIR)/libpicket.so $(LIBDIR)/$(SONAME) \
             $(LIBDIR)/libpicket.so.$(VERSION) $(LIBDIR)/pkgconfig/picket.pc share/man/man1/picket.1 \
             share/bash-completion/completions/picket $(addprefix $(LIBDIR)/cmake/picket/,$(CMAKE_FILES)) \
             $(addprefix share/picket/,$(DATA_FILES)) $(addprefix share/doc/picket/,$(DOC_FILES))

install: all
	@$(FILL_IN) tools/package/picket.pc.in >$(BUILD)/picket.pc
	@$(FILL_IN) tools/package/picket.1 >$(BUILD)/picket.1
	@for folder in $(sort $(dir $(INSTALLED))); do \
	    [ -d "$(ROOT)/$$folder" ] || install -d "$(ROOT)/$$folder" || exit; done
	install -m 755 $(BUILD)/picket "$(ROOT)/bin/"
	install -m 644 $(BUILD)/picket-preload.so "$(ROOT)/lib/picket/"
	install -m 644 src/library/picket.h "$(ROOT)/include/"
	install -m 644 $(BUILD)/libpicket.a "$(ROOT)/$(LIBDIR)/"
	install -m 644 $(BUILD)/libpicket.so "$(ROOT)/$(LIBDIR)/libpicket.so.$(VERSION)"
	ln -sf libpicket.so.$(VERSION) "$(ROOT)/$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(ROOT)/$(LIBDIR)/libpicket.so"
	install -m 644 $(BUILD)/picket.pc "$(ROOT)/$(LIBDIR)/pkgconfig/"
	@for file in $(CMAKE_FILES); do $(FILL_IN) tools/package/$$file >$(BUILD)/$$file && \
	    install -m 644 $(BUILD)/$$file "$(ROOT)/$(LIBDIR)/cmake/picket/" || exit; done
	install -m 644 $(BUILD)/picket.1 "$(ROOT)/share/man/man1/"
	install -m 644 tools/package/picket.bash "$(ROOT)/share/bash-completion/completions/picket"
	@for file in $(DATA_FILES); do install -m 644 data/$$file "$(ROOT)/share/picket/$$file" || exit; done
	@for file in $(DOC_FILES); do install -m 644 $$file "$(ROOT)/share/doc/picket/$$file" || exit; done
	@[ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || ldconfig || true

# Only what install put there: a folder that holds anything else stays.
uninstall:
	@for file in $(INSTALLED); do rm -f "$(ROOT)/$$file" || exit; done
	@for folder in "$(ROOT)/share/picket" "$(ROOT)/share/doc/picket" "$(ROOT)/lib/picket" "$(ROOT)/$(LIBDIR)/cmake/picket"; do \
	    [ ! -d "$$folder" ] || find "$$folder" -depth -type d -empty -delete; done
	@echo "Removed Picket from $(ROOT)"

dist: single
	tar -czf $(BUILD)/picket-$(VERSION).tar.gz --owner=0 --group=0 --sort=name \
	    --exclude=__pycache__ --exclude=tools/example/example --exclude=tools/example/skirmish/skirmish --exclude=tools/example/isometric/isometric --exclude=skirmish.html --transform 's|^|picket-$(VERSION)/|' \
	    Makefile CMakeLists.txt README.md LICENSE .ci .clang-format .clang-tidy src shaders data tests tools docs \
	    -C $(BUILD) single

deb:
	$(NEED) build deb
	@rm -rf $(BUILD)/deb
	@+$(REMAKE) -s install PREFIX=/usr LIBDIR=lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) DESTDIR=$(BUILD)/deb
	@tools/package/make-deb $(BUILD)/deb $(VERSION) $(BUILD)
