/* Turns byte code into a block of cells, and covers those with the fewest superinstructions. */
#include "machine.h"

#if TP_FAST
#include "fast.h"

/* One more than the form of each opcode that the fast interpreter has as it stands. */
static const uint8_t plain_forms[TP_OPCODE_COUNT] = {
#define SHAPE(name, pops, pushes, immediate, attributes) [TP_OPCODE_##name] = TP_FORM_##name + 1,
#include "threaded-shapes.i"
#undef SHAPE
};

typedef struct decoder {
    tp_machine *m;
    tp_cell *start, *end;
    uint32_t address, depth, spent; /* at the next instruction */
    int has_constant;               /* the last cell is a constant, loaded by the last instruction */
    uint32_t call_count, return_addresses[TP_LONGEST_BLOCK / 2];
} decoder;

static tp_cell *emit(decoder *d, enum tp_form form, uint32_t operand) {
    tp_cell *cell = d->end++;
    cell->form = (uint8_t)form;
    cell->with.operands[0] = (int32_t)operand;
    cell->address = d->address;
    cell->spent = (uint8_t)d->spent;
    cell->depth = (uint8_t)d->depth;
    return cell;
}

/* Until it is linked, a branch holds its target's address. */
static void make_branch(const decoder *d, tp_cell *cell, enum tp_form form, uint32_t target) {
    cell->form = (uint8_t)form;
    cell->with.operands[0] = (int32_t)target;
    cell->small.cost = (uint8_t)d->spent;
    cell->depth = (uint8_t)d->depth;
}

static int is_branch(const tp_cell *cell) {
    return cell->form >= TP_FORM_branch && cell->form <= TP_FORM_if_greater;
}

/* Writes to the bytes of a decoded instruction must be noticed. */
static void guard(tp_machine *m, uint32_t start, uint32_t end) {
    if (!m->decoded.end || start < m->decoded.start) m->decoded.start = start;
    if (end > m->decoded.end) m->decoded.end = end;
    m->decoded.first_unsafe = m->decoded.start - (TP_WORD(m) - 1);
    m->decoded.unsafe_count = m->decoded.end - m->decoded.first_unsafe;
}

typedef enum { NOT_FOLDED, GOES_ON, JUMPED, ENDED } progress;

/* A taken branch costs more than one that is not, so the block follows a jump backward. */
static void fold_condition(decoder *d, tp_cell *cell, uint32_t opcode, uint32_t target) {
    static const enum tp_form forms[][2] = {{TP_FORM_if_equal, TP_FORM_if_unequal},
                                            {TP_FORM_if_unequal, TP_FORM_if_equal},
                                            {TP_FORM_if_less, TP_FORM_if_at_least},
                                            {TP_FORM_if_at_most, TP_FORM_if_greater}};
    int is_followed = target < d->address && d->spent < TP_LONG_BLOCK;
    make_branch(d, cell, forms[opcode - TP_OPCODE_je][is_followed], is_followed ? d->address : target);
    if (is_followed) d->address = target;
}

static int is_same_variable(const tp_cell *one, const tp_cell *other) {
    return one->with.operands[0] == other->with.operands[0] &&
           one->with.operands[1] == other->with.operands[1];
}

/* Programs often read a variable that they have just written, which needs no second look at memory. */
static void join_get(decoder *d, tp_cell *get) {
    tp_cell *before = get > d->start ? get - 1 : get;
    if ((before->form == TP_FORM_set || before->form == TP_FORM_count) && is_same_variable(before, get)) {
        before->form = before->form == TP_FORM_set ? TP_FORM_set_and_get : TP_FORM_count_and_get;
        d->end--;
    }
}

static void join_set(decoder *d, tp_cell *set) {
    if (set - d->start >= 2 && set[-2].form == TP_FORM_get && set[-1].form == TP_FORM_plus &&
        is_same_variable(set - 2, set)) {
        int32_t stride = set[-1].with.operands[0];
        if (stride < INT8_MIN || stride > INT8_MAX) return;
        set[-2].form = TP_FORM_count;
        set[-2].small.stride = (int8_t)stride;
        d->end -= 2;
    }
}

/* Joins the instruction that the decoder has just passed to the constant before it. */
static progress fold(decoder *d, uint32_t opcode) {
    tp_cell *cell = d->end - 1;
    uint32_t constant = (uint32_t)cell->with.operands[0];
    uint32_t target = tp_unsigned(d->m, (tp_int)(d->address - 1 + constant));
    switch (opcode) {
    case TP_OPCODE_loada:
    case TP_OPCODE_loadr:
        cell->form = TP_FORM_get;
        cell->with.operands[1] = -(opcode == TP_OPCODE_loadr);
        join_get(d, cell);
        return GOES_ON;
    case TP_OPCODE_storea:
    case TP_OPCODE_storer:
        cell->form = TP_FORM_set;
        cell->with.operands[1] = -(opcode == TP_OPCODE_storer);
        join_set(d, cell);
        return GOES_ON;
    case TP_OPCODE_add:
    case TP_OPCODE_sub:
        cell->form = TP_FORM_plus;
        cell->with.operands[0] = (int32_t)(opcode == TP_OPCODE_add ? constant : 0 - constant);
        return GOES_ON;
    case TP_OPCODE_addsp:
        cell->form = TP_FORM_reserve;
        cell->with.operands[0] = (int32_t)(constant * TP_WORD(d->m));
        return GOES_ON;
    }
    if (target >= d->m->memory_size) return NOT_FOLDED;
    switch (opcode) {
    case TP_OPCODE_je:
    case TP_OPCODE_jne:
    case TP_OPCODE_jl:
    case TP_OPCODE_jle:
        fold_condition(d, cell, opcode, target);
        return GOES_ON;
    case TP_OPCODE_call:
        cell->form = TP_FORM_enter;
        d->return_addresses[d->call_count++] = tp_unsigned(d->m, (tp_int)d->address);
        cell->with.operands[0] = (int32_t)d->return_addresses[d->call_count - 1];
        d->address = target;
        return JUMPED;
    case TP_OPCODE_jmp:
        d->end--;
        d->address = target;
        return JUMPED;
    }
    return NOT_FOLDED;
}

