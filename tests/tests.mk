# The tests. The Makefile includes this.
.PHONY: test test-built

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
SUPPORT := $(call objects,tests/support/*.c)
WRAPS := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc

# The library's tests hold the library and the program's own copy of the same code, as a host with
# its own glad would.
$(BUILD)/test_%: $(BUILD)/obj/tests/unit/test_%.o $(SUPPORT) $(HOSTED) $(CORE) $(BUILD)/libpicket.a
	$(SAY) $(LINK) $(WRAPS) $^ $(LIBS) $(shell pkg-config --libs cmocka 2>/dev/null) -o $@

test: deps
	@+$(REMAKE) test-built

test-built: all $(UNIT_TESTS)
	@tests/run $(BUILD) $(ONLY)
