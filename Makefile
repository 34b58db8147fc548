# make            build/picket and the library; installs nothing
# make run        play SCENE (default: yard), installing what is missing first
# make test       the tests, installing what is missing first
# make single     the library as build/single/picket.c and picket.h
# make bench | fuzz | lint | format | art | pictures
# make install | uninstall | dist | deb | clean

VERSION := $(shell sed -n 's/^\#define PICKET_VERSION "\(.*\)"/\1/p' src/library/picket.h)
SONAME := libpicket.so.$(firstword $(subst ., ,$(VERSION)))
BUILD ?= build
GENERATED := build/generated
INSTALL_DEPS ?= yes
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
OBJCOPY ?= objcopy
CFLAGS ?= -O2 -g

PACKAGES := sdl2 SDL2_image SDL2_ttf fontconfig jansson assimp zlib
package_flags = $(patsubst -I%,-isystem %,$(filter-out -I/usr/include, \
                $(shell pkg-config --cflags $(1) 2>/dev/null)))
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
            -Wmissing-prototypes -Wformat=2 -Wundef -Wvla $(WERROR)
# Fused multiply-adds would open seams between triangles, and make replays depend on the optimiser.
# GCC 12's straight-line vectoriser drops the rounding from (double)(float)x.
LANGUAGE := -std=c11 -ffp-contract=off -fno-tree-slp-vectorize \
           -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DCGLM_ALL_UNALIGNED \
           -Isrc -isystem $(GENERATED)/include $(call package_flags,cglm)
PACKAGE_FLAGS := $(call package_flags,$(PACKAGES))
LIBS := $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -lmeshoptimizer -pthread -lm
COMPILE = $(CC) $(LANGUAGE) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
SAY = @mkdir -p $(@D); echo '  $@';

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
GENERATED_OBJECTS := $(addprefix $(BUILD)/obj/,gl.o shaders_core.o shaders_render.o)
# libpicket is the first two, and nothing else.
LIBRARY_SOURCES := $(wildcard $(shell cat src/library/sources.txt))
CORE := $(call objects,$(filter src/core/%,$(LIBRARY_SOURCES))) $(BUILD)/obj/gl.o $(BUILD)/obj/shaders_core.o
LIBRARY := $(call objects,$(filter src/library/%,$(LIBRARY_SOURCES)))
PRELOAD := $(call objects,src/preload/*.c)
HOSTED_SOURCES := $(filter-out src/app/% src/preload/% $(LIBRARY_SOURCES),$(wildcard src/*/*.c src/*/*/*.c))
HOSTED := $(call objects,$(HOSTED_SOURCES) $(EXTRA_SOURCES)) $(BUILD)/obj/shaders_render.o
APP := $(call objects,src/app/*.c)

.PHONY: all single help run deps have-deps have-library-deps clean
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory
# Flags are read when make starts, so whatever follows an installation is a new make.
REMAKE = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
NEED = @$(if $(filter no,$(INSTALL_DEPS)),:,tools/deps install)

all: $(BUILD)/picket $(BUILD)/libpicket.a $(BUILD)/libpicket.so

deps:
	$(NEED) build run $(if $(filter run,$(MAKECMDGOALS)),,test)

help:
	@sed -n 's/^# make/make/p' Makefile

have-library-deps:
	@tools/deps check library

have-deps:
	@tools/deps check build

run: deps
	@+$(REMAKE) $(BUILD)/picket
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then exec $(BUILD)/picket $(if $(SCENE),"$(SCENE)"); fi; \
	echo "There is no display, so the bundled tour plays off screen instead."; \
	$(BUILD)/picket replay data/scripts/tour.replay --out $(BUILD) && \
	echo "Its screenshot is $(BUILD)/tour.png"

$(GENERATED)/src/gl.c: src/core/gpu/glad.txt | have-library-deps
	$(SAY) glad --out-path $(GENERATED) $$(cat $<) 2>$(@D)/glad.log || { cat $(@D)/glad.log >&2; exit 1; }

$(GENERATED)/src/shaders_core.c: $(filter shaders/%,$(LIBRARY_SOURCES))
$(GENERATED)/src/shaders_render.c: $(wildcard shaders/render/*)
$(GENERATED)/src/shaders_%.c: tools/embed-shaders | $(GENERATED)/src/gl.c
	$(SAY) tools/embed-shaders $(sort $(filter shaders/%,$^)) >$@

$(GENERATED_OBJECTS): $(BUILD)/obj/%.o: $(GENERATED)/src/%.c
	$(SAY) $(COMPILE)

$(filter-out $(GENERATED_OBJECTS),$(CORE) $(LIBRARY)): $(BUILD)/obj/%.o: %.c Makefile src/core/gpu/glad.txt | $(GENERATED)/src/gl.c
	$(SAY) $(COMPILE) $(WARNINGS)

$(BUILD)/obj/%.o: %.c Makefile src/core/gpu/glad.txt | $(GENERATED)/src/gl.c have-deps
	$(SAY) $(COMPILE) $(PACKAGE_FLAGS) $(WARNINGS)

$(BUILD)/picket: $(APP) $(HOSTED) $(CORE) | $(BUILD)/picket-preload.so
	$(SAY) $(LINK) $^ $(LIBS) -o $@

# The library that --game loads into a game. It defines functions of the C library's, so the headers
# must not rename or wrap those; and it must load into any program, so it has no sanitizers.
PRELOAD_FLAGS := -D_GNU_SOURCE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS
$(PRELOAD) $(BUILD)/obj/preload-array.o $(BUILD)/picket-preload.so: override CFLAGS := \
    $(filter-out -fsanitize% --coverage,$(CFLAGS)) $(PRELOAD_FLAGS) -ftls-model=initial-exec

$(BUILD)/obj/preload-array.o: src/core/base/array.c Makefile
	$(SAY) $(COMPILE)

$(BUILD)/picket-preload.so: $(PRELOAD) $(BUILD)/obj/preload-array.o
	$(SAY) $(LINK) -shared -Wl,--no-undefined $^ -pthread -ldl -lm -o $@

# One object with every name but the API's made local, so that not even a static link can clash.
$(BUILD)/obj/libpicket.o: $(LIBRARY) $(CORE)
	$(SAY) $(LD) -r $^ -o $@ && $(OBJCOPY) --localize-hidden $@

$(BUILD)/libpicket.a: $(BUILD)/obj/libpicket.o
	$(SAY) rm -f $@ && $(AR) rcs $@ $<

$(BUILD)/libpicket.so: $(BUILD)/obj/libpicket.o
	$(SAY) $(LINK) -shared -Wl,-soname,$(SONAME) $< -lm -o $@ && ln -sf libpicket.so $(BUILD)/$(SONAME)

single: $(BUILD)/single/picket.c

$(BUILD)/single/picket.c: tools/single.py LICENSE $(LIBRARY_SOURCES) \
                          $(wildcard src/core/*/*.h src/library/*.h src/*/*.txt src/core/*/*.txt) | have-library-deps
	$(SAY) python3 tools/single.py $(@D)

include tests/tests.mk tools/develop.mk tools/package/package.mk

clean:
	rm -rf build

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
