/* Decoding a TBOL statement, and the verbs of comparison, arithmetic and bits. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

enum {
    TBOL_SUBSCRIPTED = 0x80,
    TBOL_WIDE = 0x81,
    TBOL_NARROW = 0x82,
    TBOL_SCREEN_FIELD = 0x83,
    TBOL_SHORT = 0xC0,
    TBOL_MAX_NESTING = 4, /* of subscripts, each of which takes some of the host's stack */
    TBOL_WORK_PER_INSTRUCTION = 2
};

static uint32_t tbol_read(tbol_run *run, int bytes) {
    uint32_t value = 0;
    while (bytes--) {
        if (run->cursor < run->memory_size) value = value << 8 | run->memory[run->cursor++];
        else tbol_stop(run, TBOL_STOP_MALFORMED);
    }
    return value;
}

static void tbol_read_literal(tbol_run *run, tbol_operand *operand, uint32_t length, bool is_wide) {
    uint32_t size = is_wide ? 2 * length : length;
    if (size > run->memory_size - run->cursor) tbol_stop(run, TBOL_STOP_MALFORMED);
    if (run->stop) return;
    operand->number = TBOL_LITERAL;
    operand->key = 0;
    operand->text.bytes = run->memory + run->cursor;
    operand->text.length = length;
    operand->text.is_wide = is_wide;
    run->cursor += size;
}

/* A screen field holds other characters in a way that only the server knows. */
static void tbol_require_printable(tbol_run *run, const tbol_text *text) {
    for (uint32_t index = 0; index < text->length; index++) {
        uint32_t character = tbol_at(text, index);
        if (character - 0x20 >= 95 && character - 0xA0 >= 96) tbol_stop(run, TBOL_STOP_CANNOT_SHOW);
    }
}

static void tbol_read_operand(tbol_run *run, tbol_operand *operand, int nesting) {
    uint32_t tag = tbol_read(run, 1);
    if (tag == TBOL_SCREEN_FIELD) {
        uint32_t address = tbol_read(run, 2), next = run->cursor, length = 0;
        for (run->cursor = address; length < TBOL_MAX_LENGTH && tbol_read(run, 1);) length++;
        if (!run->stop) run->cursor = address;
        tbol_read_literal(run, operand, length, false);
        tbol_require_printable(run, &operand->text);
        run->cursor = next;
    } else if (tag > TBOL_SUBSCRIPTED) {
        tbol_read_literal(run, operand, tag >= TBOL_SHORT ? tag - TBOL_SHORT : tbol_read(run, 2),
                          tag == TBOL_WIDE);
    } else {
        uint32_t number = tag == TBOL_SUBSCRIPTED ? tbol_read(run, 2) : tag << 8 | tbol_read(run, 1);
        if (tag == TBOL_SUBSCRIPTED) {
            if (nesting < TBOL_MAX_NESTING) tbol_read_operand(run, operand, nesting + 1);
            else tbol_stop(run, TBOL_STOP_MALFORMED);
            number = tbol_beyond(run, number, tbol_integer(&operand->text) - 1, TBOL_STOP_SUBSCRIPT);
        }
        operand->number = number;
        operand->key = tbol_key(run, number);
        operand->text = tbol_value(run, operand->key);
    }
}

static void tbol_seed(tbol_run *run) {
    for (uint32_t count = tbol_read(run, 4); count && !run->stop; count--) {
        uint32_t key = tbol_read(run, 4);
        tbol_read_operand(run, run->operands, 0);
        tbol_draft_part(run, &run->operands->text, 0, TBOL_MAX_LENGTH);
        tbol_keep(run, key);
    }
}

/* Two numbers compare by value, and anything else as text. */
static int tbol_compare(tbol_run *run) {
    tbol_operand *operand = run->operands;
    tbol_decimal numbers[2];
    bool has_register = tbol_is_numeric(operand[0].number) || tbol_is_numeric(operand[1].number),
         are_numbers = true;
    for (int index = 0; index < 2; index++) {
        tbol_text *text = &operand[index].text;
        /* Real programs spell the empty string as one NUL. */
        if (text->length == 1 && !tbol_at(text, 0)) text->length = 0;
        if (tbol_parse(text, &numbers[index]) > (has_register ? TBOL_DRESSED : TBOL_PLAIN))
            are_numbers = false;
    }
    if (are_numbers) return tbol_order(&numbers[0], &numbers[1]);
    return tbol_collate(run, &operand[0].text, &operand[1].text, TBOL_MAX_LENGTH);
}

