/* Compiles Pebble's words, one at a time, with the generated gen_ functions. */
#include <stdlib.h>
#include <string.h>

#include "pebble.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MAX_WORD = 31, MAX_NAMES = 256, MAX_NESTING = 64, LONGEST_OUTPUT = 8 };

static const struct {
    int prefix, last, combined;
} rules[] = {
#include "pebble-peephole.i"
};

static Inst *here = code;
static Inst *last_opcode; /* NULL at the start of a block, where nothing may be combined */

static void gen_inst(Inst **ctp, Inst opcode) {
    for (size_t rule = 0; last_opcode && rule < COUNT(rules); rule++) {
        if (*last_opcode == vm_prim[rules[rule].prefix] && opcode == vm_prim[rules[rule].last]) {
            *last_opcode = vm_prim[rules[rule].combined];
            return;
        }
    }
    last_opcode = *ctp;
    *(*ctp)++ = opcode;
}

static void genarg_n(Inst **ctp, Cell n) { *(*ctp)++ = (Inst)n; }

static void genarg_target(Inst **ctp, Inst *target) { *(*ctp)++ = (Inst)target; }

#include "pebble-gen.i"

static const struct {
    const char *word;
    void (*generate)(Inst **);
} simple_words[] = {
    {"+", gen_add},       {"-", gen_subtract},  {"*", gen_multiply},       {"%", gen_modulo},
    {"<", gen_less},      {"=", gen_equal},     {"copy", gen_copy},        {"drop", gen_drop},
    {"swap", gen_swap},   {"over", gen_over},   {"/+", gen_add_fractions}, {"/print", gen_print_fraction},
    {"print", gen_print}, {"round", gen_round},
};

static struct {
    char word[MAX_WORD + 1];
    Inst *start;
} names[MAX_NAMES];
static size_t name_count;

/* What an `end` will close. Each construct starts with a forward jump, whose target is still open. */
static struct {
    enum { DEFINITION, CONDITION, LOOP } kind;
    Inst *open_target;
} nesting[MAX_NESTING];
static size_t depth;

static Inst *start_block(void) {
    last_opcode = NULL;
    mark_block(here);
    return here;
}

static void open_construct(int kind) {
    if (depth == MAX_NESTING) fail("the program is nested too deeply");
    nesting[depth].kind = kind;
    nesting[depth++].open_target = here - 1;
    start_block();
}

static void compile_else(void) {
    if (!depth || nesting[depth - 1].kind != CONDITION) fail("`else` without `if`");
    gen_jump(&here, NULL);
    *nesting[--depth].open_target = (Inst)here;
    open_construct(CONDITION);
}

static void compile_end(void) {
    if (!depth--) fail("`end` with nothing to close");
    if (nesting[depth].kind == DEFINITION) gen_leave(&here);
    if (nesting[depth].kind == LOOP) gen_jump(&here, nesting[depth].open_target - 1);
    *nesting[depth].open_target = (Inst)start_block();
    if (nesting[depth].kind == LOOP) gen_end_loop(&here);
}

static int read_word(FILE *source, char *word) {
    while (fscanf(source, "%31s", word) == 1) {
        if (word[0] != '#') return 1;
        if (fscanf(source, "%*[^\n]") == EOF) break;
    }
    return 0;
}

static void compile_definition(FILE *source) {
    if (name_count == MAX_NAMES) fail("there are too many definitions");
    if (!read_word(source, names[name_count].word)) fail("`to` needs a name");
    gen_jump(&here, NULL);
    open_construct(DEFINITION);
    names[name_count++].start = here;
}

static void compile_plain_word(const char *word) {
    char *rest, message[MAX_WORD + 32];
    Cell number = strtol(word, &rest, 10);
    for (size_t name = name_count; name-- > 0;) {
        if (strcmp(word, names[name].word)) continue;
        gen_call(&here, names[name].start);
        start_block();
        return;
    }
    for (size_t simple = 0; simple < COUNT(simple_words); simple++) {
        if (strcmp(word, simple_words[simple].word)) continue;
        simple_words[simple].generate(&here);
        return;
    }
    snprintf(message, sizeof message, "unknown word `%s`", word);
    if (*rest) fail(message);
    gen_number(&here, number);
}

Inst *compile(FILE *source) {
    char word[MAX_WORD + 1];
    start_block();
    while (read_word(source, word)) {
        if (here + LONGEST_OUTPUT > code + MAX_CODE) fail("the program is too long");
        if (!strcmp(word, "to")) {
            compile_definition(source);
        } else if (!strcmp(word, "if")) {
            gen_jump_unless(&here, NULL);
            open_construct(CONDITION);
        } else if (!strcmp(word, "times")) {
            gen_start_loop(&here);
            start_block();
            gen_next_round(&here, NULL);
            open_construct(LOOP);
        } else if (!strcmp(word, "else")) {
            compile_else();
        } else if (!strcmp(word, "end")) {
            compile_end();
        } else {
            compile_plain_word(word);
        }
    }
    if (depth) fail("an `end` is missing");
    gen_stop(&here);
    return here;
}
