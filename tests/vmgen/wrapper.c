/* Runs each definition of m.vmg once on known stacks, and prints those stacks afterwards. */
#include <stdio.h>

typedef long Cell;
typedef struct {
    Cell high, low;
} Pair;

#define vm_Cell2i(cell, i) ((i) = (Cell)(cell))
#define vm_i2Cell(i, cell) ((cell) = (i))
#define vm_Cell2Cell vm_Cell2i
#define vm_twoCell2d(first, second, d) \
    {                                  \
        (d).high = (first);            \
        (d).low = (second);            \
    }
#define vm_d2twoCell(d, first, second) \
    {                                  \
        (first) = (d).high;            \
        (second) = (d).low;            \
    }
#define IMM_ARG(access, value) (access)
#define VM_DEBUG
#define vm_debug 1
#define vm_out stdout
#define printarg_i(i) printf("%ld", i)
#define printarg_d(d) printf("%ld:%ld", (d).high, (d).low)
#define NAME(name) printf("%s at %td %td %td %td", name, ip - stream, ap - a, bp - b, cp - c);
#define MAYBE_UNUSED __attribute__((unused))
#define DEF_CA
#define LABEL2(name)
#define SUPER_END
#define NEXT_P0
#define NEXT_P1
#define NEXT_P2 goto done
#define IP ip
#define IPTOS (*ip)
#define INC_IP(cells) (ip += (cells))

#ifdef SWITCH
#define LABEL(name) case do_##name:
#define INST_ADDR(name) do_##name
enum {
#include "m-labels.i"
};
#else
#define LABEL(name) do_##name:
#define INST_ADDR(name) (Cell) && do_##name
#endif

#ifdef CACHE_TOP
#define IF_apTOS(statement) statement
#define IF_bpTOS(statement) statement
#define IF_cpTOS(statement) statement
static Cell apTOS, bpTOS, cpTOS;
#else
#define IF_apTOS(statement)
#define IF_bpTOS(statement)
#define IF_cpTOS(statement)
#define apTOS ap[0]
#define bpTOS bp[-1]
#define cpTOS cp[0]
#endif

enum { DEPTH = 40 };

static void show(const Cell *bottom, const Cell *top, int step, Cell top_value) {
    printf("=");
    for (; bottom != top; bottom += step) printf(" %ld", *bottom);
    printf(" %ld\n", top_value);
}

int main(void) {
    Cell opcodes[] = {
#include "m-labels.i"
    };
    for (size_t number = 0; number < sizeof opcodes / sizeof *opcodes; number++) {
        Cell a[2 * DEPTH], b[2 * DEPTH], c[2 * DEPTH], stream[DEPTH];
        Cell *ap = a + DEPTH, *bp = b + DEPTH, *cp = c + DEPTH - 1, *ip = stream;
        for (int place = 0; place < DEPTH; place++) {
            a[2 * DEPTH - 1 - place] = 100 + place;
            b[place] = 200 + place;
            c[place] = 300 + place;
            stream[place] = 400 + place;
        }
        /* While a top is cached, its slot in memory may hold anything. */
        IF_apTOS(apTOS = ap[0]; ap[0] = -1; bpTOS = bp[-1]; bp[-1] = -1; cpTOS = cp[0]; cp[0] = -1);
#ifdef SWITCH
        switch (opcodes[number]) {
#include "m-vm.i"
        }
#else
        goto *(void *)opcodes[number];
#include "m-vm.i"
#endif
    done:
        show(a + 2 * DEPTH - 1, ap, -1, apTOS);
        show(b, bp - 1, 1, bpTOS);
        show(c, cp, 1, cpTOS);
        printf("= %ld\n", *ip);
    }
}
