/* What Pebble's compiler, engine and tools share, and what the generated code expects of them. */
#ifndef PEBBLE_H
#define PEBBLE_H

#include <stdio.h>

typedef long Cell;
typedef unsigned long Bits;
typedef struct {
    Cell numerator, denominator;
} Fraction;

/* An opcode is the address of its code, or with -DSWITCH its number. */
#ifdef SWITCH
typedef Cell Inst;
#else
typedef void *Inst;
#endif

/* No run of instructions between two checks of the stacks is longer than the program. */
enum { MAX_CODE = 1 << 12, MAX_DEPTH = 1 << 16, STACK_MARGIN = 2 * MAX_CODE };

#define vm_Cell2n(cell, n) ((n) = (Cell)(cell))
#define vm_n2Cell(n, cell) ((cell) = (n))
#define vm_Cell2target(cell, target) ((target) = (Inst *)(cell))
#define vm_target2Cell(target, cell) ((cell) = (Cell)(target))
#define vm_twoCell2q(first, second, q) \
    {                                  \
        (q).numerator = (first);       \
        (q).denominator = (second);    \
    }
#define vm_q2twoCell(q, first, second) \
    {                                  \
        (first) = (q).numerator;       \
        (second) = (q).denominator;    \
    }
#define vm_Cell2Cell(from, to) ((to) = (Cell)(from))
#define IMM_ARG(access, value) (access)

#define vm_out stdout
void printarg_n(Cell n);
void printarg_target(Inst *target);
void printarg_q(Fraction q);
void printarg_Cell(Cell cell);

extern Inst code[MAX_CODE];
extern Inst *vm_prim;

/* main.c */
__attribute__((noreturn)) void fail(const char *message);

/* engine.c. With no start, an engine only points vm_prim at its table of opcodes. */
void engine(Inst *start);
void watched_engine(Inst *start);
extern int vm_debug;

/* compiler.c. Returns the end of the code. */
Inst *compile(FILE *source);

/* tools.c */
void disassemble(Inst *end);
void mark_block(Inst *start);
void count_block(Inst *start);
void print_profile(Inst *end);

#endif
