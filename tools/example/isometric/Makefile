# Builds against an installed Picket. For one under another PREFIX, set
# PKG_CONFIG_PATH=PREFIX/lib/pkgconfig.
PACKAGES := picket sdl2
CFLAGS ?= -O2 -Wall -Wextra

isometric: $(wildcard *.c *.h)
	$(CC) -std=c11 $(CFLAGS) $(shell pkg-config --cflags $(PACKAGES)) $(filter %.c,$^) $(LDFLAGS) \
	    -Wl,-rpath,$(shell pkg-config --variable=libdir picket) \
	    $(shell pkg-config --libs $(PACKAGES)) -lm -o $@

.PHONY: test clean
test: isometric
	picket replay tests --out failures --game ./isometric

clean:
	rm -f isometric
