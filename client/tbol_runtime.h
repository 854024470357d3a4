/* What the parts of the TBOL run time share. The compiler's side of these formats is
 * src/tinypane/languages/tbol/_runtime.py. All numbers in memory are big-endian.
 *
 * statement  verb:1 count:1 operand...
 * operand    0x00-0x7F low:1                   the variable of that number
 *            0x80 variable:2 operand           a variable with a subscript
 *            0x81 length:2 character:2...      a literal
 *            0x82 length:2 character:1...      a literal in Latin-1
 *            0x83 address:2                    a screen field: Latin-1 up to a zero byte
 *            0xC0+length character:1...        a literal in Latin-1, shorter than 64
 * workspace  size:4 top:4 steps:4 stop:4 statement:4 bucket:4... block...
 * block      next:4 key:4 length:2 character:2...
 *
 * Every variable, frame, stack entry and saved field is a block in the workspace's hash table;
 * an empty one has no block. So a program needs nothing of the machine's stack, and can be put
 * aside in the middle and taken up by another machine.
 *
 * Once a program has stopped, every statement does nothing and answers 0. Compiled code jumps
 * backwards only on another answer, so it runs out at its end with no check after each verb. */

#ifndef TINYPANE_TBOL_RUNTIME_H
#define TINYPANE_TBOL_RUNTIME_H

#include <stdbool.h>
#include <stdint.h>

#include "tbol.h"

typedef enum {
    TBOL_OPEN, /* size:4 count:4 (key:4 operand)...: makes a workspace */
    TBOL_LESS, /* a b: the relations are sets of less (1), equal (2) and greater (4) */
    TBOL_EQUAL,
    TBOL_LESS_OR_EQUAL,
    TBOL_GREATER,
    TBOL_UNEQUAL,
    TBOL_GREATER_OR_EQUAL,
    TBOL_ALLOW,      /* steps: lets a stopped program go on, for that long */
    TBOL_RUNNING,    /* answers 1 */
    TBOL_ASK_HOST,   /* stops, for a verb that the server carries out */
    TBOL_CHOOSE,     /* index highest: answers the index, or 0 if it is out of range */
    TBOL_LOCATE,     /* variable: answers its number */
    TBOL_PEEK,       /* variable: answers where its characters are in the workspace, or 0 */
    TBOL_DIFFERS,    /* a b: compares character by character */
    TBOL_SHOW,       /* source most-characters; then a field's size:2 columns:2 address:2 */
    TBOL_CALL,       /* site argument...: opens a procedure's frame and answers 1 */
    TBOL_LINK,       /* site argument...: the same for a program */
    TBOL_TRANSFER,   /* argument...: replaces the program's frames and answers 1 */
    TBOL_RETURN,     /* closes a frame and answers its site */
    TBOL_EXIT,       /* closes the program's frames and answers its site */
    TBOL_MOVE,       /* source target */
    TBOL_MOVE_RAW,   /* source target: an integer register is two characters */
    TBOL_MOVE_RANGE, /* first last target */
    TBOL_SWAP,       /* a b */
    TBOL_CLEAR,      /* first last */
    TBOL_PUSH,       /* source */
    TBOL_POP,        /* target */
    TBOL_SAVE,       /* name first last */
    TBOL_RESTORE,    /* name first */
    TBOL_RELEASE,    /* name */
    TBOL_SORT,       /* first last key-length */
    TBOL_ADD,        /* source target */
    TBOL_SUBTRACT,
    TBOL_MULTIPLY,
    TBOL_DIVIDE, /* source target [remainder] */
    TBOL_AND,    /* source target */
    TBOL_OR,
    TBOL_XOR,
    TBOL_TEST,
    TBOL_JOIN,      /* target source... */
    TBOL_SUBSTR,    /* source target start length */
    TBOL_INSTR,     /* source pattern target */
    TBOL_LOOKUP,    /* key table record-length start target */
    TBOL_LENGTH,    /* source target */
    TBOL_UPPERCASE, /* target */
    TBOL_FILL,      /* target pattern length */
    TBOL_EDIT,      /* target mask source... */
    TBOL_MAP,       /* map variable fixed embedded: adds one field to a format map */
    TBOL_FORMAT     /* source map [rest] */
} tbol_verb;

