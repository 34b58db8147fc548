# The benchmark, the fuzzers, the linters and the art. The Makefile includes this.
.PHONY: bench fuzz lint format art pictures

EMBREE = $(shell $(CC) -E -include embree4/rtcore.h -x c /dev/null >/dev/null 2>&1 && echo -lembree4 || echo -lembree3)

$(BUILD)/bench: $(call objects,tools/bench/*.c) $(HOSTED) $(CORE)
	$(SAY) $(LINK) $^ $(LIBS) $(EMBREE) -o $@

bench:
	$(NEED) build run bench
	@+$(REMAKE) $(BUILD)/picket $(BUILD)/bench
	@$(BUILD)/bench $(BUILD)/picket $(BUILD)/bench.json $(ONLY)
