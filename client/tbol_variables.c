/* From a variable's number to its value, and back through the type of a register. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

/* The run time's own counters are one character each. */
uint32_t tbol_get_count(tbol_run *run, uint32_t key) {
    tbol_text text = tbol_get(run, key);
    return tbol_at(&text, 0);
}

void tbol_keep_count(tbol_run *run, uint32_t key, uint32_t count) {
    if (count) tbol_draft(run, count);
    tbol_keep(run, key);
}

uint32_t tbol_key(tbol_run *run, uint32_t number) {
    if (number < TBOL_INTEGERS) return TBOL_FRAME_KEYS + 16 * tbol_get_count(run, TBOL_DEPTH) + number;
    if (number >= TBOL_LITERAL) tbol_stop(run, TBOL_STOP_MALFORMED);
    if (number < TBOL_EXTERNALS || number >= TBOL_GLOBALS) return number;
    uint32_t partition = tbol_get_count(run, TBOL_PARTITION);
    if (!partition) tbol_stop(run, TBOL_STOP_NO_PARTITION);
    return TBOL_PARTITION_KEYS + 256 * partition + number - TBOL_EXTERNALS;
}

/* The variable that far past another, which must be of the same kind. */
uint32_t tbol_beyond(tbol_run *run, uint32_t number, int32_t distance, tbol_reason otherwise) {
    static const uint16_t ends[] = {TBOL_INTEGERS,  TBOL_DECIMALS, TBOL_DEPTH,  TBOL_FIELDS,
                                    TBOL_EXTERNALS, TBOL_GLOBALS,  TBOL_LITERAL};
    int kind = 0;
    while (ends[kind] <= number && ends[kind] < TBOL_LITERAL) kind++;
    if (distance >= 0 && number + (uint32_t)distance < ends[kind]) return number + (uint32_t)distance;
    tbol_stop(run, otherwise);
    return number;
}

tbol_text tbol_value(tbol_run *run, uint32_t key) {
    tbol_text text = tbol_get(run, key), zero = {(const uint8_t *)"0", 1, false};
    return !text.length && tbol_is_numeric(key) ? zero : text;
}

void tbol_draft_integer(tbol_run *run, int32_t value) {
    int32_t power = 1;
    if (value < 0) tbol_draft(run, '-');
    if (value < 0) value = -value;
    while (power <= value / 10) power *= 10;
    for (; power; power /= 10) tbol_draft(run, (uint32_t)('0' + value / power % 10));
}

void tbol_report(tbol_run *run, int32_t code) {
    tbol_draft_integer(run, code);
    tbol_keep(run, TBOL_GLOBALS);
}

/* A value that the variable cannot hold leaves it as it was, and is reported. */
bool tbol_assign_decimal(tbol_run *run, uint32_t number, tbol_decimal *value) {
    uint8_t numeral[TBOL_NUMERAL];
    tbol_text text = {numeral, 0, false};
    int places = tbol_is_integer(number) ? 0 : TBOL_PLACES;
    if (value->places > places) tbol_rescale(value, places);
    bool fits = value->length - value->places <= TBOL_WHOLE_DIGITS;
    if (fits) text.length = tbol_spell(value, -1, numeral);
    if (fits && !places && value->length > 4) fits = (uint32_t)(tbol_integer(&text) + 32768) <= 0xFFFF;
    if (!fits) {
        tbol_report(run, value->is_negative ? TBOL_CODE_UNDERFLOW : TBOL_CODE_OVERFLOW);
        return false;
    }
    uint32_t key = tbol_key(run, number);
    tbol_draft_part(run, &text, 0, text.length);
    tbol_keep(run, key);
    return true;
}

/* Gives the draft to a variable. A numeric register takes the number that it spells. */
void tbol_assign(tbol_run *run, uint32_t number) {
    if (tbol_is_numeric(number)) {
        tbol_decimal value;
        tbol_text text = tbol_take_draft(run);
        if (tbol_parse(&text, &value) != TBOL_TOO_LARGE) tbol_assign_decimal(run, number, &value);
        else tbol_report(run, value.is_negative ? TBOL_CODE_UNDERFLOW : TBOL_CODE_OVERFLOW);
    } else {
        tbol_keep(run, tbol_key(run, number));
    }
}

/* The order of two texts by at most their first `length` characters; a prefix comes first. */
int tbol_collate(tbol_run *run, const tbol_text *a, const tbol_text *b, uint32_t length) {
    uint32_t index = 0;
    while (index < length && index < a->length && index < b->length && tbol_at(a, index) == tbol_at(b, index))
        index++;
    tbol_spend(run, index);
    if (index == length) return 0;
    if (index == a->length || index == b->length) return (int)a->length - (int)b->length;
    return (int)tbol_at(a, index) - (int)tbol_at(b, index);
}

#endif