/* Gives a cell the form of one instruction alone. It stays a `delegate` if there is none. */
static void translate(const tp_machine *m, const tp_fetched *fetched, tp_cell *cell) {
    uint32_t opcode = fetched->opcode;
    if (opcode >= TP_OPCODE_loadc_0 && opcode <= TP_OPCODE_loadcu3) {
        static const int32_t implied[] = {0, 1, -1};
        cell->form = TP_FORM_constant;
        cell->with.operands[0] =
            fetched->shape->immediate ? (int32_t)fetched->immediate : implied[opcode - TP_OPCODE_loadc_0];
    } else if (opcode == TP_OPCODE_inc || opcode == TP_OPCODE_dec) {
        cell->form = TP_FORM_plus;
        cell->with.operands[0] = opcode == TP_OPCODE_inc ? 1 : -1;
    } else if (opcode == TP_OPCODE_incsp || opcode == TP_OPCODE_decsp) {
        cell->form = TP_FORM_reserve;
        cell->with.operands[0] = (opcode == TP_OPCODE_incsp ? 1 : -1) * (int32_t)TP_WORD(m);
    } else if (plain_forms[opcode]) {
        cell->form = plain_forms[opcode] - 1;
    }
}

/* Goes on after the call that this block has made, if the `ret` turns out to lead there. */
static progress follow_return(decoder *d, tp_cell *cell) {
    if (!d->call_count || d->return_addresses[--d->call_count] >= d->m->memory_size) return ENDED;
    d->address = d->return_addresses[d->call_count];
    cell->form = TP_FORM_come_back;
    cell->with.operands[0] = (int32_t)d->address;
    return JUMPED;
}

static progress decode_instruction(decoder *d) {
    tp_fetched next;
    tp_cell *cell = emit(d, TP_FORM_delegate, 0);
    int had_constant = d->has_constant;
    if (tp_fetch(d->m, d->address, d->depth, &next) != TP_OK || next.next > d->m->stack_start) return ENDED;
    translate(d->m, &next, cell);
    if (cell->form == TP_FORM_delegate) return ENDED;

    guard(d->m, d->address, next.next);
    d->address = next.next;
    d->depth = cell->depth = (uint8_t)(d->depth - next.shape->pops + next.shape->pushes);
    d->spent++;
    d->has_constant = cell->form == TP_FORM_constant;
    if (had_constant) {
        progress folded;
        d->end--;
        if ((folded = fold(d, next.opcode)) != NOT_FOLDED) return folded;
        d->end++;
    }
    if (cell->form == TP_FORM_ret) return follow_return(d, cell);
    return cell->form == TP_FORM_jmp || cell->form == TP_FORM_call ? ENDED : GOES_ON;
}

/* Works back from the end, so that each cell starts the shortest way through the rest. */
static void choose_handlers(const tp_node *nodes, tp_cell *cells, uint32_t count) {
    uint8_t dispatches[TP_LONGEST_BLOCK + 2];
    dispatches[count] = 0;
    for (uint32_t start = count; start-- > 0;) {
        const tp_node *node = nodes + cells[start].form;
        uint32_t fewest = UINT32_MAX;
        for (uint32_t end = start + 1; node; end++) {
            const tp_node *child = nodes + node->first_child, *no_child = child + node->child_count;
            if (node->handler && dispatches[end] <= fewest) {
                fewest = dispatches[end];
                cells[start].handler = node->handler;
            }
            if (end == count) break;
            while (child != no_child && child->form != cells[end].form) child++;
            node = child != no_child ? child : NULL;
        }
        dispatches[start] = (uint8_t)(fewest + 1);
    }
}

static void add_stand_in(decoder *d, tp_cell *branch) {
    tp_cell *stand_in = emit(d, TP_FORM_unlinked, (uint32_t)(branch - d->m->decoded.cache->cells));
    stand_in->handler = tp_nodes(d->m)[TP_FORM_unlinked].handler;
    stand_in->address = (uint32_t)branch->with.operands[0];
    stand_in->spent = 0;
    branch->with.target = stand_in;
}

uint32_t tp_decode_block(tp_machine *m, tp_cell *cells) {
    decoder d;
    progress last;
    d.m = m;
    d.start = d.end = cells;
    d.address = m->cpu.ip;
    d.depth = m->cpu.register_count;
    d.spent = d.call_count = 0;
    d.has_constant = 0;
    do last = decode_instruction(&d);
    while (last != ENDED && d.spent < (last == JUMPED ? TP_LONG_BLOCK : TP_LONGEST_BLOCK));
    if (last != ENDED) make_branch(&d, emit(&d, TP_FORM_branch, 0), TP_FORM_branch, d.address);

    uint32_t count = (uint32_t)(d.end - cells);
    choose_handlers(tp_nodes(m), cells, count);
    for (uint32_t index = 0; index < count; index++) {
        if (is_branch(cells + index)) add_stand_in(&d, cells + index);
    }
    return (uint32_t)(d.end - cells);
}

#endif
