# The tests. The Makefile includes this.
.PHONY: test test-builds test-drivers test-ports test-sanitized test-packages test-built

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
SUPPORT := $(call objects,tests/support/*.c)
WRAPS := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

# The library's tests hold the library and the program's own copy of the same code, as a host with
# its own glad would.
$(BUILD)/test_%: $(BUILD)/obj/tests/unit/test_%.o $(SUPPORT) $(HOSTED) $(CORE) $(BUILD)/libpicket.a
	$(SAY) $(LINK) $(WRAPS) $^ $(LIBS) $(shell pkg-config --libs cmocka 2>/dev/null) -o $@

$(BUILD)/test_frame: WRAPS += -Wl,--wrap=pick_near_pixel,--wrap=layout_make
$(BUILD)/test_library_depth: $(BUILD)/obj/src/library/gl4_state.o

# The example games, which tests and the benchmark drive with --game.
SKIRMISH := $(call objects,tools/example/skirmish/*.c)
ISOMETRIC := $(call objects,tools/example/isometric/*.c)
$(SKIRMISH) $(ISOMETRIC): override CPPFLAGS += -Isrc/library
$(BUILD)/example-isometric: $(ISOMETRIC) $(BUILD)/libpicket.a
	$(SAY) $(LINK) $^ $(shell pkg-config --libs sdl2 2>/dev/null) -lm -o $@

$(BUILD)/example-skirmish: $(SKIRMISH) $(BUILD)/libpicket.a
	$(SAY) $(LINK) $^ $(shell pkg-config --libs sdl2 gl 2>/dev/null) -lm -o $@

# The tests' builds check assertions; see src/core/base/assertion.h.
CHECKED = CPPFLAGS='$(CPPFLAGS) -DPICKET_ASSERTIONS'
# These build the code again in other ways, which takes as long as all the other tests together.
BUILD_TESTS := determinism cmake library_build single

test: deps
	@+SKIP='$(BUILD_TESTS)' $(REMAKE) BUILD=build/checked $(CHECKED) test-built

test-builds: deps
	@+$(REMAKE) BUILD=build/O0 CFLAGS=-O0 $(CHECKED) build/O0/picket
	@+$(REMAKE) test-built ONLY='$(or $(ONLY),$(BUILD_TESTS))'

# The tests that are left out check builds, and not the code.
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
test-sanitized: deps
	@+ASAN_OPTIONS=allocator_may_return_null=1:malloc_context_size=6 SKIP='$(BUILD_TESTS) installed layers limits released' \
	    LSAN_OPTIONS=suppressions=$(CURDIR)/tests/sanitized/leaks.txt:print_suppressions=0 \
	    $(REMAKE) BUILD=build/sanitized $(CHECKED) EXTRA_SOURCES=tests/sanitized/keep_loaded.c \
	    CFLAGS='-O1 -g -fno-omit-frame-pointer $(SANITIZERS)' test-built

test-built: all $(UNIT_TESTS) $(BUILD)/example-skirmish $(BUILD)/example-isometric
	@MAKEFLAGS= GAME_FLAGS='$(filter -fsanitize%,$(CFLAGS))' tests/run $(BUILD) $(ONLY)

test-drivers: deps
	$(NEED) drivers
	@+$(REMAKE) all
	tests/drivers $(BUILD)

test-ports: deps
	$(NEED) ports
	@+$(REMAKE) single $(GENERATED)/src/gl.c
	MAKEFLAGS= tests/ports/run $(BUILD) $(ONLY)

test-packages: deps
	$(NEED) deb packages
	MAKEFLAGS= tests/packages
