/* The disassembler and the profiler, each a loop around a generated file. */
#include "pebble.h"

#define VM_IS_INST(opcode, number) ((opcode) == vm_prim[number])
#define IP (ip + 1)
#define IPTOS ip[1]

void printarg_n(Cell n) { printf("%ld", n); }

void printarg_target(Inst *target) { printf("@%ld", (long)(target - code)); }

void printarg_q(Fraction q) { printf("%ld/%ld", q.numerator, q.denominator); }

/* A superinstruction's immediates come without their types. */
void printarg_Cell(Cell cell) {
    if (cell >= (Cell)code && cell < (Cell)(code + MAX_CODE))
        printarg_target((Inst *)cell);
    else
        printarg_n(cell);
}

void disassemble(Inst *end) {
    for (Inst *ip = code; ip < end;) {
        printf("%4ld ", (long)(ip - code));
#include "pebble-disasm.i"
        fail("unknown opcode");
    _endif_:
        putchar('\n');
    }
}

static char starts_block[MAX_CODE];
static long arrivals[MAX_CODE];

void mark_block(Inst *start) { starts_block[start - code] = 1; }

void count_block(Inst *start) { arrivals[start - code]++; }

typedef struct {
    const char *names[MAX_CODE];
    int length;
    Inst *successor; /* the block that this one runs into without a jump */
} Block;

static void add_inst(Block *block, const char *name) { block->names[block->length++] = name; }

static void read_block(Block *b, Inst *ip) {
    do {
#include "pebble-profile.i"
        fail("unknown opcode");
    _endif_:;
    } while (!starts_block[ip - code]);
    b->successor = ip;
}

/* Prints how often each sequence of instructions ran. */
void print_profile(Inst *end) {
    static Block block;
    for (Inst *start = code; start < end; start++) {
        long count = arrivals[start - code];
        if (!count) continue;
        block.length = 0;
        block.successor = NULL;
        read_block(&block, start);
        if (block.successor) arrivals[block.successor - code] += count;
        for (int first = 0; first < block.length; first++) {
            for (int last = first + 1; last < block.length; last++) {
                printf("%9ld", count);
                for (int part = first; part <= last; part++) printf(" %s", block.names[part]);
                putchar('\n');
            }
        }
    }
}
