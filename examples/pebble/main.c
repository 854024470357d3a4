#include <stdlib.h>
#include <string.h>

#include "pebble.h"

Inst code[MAX_CODE];
Inst *vm_prim;
int vm_debug;

void fail(const char *message) {
    fprintf(stderr, "pebble: %s\n", message);
    exit(1);
}

int main(int count, char **words) {
    const char *option = count == 3 ? words[1] : "";
    int disassembles = !strcmp(option, "-d"), profiles = !strcmp(option, "-p");
    vm_debug = !strcmp(option, "-t");
    if (count != 2 + (disassembles || profiles || vm_debug)) {
        fputs("usage: pebble [-d | -t | -p] PROGRAM\n  -d disassemble, -t trace, -p profile\n", stderr);
        return 2;
    }

    FILE *source = fopen(words[count - 1], "r");
    if (!source) fail("cannot read the program");
    void (*run)(Inst *) = vm_debug || profiles ? watched_engine : engine;
    run(NULL);
    Inst *end = compile(source);
    fclose(source);

    if (disassembles)
        disassemble(end);
    else
        run(code);
    if (profiles) print_profile(end);
    return 0;
}
