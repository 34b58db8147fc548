# Builds skirmish.html, which opens from the disk, with Emscripten. SINGLE is the folder of picket.c:
# build/single after `make single`, or single in a release's tarball.
SINGLE ?= $(firstword $(wildcard ../../../single) ../../../build/single)
SOURCES := main.c $(filter-out %/main.c,$(wildcard ../skirmish/*.c)) $(SINGLE)/picket.c

skirmish.html: $(SOURCES) page.html
	emcc -O1 -Wall -Wextra -I$(SINGLE) $(SOURCES) -sMAX_WEBGL_VERSION=2 -sSINGLE_FILE -sMINIFY_HTML=0 -sALLOW_MEMORY_GROWTH \
	    --shell-file page.html -o $@

.PHONY: clean
clean:
	rm -f skirmish.html
