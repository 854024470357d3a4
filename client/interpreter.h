/* The words in which cvm.vmg is written, and the table that says what each opcode needs.
 *
 * Each interpreter defines these:
 *
 *     WORD                       bytes in a register
 *     SP, BP                     the stack and base pointers, which may be assigned
 *     HERE                       the address of the instruction's opcode
 *     MEMORY, MEMORY_SIZE
 *     FAIL(error)                gives up the instruction
 *     TRY(outcome)               gives it up unless the outcome is TP_OK; not in threaded instructions
 *     SET_IP(address)            goes on at an address that has been checked
 *     LOAD(to, address, size)    a checked read; the address wraps to a word first
 *     STORE(value, address, size)
 *     READ_NUMBER, WRITE_NUMBER  as tp_read_number and tp_write_number
 */
#ifndef TP_INTERPRETER_H
#define TP_INTERPRETER_H

#include "machine.h"

#if defined(__GNUC__)
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#else
#define RARELY(condition) (condition)
#endif

#define NAT(value) (WORD == 2 ? (uint32_t)(uint16_t)(value) : (uint32_t)(value))
#define INT(value) (WORD == 2 ? (tp_int)(int16_t)(value) : (tp_int)(value))
#define SHIFT(places) ((places) & (WORD * 8 - 1))

#define REQUIRE(condition, error) \
    if (RARELY(!(condition))) FAIL(error)
#define REQUIRE_ADDRESS(address) REQUIRE((address) < MEMORY_SIZE, TP_ILLEGAL_MEMORY_ADDRESS)

#define JUMP(offset)                                      \
    {                                                     \
        uint32_t target = NAT(HERE + (uint32_t)(offset)); \
        REQUIRE_ADDRESS(target);                          \
        SET_IP(target);                                   \
    }

/* The stack pointer never leaves [stack_start, MEMORY_SIZE], so these need no other check. */
#define HAS_ROOM_TO_PUSH ((tp_long)SP + (tp_long)WORD <= (tp_long)MEMORY_SIZE)
#define PUSH(value) (WRITE_NUMBER(MEMORY + SP, WORD, value), SP += WORD)
#define PEEK(to)                                                                         \
    REQUIRE((tp_long)SP - (tp_long)WORD >= (tp_long)m->stack_start, TP_STACK_UNDERFLOW); \
    to = READ_NUMBER(MEMORY + SP - WORD, WORD)
#define MOVE_SP(bytes)                                        \
    {                                                         \
        uint32_t moved = NAT(SP + (bytes));                   \
        REQUIRE(moved >= m->stack_start, TP_STACK_UNDERFLOW); \
        REQUIRE(moved <= MEMORY_SIZE, TP_STACK_OVERFLOW);     \
        SP = moved;                                           \
    }

#define vm_tp_int2i(cell, item) ((item) = (cell))
#define vm_tp_int2n(cell, item) ((item) = NAT(cell))
#define vm_i2tp_int(item, cell) ((cell) = (item))
#define vm_n2tp_int(item, cell) ((cell) = INT(item))

/* ---- Shapes ---- */

/* The low bits of a kind of immediate are its length. */
enum {
    TP_IMMEDIATE_LENGTH = 7,
    TP_IMMEDIATE_SIGNED = 8,
    TP_IMMEDIATE_nat1 = 1,
    TP_IMMEDIATE_nat2,
    TP_IMMEDIATE_nat3,
    TP_IMMEDIATE_string = TP_IMMEDIATE_SIGNED,
    TP_IMMEDIATE_int1,
    TP_IMMEDIATE_int2,
    TP_IMMEDIATE_int3,
    TP_IMMEDIATE_int4
};

enum {
    TP_ATTRIBUTE_final = 1,
    TP_ATTRIBUTE_wide = 2,
    TP_ATTRIBUTE_heap = 4,
    TP_ATTRIBUTE_timer = 8,
    TP_ATTRIBUTE_mouse = 16,
    TP_ATTRIBUTE_threaded = 0
};

typedef struct tp_shape {
    unsigned char immediate : 4, pushes : 4;
    unsigned char attributes : 5, pops : 3;
} tp_shape;

typedef struct tp_fetched {
    const tp_shape *shape;
    uint32_t opcode, immediate, next;
} tp_fetched;

#if TP_FAST
/* Checks what does not depend on values: the opcode, that its immediate is in memory, and that
 * `depth` registers suit it. */
TP_INTERNAL tp_outcome tp_fetch(const tp_machine *m, uint32_t address, uint32_t depth, tp_fetched *fetched);
#endif

/* The compact interpreter, running until the fuel is down to `until`. */
TP_INTERNAL tp_outcome tp_step(tp_machine *m, int32_t until);

enum tp_opcode {
#define SHAPE(name, pops, pushes, immediate, attributes) TP_OPCODE_##name,
#include "cvm-shapes.i"
#undef SHAPE
    TP_OPCODE_COUNT
};

#endif
