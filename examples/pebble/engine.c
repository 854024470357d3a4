/* The interpreter. It is compiled twice: with -DVM_DEBUG it can trace and profile. */
#include "pebble.h"

#ifdef VM_DEBUG
#define engine watched_engine
#define NAME(name) \
    if (vm_debug) printf("%4ld %s", (long)(ip - code), name);
#define SUPER_END count_block(ip)
#else
#define NAME(name)
#define SUPER_END
#endif

#ifdef SWITCH
#define LABEL(name) case do_##name:
#define INST_ADDR(name) do_##name
#define NEXT_P2 goto dispatch
enum {
#include "pebble-labels.i"
};
#else
#define LABEL(name) do_##name:
#define INST_ADDR(name) &&do_##name
#define NEXT_P2 goto **ip++
#endif

#define LABEL2(name)
#define DEF_CA
#define NEXT_P0
#define NEXT_P1
#define SUPER_CONTINUE
#define MAYBE_UNUSED __attribute__((unused))
#define IP ip
#define IPTOS (*ip)
#define INC_IP(cells) (ip += (cells))
#define SET_IP(target) (ip = (target))

#ifdef CACHE_TOP
#define IF_spTOS(statement) statement
#define IF_cpTOS(statement) statement
#else
#define IF_spTOS(statement)
#define IF_cpTOS(statement)
#define spTOS sp[0]
#define cpTOS cp[-1]
#endif

/* Each stack has a margin at both ends, so it is enough to look at it where control flows. */
#define CHECK_STACKS                                                      \
    if (sp > data + STACK_MARGIN + MAX_DEPTH) fail("the stack is empty"); \
    if (sp < data + STACK_MARGIN || cp > control + STACK_MARGIN + MAX_DEPTH) fail("the stack is full")

static Fraction sum_of(Fraction a, Fraction b) {
    Bits numerator = (Bits)a.numerator * (Bits)b.denominator + (Bits)b.numerator * (Bits)a.denominator;
    Fraction sum = {(Cell)numerator, (Cell)((Bits)a.denominator * (Bits)b.denominator)};
    Cell divisor = sum.denominator, rest = sum.numerator;
    if (divisor <= 0) fail("a denominator must be above zero");
    for (rest %= divisor, rest = rest < 0 ? -rest : rest; rest;) {
        Cell next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    sum.numerator /= divisor;
    sum.denominator /= divisor;
    return sum;
}

void engine(Inst *start) {
    static Inst opcodes[] = {
#include "pebble-labels.i"
    };
    static Cell data[MAX_DEPTH + 2 * STACK_MARGIN], control[MAX_DEPTH + 2 * STACK_MARGIN];
    Cell *sp = data + STACK_MARGIN + MAX_DEPTH, *cp = control + STACK_MARGIN;
    Inst *ip = start;
#ifdef CACHE_TOP
    Cell spTOS = 0, cpTOS = 0;
#endif

    vm_prim = opcodes;
    if (!start) return;
    SUPER_END;
#ifdef SWITCH
dispatch:
    switch (*ip++) {
#include "pebble-vm.i"
    }
#else
    NEXT_P2;
#include "pebble-vm.i"
#endif
}
