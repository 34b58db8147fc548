# The benchmark, the fuzzers, the linters and the art. The Makefile includes this.
.PHONY: bench fuzz lint tidy format art pictures

EMBREE = $(shell $(CC) -E -include embree4/rtcore.h -x c /dev/null >/dev/null 2>&1 && echo -lembree4 || echo -lembree3)

$(BUILD)/bench: $(call objects,tools/bench/*.c tests/support/gl_spy.c tools/example/isometric/art.c) $(HOSTED) $(CORE) $(BUILD)/libpicket.a
	$(SAY) $(LINK) $^ $(LIBS) $(EMBREE) -ldl -o $@

# The benchmark times a host's work beside release 1.1, whose source only a git clone has.
RELEASE := 03419e3a531c2c7f3a7f74ad26a0957b1ffab12e
$(BUILD)/picket-1.1/build/libpicket.so:
	$(SAY) if git cat-file -e $(RELEASE) 2>/dev/null; then git archive $(RELEASE) | tar -x -C $(@D)/.. && \
	    MAKEFLAGS= make -s -j$(JOBS) -C $(@D)/.. build/libpicket.so >/dev/null; fi

bench:
	$(NEED) build run test bench
	@+$(REMAKE) $(BUILD)/picket $(BUILD)/bench $(BUILD)/example-skirmish $(BUILD)/picket-1.1/build/libpicket.so
	@$(BUILD)/bench $(BUILD)/picket $(BUILD)/bench.json $(ONLY)

# The fuzzers keep their growing corpus, and anything they find, under build/fuzz/.
FUZZ_SECONDS ?= 60
FUZZ_READERS ?= scene script gltf
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize-recover=all

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(HOSTED) $(CORE)
	$(SAY) $(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz:
	$(NEED) build test fuzz
	@+$(REMAKE) BUILD=build/fuzz $(CHECKED) CC=clang CFLAGS='$(FUZZ_FLAGS)' $(FUZZ_READERS:%=build/fuzz/fuzz_%)
	@mkdir -p build/fuzz/scenes build/fuzz/scripts build/fuzz/gltfs
	@cp tests/scenes/*.json data/scenes/tutorial.json build/fuzz/scenes/
	@cp tests/replay/*/*.replay build/fuzz/scripts/
	@cp tests/fuzz/seed.gltf build/fuzz/gltfs/
	@gltfpack -i data/models/pikeman-red.glb -o build/fuzz/gltfs/packed.glb -cc
	for reader in $(FUZZ_READERS); do \
	    build/fuzz/fuzz_$$reader -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -verbosity=0 \
	        -print_final_stats=1 -dict=tests/fuzz/words.dict -artifact_prefix=build/fuzz/ \
	        build/fuzz/$${reader}s || exit; done

C_FILES := $(sort $(shell find src tests tools -name '*.[ch]'))
CPP_FILES := $(wildcard tests/games/*.cpp)
NATIVE_FILES := $(filter-out tools/example/web/%,$(C_FILES))
EMSCRIPTEN_ROOT ?= /usr/share/emscripten/cache/sysroot
SHADER_FILES := $(sort $(shell find shaders -type f))
SHELL_FILES := .ci/run tests/run tests/drivers tests/packages tests/ports/run $(wildcard tests/shell/*) tools/deps tools/embed-shaders \
               tools/package/make-deb tools/package/picket.bash

EXAMPLE_OBJECTS := $(patsubst %.c,build/strict/obj/%.o,$(filter tools/example/%.c,$(NATIVE_FILES)))

lint:
	$(NEED) build test bench lint
	@+$(REMAKE) BUILD=build/strict WERROR=-Werror all build/strict/bench $(EXAMPLE_OBJECTS)
	@clang-format --dry-run --Werror $(C_FILES) $(CPP_FILES) $(SHADER_FILES)
	@+$(REMAKE) tidy
	@shellcheck -x $(SHELL_FILES)
	mypy --strict --ignore-missing-imports --cache-dir build/mypy tools/art tools/single.py

$(EXAMPLE_OBJECTS): CPPFLAGS += -Isrc/library

tidy: $(patsubst %.c,build/tidy/%.ok,$(filter %.c,$(C_FILES))) $(CPP_FILES:%.cpp=build/tidy/%.ok)

build/tidy/%.ok: %.cpp .clang-tidy
	$(SAY) clang-tidy --quiet $< -- -std=c++17 $(PACKAGE_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }; touch $@

build/tidy/tests/ports/vulkan%.ok build/tidy/tests/ports/vulkan.ok: PACKAGE_FLAGS += -DPORTED
build/tidy/src/preload/%.ok: PACKAGE_FLAGS += $(PRELOAD_FLAGS)
build/tidy/tools/example/web/%.ok: PACKAGE_FLAGS := --target=wasm32-unknown-emscripten --sysroot=$(EMSCRIPTEN_ROOT)

build/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy | $(GENERATED)/src/gl.c
	$(SAY) clang-tidy --quiet $< -- $(LANGUAGE) $(PACKAGE_FLAGS) -Isrc/library -DPICKET_ASSERTIONS >$@.log 2>&1 || { cat $@.log; exit 1; }; touch $@

format:
	@clang-format -i $(C_FILES) $(CPP_FILES) $(SHADER_FILES)

art:
	$(NEED) art
	/usr/bin/python3 -B tools/art/make_art.py data

pictures: $(BUILD)/picket
	$(BUILD)/picket replay docs/pictures --out docs/pictures