typedef enum {
    TBOL_NOT_STOPPED,
    TBOL_STOP_FOR_HOST,
    TBOL_STOP_MALFORMED,
    TBOL_STOP_NO_ROOM,
    TBOL_STOP_NO_STEPS,
    TBOL_STOP_TOO_LONG,
    TBOL_STOP_TOO_DEEP,
    TBOL_STOP_SUBSCRIPT,
    TBOL_STOP_RANGE,
    TBOL_STOP_NO_PARTITION,
    TBOL_STOP_CANNOT_SHOW
} tbol_reason;

/* What verbs report in global 1. */
enum {
    TBOL_CODE_OK = 0,
    TBOL_CODE_OVERFLOW = 5,
    TBOL_CODE_UNDERFLOW = 6,
    TBOL_CODE_ZERO = 7,
    TBOL_CODE_NOT_ZERO = 8,
    TBOL_CODE_NOT_FOUND = 14,
    TBOL_CODE_BAD_LENGTH = 16,
    TBOL_CODE_STACK_EMPTY = 19,
    TBOL_CODE_STACK_FULL = 20,
    TBOL_CODE_DIVIDE_BY_ZERO = 25,
    TBOL_CODE_NOT_A_NUMBER = 100
};

/* The first number of each kind of variable. */
enum {
    TBOL_PARAMETERS = 0,
    TBOL_INTEGERS = 9,
    TBOL_DECIMALS = 17,
    TBOL_DEPTH = 25,     /* how many frames are open */
    TBOL_PUSHED = 26,    /* how many entries the stack holds */
    TBOL_PARTITION = 27, /* whose partition variables are meant */
    TBOL_SPARE = 28,     /* and the next, for a verb's own copies; the rest are for compiled code */
    TBOL_FIELDS = 35,
    TBOL_EXTERNALS = 257,
    TBOL_GLOBALS = 513,
    TBOL_LITERAL = 32513
};

/* A variable's key is its number, except in these regions. */
#define TBOL_FRAME_KEYS 0x10000u     /* + 16 * depth + parameter */
#define TBOL_PARTITION_KEYS 0x20000u /* + 256 * partition + number - 1 */
#define TBOL_STACK_KEYS 0x30000u     /* + entry */
#define TBOL_SORT_KEYS 0x40000u      /* + position */
#define TBOL_SAVED_KEYS 0x1000000u   /* + 65536 * block + (0 name, 1 count, 2... fields) */

enum {
    TBOL_MAX_OPERANDS = 10,  /* STRING's target, twice, and eight more */
    TBOL_MAX_LENGTH = 32767, /* a length fits an integer register */
    TBOL_PLACES = 13,
    TBOL_WHOLE_DIGITS = 40,
    TBOL_READ_PLACES = 26, /* operands are read to twice the places that a result keeps */
    TBOL_DIGITS = 2 * (TBOL_WHOLE_DIGITS + TBOL_READ_PLACES),
    TBOL_NUMERAL = TBOL_WHOLE_DIGITS + TBOL_READ_PLACES + 2
};

typedef struct {
    const uint8_t *bytes;
    uint32_t length; /* in characters */
    bool is_wide;
} tbol_text;

typedef struct {
    tbol_text text;
    uint32_t number;
    uint32_t key; /* 0 for a literal */
} tbol_operand;

typedef struct {
    uint8_t *memory;
    uint32_t memory_size;
    uint32_t cursor; /* the next byte of the statement */
    uint8_t *space;  /* the workspace */
    uint32_t size, buckets, top;
    uint32_t drafted; /* characters of the value being written, just above the top */
    uint32_t work;
    tbol_effects *effects;
    tbol_reason stop;
    uint32_t count;
    /* Moving blocks keeps these texts valid, and no others. The last is tbol_draft_key's own. */
    tbol_operand operands[TBOL_MAX_OPERANDS + 1];
} tbol_run;

typedef struct {
    uint8_t digits[TBOL_DIGITS]; /* lowest first, with no leading zeros */
    int length, places;
    bool is_negative;
} tbol_decimal;

typedef enum { TBOL_PLAIN, TBOL_DRESSED, TBOL_NOT_A_NUMBER, TBOL_TOO_LARGE } tbol_spelling;