static void tbol_calculate(tbol_run *run, tbol_verb verb) {
    const tbol_operand *operand = run->operands;
    tbol_decimal source, target, remainder;
    tbol_spelling first = tbol_parse(&operand[0].text, &source),
                  second = tbol_parse(&operand[1].text, &target);
    bool has_remainder = verb == TBOL_DIVIDE && run->count > 2;
    if (first == TBOL_TOO_LARGE || second == TBOL_TOO_LARGE) {
        tbol_report(run, TBOL_CODE_OVERFLOW);
        return;
    }
    if (verb == TBOL_DIVIDE && !source.length) {
        tbol_report(run, TBOL_CODE_DIVIDE_BY_ZERO);
        return;
    }
    tbol_report(run, first == TBOL_NOT_A_NUMBER || second == TBOL_NOT_A_NUMBER ? TBOL_CODE_NOT_A_NUMBER
                                                                               : TBOL_CODE_OK);
    if (verb == TBOL_SUBTRACT) source.is_negative = !source.is_negative;
    if (verb == TBOL_MULTIPLY) tbol_multiply(&target, &source);
    else if (verb == TBOL_DIVIDE)
        tbol_divide(&target, &source, has_remainder ? 0 : (int)TBOL_PLACES, &remainder);
    else tbol_add(&target, &source);
    if (verb >= TBOL_MULTIPLY) tbol_spend(run, (uint32_t)(2 * target.length * source.length));
    if (tbol_assign_decimal(run, operand[1].number, &target) && has_remainder)
        tbol_assign_decimal(run, operand[2].number, &remainder);
}

/* Makes an operand the two characters of its integer, high first. */
static void tbol_pack(tbol_operand *operand, uint8_t pair[2]) {
    uint32_t value = (uint32_t)tbol_integer(&operand->text);
    pair[0] = (uint8_t)(value >> 8);
    pair[1] = (uint8_t)value;
    operand->text.bytes = pair;
    operand->text.length = 2;
    operand->text.is_wide = false;
    operand->key = 0;
}

/* Assigns the draft; to an integer register, as the binary number in its first two characters. */
static void tbol_assign_raw(tbol_run *run, uint32_t number) {
    if (tbol_is_integer(number)) {
        tbol_text text = tbol_take_draft(run);
        uint32_t value = tbol_at(&text, 0);
        if (text.length > 1) value = (value & 0xFF) << 8 | (tbol_at(&text, 1) & 0xFF);
        tbol_draft_integer(run, (int32_t)(value ^ 0x8000) - 0x8000);
    }
    tbol_assign(run, number);
}

static void tbol_bits(tbol_run *run, tbol_verb verb) {
    tbol_operand *source = &run->operands[0], *target = &run->operands[1];
    uint8_t pairs[2][2];
    uint32_t any = 0;
    if (tbol_is_integer(target->number)) {
        tbol_decimal number;
        if (tbol_parse(&source->text, &number) == TBOL_PLAIN) tbol_pack(source, pairs[0]);
        tbol_pack(target, pairs[1]);
    } else if (tbol_is_integer(source->number)) {
        tbol_pack(source, pairs[0]);
    }
    for (uint32_t index = 0; index < target->text.length; index++) {
        uint32_t a = tbol_at(&source->text, index), b = tbol_at(&target->text, index);
        if (index < source->text.length)
            any |= b = verb == TBOL_OR ? a | b : verb == TBOL_XOR ? a ^ b : a & b;
        if (verb != TBOL_TEST) tbol_draft(run, b);
    }
    if (verb != TBOL_TEST) tbol_assign_raw(run, target->number);
    tbol_report(run, any ? TBOL_CODE_NOT_ZERO : TBOL_CODE_ZERO);
}

/* How many cells to leave blank before a word, so that the end of a line does not cut it. */
static uint32_t tbol_gap(const tbol_text *text, uint32_t index, uint32_t used, uint32_t columns) {
    uint32_t length = 0;
    if (!used || tbol_at(text, index - 1) != ' ') return 0;
    while (length <= columns && tbol_at(text, index + length) > ' ') length++;
    return length <= columns && used + length > columns ? columns - used : 0;
}

/* Writes the source into a screen field, and zeros after it. A field of one line has 0 columns. */
static void tbol_show(tbol_run *run) {
    const tbol_text *source = &run->operands[0].text;
    uint32_t capacity = tbol_read(run, 2), columns = tbol_read(run, 2), address = tbol_read(run, 2),
             index = 0;
    if ((int32_t)source->length > tbol_integer(&run->operands[1].text)) tbol_stop(run, TBOL_STOP_CANNOT_SHOW);
    if (address + capacity > run->memory_size) tbol_stop(run, TBOL_STOP_MALFORMED);
    tbol_require_printable(run, source);
    if (!tbol_spend(run, capacity)) return;
    run->effects->field = address;
    run->effects->field_size = capacity;
    for (uint32_t cell = 0, gap = 0; cell < capacity; cell++) {
        if (columns && !gap) gap = tbol_gap(source, index, cell % columns, columns);
        if (columns && cell && cell % columns == 0 && tbol_at(source, index) == ' ') index++;
        run->memory[address + cell] = gap ? (uint8_t)' ' : (uint8_t)tbol_at(source, index++);
        if (gap) gap--;
    }
    if (index < source->length) tbol_stop(run, TBOL_STOP_CANNOT_SHOW);
}

