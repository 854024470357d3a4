/* The fast interpreter: threaded code, decoded a block at a time.
 *
 * A block is a path through the program. It runs on past forward branches, round loops, and
 * into jumps and calls whose targets are constants. It is decoded for one address and one depth of the
 * register stack, so the decoder settles every check of that stack, and a jump into the middle of a
 * superinstruction simply starts another block.
 *
 * Handlers never report an error. One whose check fails, or that would write over decoded code,
 * puts the machine as the instruction found it, and the compact interpreter runs that instruction.
 */
#ifndef TP_FAST_H
#define TP_FAST_H

#include "interpreter.h"

#if !defined(__clang__)
#error "TP_FAST needs Clang's guaranteed tail calls; define it as 0"
#endif

enum {
    /* Instructions in a block, so that a count fits a byte. */
    TP_LONGEST_BLOCK = 250,
    /* Past this many a block ends at its next jump, which bounds the unrolling of loops. */
    TP_LONG_BLOCK = 64,
    /* Fuel is checked only between blocks. The compact interpreter spends the last of it exactly. */
    TP_FUEL_RESERVE = 2 * TP_LONGEST_BLOCK + 8,
    /* Room for about 100 KB of hot code. When the cache is full it starts afresh. */
    TP_CACHE_CELLS = 1 << 17,
    TP_CACHE_SLOTS = 1 << 14,
    TP_CACHE_BLOCKS = TP_CACHE_SLOTS / 2
};

enum tp_form {
#define SHAPE(name, pops, pushes, immediate, attributes) TP_FORM_##name,
#include "fast-shapes.i"
#undef SHAPE
    TP_FORM_COUNT
};

/* Every handler has the whole state as arguments, and ends by jumping to the next handler. With
 * preserve_none all of it stays in the processor's registers. */
#if __has_attribute(preserve_none) && (defined(__x86_64__) || defined(__aarch64__)) && \
    !__has_feature(address_sanitizer)
#define TP_HANDLER_CALL __attribute__((preserve_none))
#else
#define TP_HANDLER_CALL
#endif

typedef struct tp_cell tp_cell;
#define TP_HANDLER_PARAMETERS                                                                           \
    const tp_cell *ip, tp_int *r, uint8_t *memory, int64_t sp, uint32_t bp, tp_int rTOS, tp_machine *m, \
        int64_t last_word, int32_t fuel
typedef const tp_cell *(TP_HANDLER_CALL *tp_handler)(TP_HANDLER_PARAMETERS);

/* One form. The handler of a superinstruction is in its first cell, and reads the others' operands. */
struct tp_cell {
    tp_handler handler;
    union {
        int32_t operands[2];
        const tp_cell *target; /* of a branch */
    } with;
    uint32_t address; /* of the first instruction that it stands for */
    uint8_t spent;    /* how many instructions the block has run before that one */
    uint8_t depth;    /* of the register stack after it */
    uint8_t form;
    union {
        uint8_t cost;  /* of a branch: how many the block has run once it is taken */
        int8_t stride; /* of a count */
    } small;
};

/* A node of the tree of superinstructions. The first nodes are the forms themselves. */
typedef struct tp_node {
    uint8_t form, child_count;
    uint16_t first_child;
    tp_handler handler; /* NULL if the path so far is only the start of longer ones */
} tp_node;

typedef struct tp_slot {
    uint64_t key; /* 0 if it is free */
    tp_cell *block;
} tp_slot;

typedef struct tp_cache {
    uint32_t cell_count, block_count;
    tp_cell missing; /* where a computed jump goes when the first slot tried does not hold its block */
    uint16_t used_slots[TP_CACHE_BLOCKS];
    tp_slot slots[TP_CACHE_SLOTS];
    tp_cell cells[TP_CACHE_CELLS];
} tp_cache;

static inline uint64_t tp_block_key(uint32_t address, uint32_t depth) {
    return (uint64_t)(depth + 1) << 32 | address;
}

static inline uint32_t tp_first_slot(uint32_t address, uint32_t depth) {
    return (address + depth * 1021) % TP_CACHE_SLOTS;
}

extern const tp_node tp_nodes16[], tp_nodes32[];

static inline const tp_node *tp_nodes(const tp_machine *m) {
#if TP_WIDE
    if (TP_WORD(m) == 4) return tp_nodes32;
#endif
    (void)m;
    return tp_nodes16;
}

/* A branch's stand-in comes after the block, so there can be two cells for each instruction. */
enum { TP_MOST_BLOCK_CELLS = 2 * TP_LONGEST_BLOCK + 4 };

/* Decodes from m->cpu's address and depth, and returns how many cells that took. */
uint32_t tp_decode_block(tp_machine *m, tp_cell *cells);

#endif