static inline uint32_t tbol_at(const tbol_text *text, uint32_t index) {
    if (index >= text->length) return 0;
    if (!text->is_wide) return text->bytes[index];
    return (uint32_t)text->bytes[2 * index] << 8 | text->bytes[2 * index + 1];
}

static inline bool tbol_is_integer(uint32_t number) {
    return number >= TBOL_INTEGERS && number < TBOL_DECIMALS;
}

static inline bool tbol_is_decimal(uint32_t number) { return number >= TBOL_DECIMALS && number < TBOL_DEPTH; }

static inline bool tbol_is_numeric(uint32_t number) {
    return tbol_is_integer(number) || tbol_is_decimal(number);
}

/* tbol_decimal.c: exact arithmetic. */
TP_INTERNAL tbol_spelling tbol_parse(const tbol_text *text, tbol_decimal *number);
TP_INTERNAL uint32_t tbol_spell(const tbol_decimal *number, int places, uint8_t numeral[TBOL_NUMERAL]);
TP_INTERNAL void tbol_rescale(tbol_decimal *number, int places);
TP_INTERNAL int tbol_order(tbol_decimal *a, tbol_decimal *b);
TP_INTERNAL void tbol_add(tbol_decimal *sum, tbol_decimal *term);
TP_INTERNAL void tbol_multiply(tbol_decimal *product, const tbol_decimal *factor);
TP_INTERNAL void tbol_divide(tbol_decimal *quotient, tbol_decimal *divisor, int places,
                             tbol_decimal *remainder);
TP_INTERNAL int32_t tbol_integer(const tbol_text *text);

/* tbol_store.c: the workspace. A value is drafted character by character, then kept. */
TP_INTERNAL bool tbol_attach(tbol_run *run, uint32_t workspace, uint32_t new_size);
TP_INTERNAL void tbol_detach(tbol_run *run, uint32_t statement);
TP_INTERNAL bool tbol_has_stopped(const tbol_run *run);
TP_INTERNAL void tbol_allow(tbol_run *run, uint32_t steps);
TP_INTERNAL void tbol_stop(tbol_run *run, tbol_reason reason);
TP_INTERNAL bool tbol_spend(tbol_run *run, uint32_t work);
TP_INTERNAL tbol_text tbol_get(tbol_run *run, uint32_t key);
TP_INTERNAL tbol_text tbol_take_draft(tbol_run *run);
TP_INTERNAL void tbol_draft(tbol_run *run, uint32_t character);
TP_INTERNAL void tbol_draft_part(tbol_run *run, const tbol_text *operand, uint32_t start, uint32_t length);
TP_INTERNAL void tbol_draft_key(tbol_run *run, uint32_t key);
TP_INTERNAL void tbol_keep(tbol_run *run, uint32_t key);
TP_INTERNAL void tbol_copy(tbol_run *run, uint32_t from_key, uint32_t to_key);

/* tbol_variables.c: numbers of variables, and the types of registers. */
TP_INTERNAL uint32_t tbol_key(tbol_run *run, uint32_t number);
TP_INTERNAL uint32_t tbol_beyond(tbol_run *run, uint32_t number, int32_t distance, tbol_reason otherwise);
TP_INTERNAL tbol_text tbol_value(tbol_run *run, uint32_t key);
TP_INTERNAL uint32_t tbol_get_count(tbol_run *run, uint32_t key);
TP_INTERNAL void tbol_keep_count(tbol_run *run, uint32_t key, uint32_t count);
TP_INTERNAL void tbol_draft_integer(tbol_run *run, int32_t value);
TP_INTERNAL void tbol_report(tbol_run *run, int32_t code);
TP_INTERNAL void tbol_assign(tbol_run *run, uint32_t number);
TP_INTERNAL bool tbol_assign_decimal(tbol_run *run, uint32_t number, tbol_decimal *value);
TP_INTERNAL int tbol_collate(tbol_run *run, const tbol_text *a, const tbol_text *b, uint32_t length);

/* The verbs, by family. Each has its operands in run->operands. */
TP_INTERNAL int32_t tbol_frame_verb(tbol_run *run, tbol_verb verb); /* tbol_blocks.c */
TP_INTERNAL void tbol_block_verb(tbol_run *run, tbol_verb verb);    /* tbol_blocks.c */
TP_INTERNAL void tbol_string_verb(tbol_run *run, tbol_verb verb);   /* tbol_strings.c */

#endif