static int32_t tbol_perform(tbol_run *run, tbol_verb verb) {
    tbol_operand *operand = run->operands;
    if (verb <= TBOL_GREATER_OR_EQUAL) {
        int order = tbol_compare(run);
        return (verb & (order < 0 ? TBOL_LESS : order ? TBOL_GREATER : TBOL_EQUAL)) != 0;
    }
    if (verb >= TBOL_CALL && verb <= TBOL_EXIT) return tbol_frame_verb(run, verb);
    switch (verb) {
    case TBOL_ALLOW:
        tbol_allow(run, (uint32_t)tbol_integer(&operand->text));
        break;
    case TBOL_RUNNING:
        break;
    case TBOL_ASK_HOST:
        tbol_stop(run, TBOL_STOP_FOR_HOST);
        break;
    case TBOL_CHOOSE: {
        int32_t index = tbol_integer(&operand[0].text);
        return index > 0 && index <= tbol_integer(&operand[1].text) ? index : 0;
    }
    case TBOL_LOCATE:
        return (int32_t)operand->number;
    case TBOL_PEEK:
        return operand->key && operand->text.is_wide ? (int32_t)(operand->text.bytes - run->space) : 0;
    case TBOL_DIFFERS:
        return tbol_collate(run, &operand[0].text, &operand[1].text, TBOL_MAX_LENGTH) != 0;
    case TBOL_SHOW:
        tbol_show(run);
        break;
    case TBOL_MOVE:
        tbol_draft_part(run, &operand->text, 0, TBOL_MAX_LENGTH);
        tbol_assign(run, operand[1].number);
        break;
    case TBOL_MOVE_RAW: {
        uint8_t pair[2];
        if (tbol_is_integer(operand->number) && !tbol_is_decimal(operand[1].number)) tbol_pack(operand, pair);
        tbol_draft_part(run, &operand->text, 0, TBOL_MAX_LENGTH);
        tbol_assign_raw(run, operand[1].number);
        break;
    }
    default:
        if (verb < TBOL_ADD) tbol_block_verb(run, verb);
        else if (verb < TBOL_AND) tbol_calculate(run, verb);
        else if (verb < TBOL_JOIN) tbol_bits(run, verb);
        else tbol_string_verb(run, verb);
    }
    return 1;
}

static int32_t tbol_decode_and_perform(tbol_run *run, uint32_t verb) {
    run->count = tbol_read(run, 1);
    if (verb > TBOL_FORMAT || run->count > TBOL_MAX_OPERANDS) tbol_stop(run, TBOL_STOP_MALFORMED);
    for (uint32_t index = 0; index < run->count && !run->stop; index++) {
        tbol_read_operand(run, &run->operands[index], 0);
        tbol_spend(run, run->operands[index].text.length / 8);
    }
    return run->stop ? 0 : tbol_perform(run, (tbol_verb)verb);
}

int32_t tbol_execute(uint8_t *memory, uint32_t size, uint32_t workspace, uint32_t statement,
                     tbol_effects *effects) {
    tbol_run run;
    int32_t answer = 1;
    run.memory = memory;
    run.memory_size = size;
    run.cursor = statement;
    run.drafted = run.work = 0;
    run.stop = TBOL_NOT_STOPPED;
    for (int index = 0; index <= TBOL_MAX_OPERANDS; index++) {
        run.operands[index].text.length = run.operands[index].key = 0;
        run.operands[index].number = TBOL_LITERAL;
    }
    run.effects = effects;
    effects->work = effects->workspace_size = effects->field = effects->field_size = 0;
    uint32_t verb = tbol_read(&run, 1);
    if (!tbol_attach(&run, workspace, verb == TBOL_OPEN ? tbol_read(&run, 4) : 0)) return 0;
    if (verb != TBOL_ALLOW && tbol_has_stopped(&run)) return 0;
    if (verb == TBOL_OPEN) tbol_seed(&run);
    else answer = tbol_decode_and_perform(&run, verb);
    tbol_detach(&run, statement);
    effects->work = run.work / TBOL_WORK_PER_INSTRUCTION;
    effects->workspace_size = run.size;
    return run.stop ? 0 : answer;
}

#endif
