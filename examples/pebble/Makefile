# make OPTIONS=-DSWITCH   dispatches with a switch
# make OPTIONS=           does not cache the tops of the stacks
# make VMGEN=vmgen        uses GNU Vmgen
VMGEN = tinypane vmgen
OPTIONS = -DCACHE_TOP
CFLAGS = -O2 -Wall -Wno-unused-but-set-variable

pebble: main.c compiler.c engine.c tools.c pebble.h pebble.vmg
	$(VMGEN) pebble.vmg
	$(CC) $(CFLAGS) $(OPTIONS) -DVM_DEBUG -c engine.c -o watched_engine.o
	$(CC) $(CFLAGS) $(OPTIONS) main.c compiler.c engine.c tools.c watched_engine.o -o $@

clean:
	rm -f pebble watched_engine.o pebble-*.i

.PHONY: clean
