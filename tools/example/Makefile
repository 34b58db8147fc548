# Builds against an installed Picket. For one under another PREFIX, set
# PKG_CONFIG_PATH=PREFIX/lib/pkgconfig.
PACKAGES := picket glfw3 gl
CFLAGS ?= -O2 -Wall -Wextra

example: example.c
	$(CC) -std=c11 $(CFLAGS) $(shell pkg-config --cflags $(PACKAGES)) $< $(LDFLAGS) \
	    -Wl,-rpath,$(shell pkg-config --variable=libdir picket) \
	    $(shell pkg-config --libs $(PACKAGES)) -lm -o $@

.PHONY: clean
clean:
	rm -f example
