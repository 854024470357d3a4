/* The verbs that search, cut and build strings. Positions count from 1. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

/* The first position, of those `stride` apart, at which the pattern stands; or 0. */
static int32_t tbol_search(tbol_run *run, const tbol_text *text, const tbol_text *pattern, int32_t start,
                           int32_t stride) {
    if (!pattern->length || start < 1 || stride < 1) return 0;
    for (uint32_t at = (uint32_t)start - 1; at + pattern->length <= text->length; at += (uint32_t)stride) {
        uint32_t same = 0;
        while (same < pattern->length && tbol_at(text, at + same) == tbol_at(pattern, same)) same++;
        if (same == pattern->length) return (int32_t)at + 1;
        if (!tbol_spend(run, same + 1)) break;
    }
    return 0;
}

static void tbol_pad(tbol_run *run, uint32_t character, uint32_t count) {
    while (count-- && !run->stop) tbol_draft(run, character);
}

static uint32_t tbol_read_width(const tbol_text *mask, uint32_t *index) {
    uint32_t width = 0;
    for (; tbol_at(mask, *index) - '0' <= 9u; ++*index)
        if (width <= TBOL_MAX_LENGTH) width = 10 * width + tbol_at(mask, *index) - '0';
    return width;
}

/* Drafts a source by the specification %[-][0][least][.most]kind that follows `index`, and gives
 * the index of its end; or 0 if there is none. */
static uint32_t tbol_edit_one(tbol_run *run, const tbol_text *mask, uint32_t index, const tbol_text *source) {
    bool is_left = tbol_at(mask, ++index) == '-';
    if (is_left) index++;
    bool has_zeros = tbol_at(mask, index) == '0' && !is_left;
    uint32_t least = tbol_read_width(mask, &index), most = TBOL_MAX_LENGTH, start = 0;
    bool has_most = tbol_at(mask, index) == '.';
    if (has_most) {
        index++;
        most = tbol_read_width(mask, &index);
    }
    uint32_t kind = tbol_at(mask, index) | 0x20;
    uint8_t numeral[TBOL_NUMERAL];
    tbol_text spelt = {numeral, 0, false};
    if (kind == 'd' || kind == 'f') {
        tbol_decimal number;
        int places = kind == 'd' ? 0 : -1;
        /* As a width this could not be meant, so it counts places, as in %.2f and %8.2f. */
        if (kind == 'f' && has_most && (!least || most < least)) {
            places = most < TBOL_PLACES ? (int)most : (int)TBOL_PLACES;
            most = TBOL_MAX_LENGTH;
        }
        tbol_parse(source, &number);
        tbol_rescale(&number, places < 0 ? (int)TBOL_PLACES : places);
        spelt.length = tbol_spell(&number, places, numeral);
        source = &spelt;
        if (has_zeros && number.is_negative && most) tbol_draft(run, numeral[start++]);
    } else if (kind == 'c') {
        most = 1;
    } else if (kind != 's') {
        return 0;
    }
    uint32_t length = source->length < most ? source->length : most,
             gap = least > length ? least - length : 0;
    if (!is_left) tbol_pad(run, has_zeros ? '0' : ' ', gap);
    tbol_draft_part(run, source, start, length - start);
    if (is_left) tbol_pad(run, ' ', gap);
    return index;
}

static void tbol_edit(tbol_run *run) {
    const tbol_text *mask = &run->operands[1].text;
    uint32_t next = 2, end;
    for (uint32_t index = 0; index < mask->length && !run->stop; index++) {
        bool is_mark = tbol_at(mask, index) == '%';
        if (is_mark && tbol_at(mask, index + 1) == '%') {
            tbol_draft(run, tbol_at(mask, index++));
        } else if (is_mark && next < run->count &&
                   (end = tbol_edit_one(run, mask, index, &run->operands[next].text))) {
            index = end;
            next++;
        } else {
            tbol_draft(run, tbol_at(mask, index));
        }
    }
}

/* A map has three characters for each field: its variable, its fixed length, and the length of
 * the binary length that comes before it in the source. */
static void tbol_format(tbol_run *run) {
    tbol_operand *operand = run->operands;
    const tbol_text *source = &operand[0].text, *map = &operand[1].text;
    uint32_t at = 0;
    /* Work on copies, since the source and the map may be among the fields. */
    for (uint32_t index = 0; index < 2; index++) {
        tbol_draft_part(run, &operand[index].text, 0, TBOL_MAX_LENGTH);
        tbol_keep(run, operand[index].key = TBOL_SPARE + index);
        operand[index].text = tbol_get(run, operand[index].key);
    }
    for (uint32_t entry = 0; entry + 3 <= map->length && !run->stop; entry += 3) {
        uint32_t fixed = tbol_at(map, entry + 1), embedded = tbol_at(map, entry + 2), length = fixed;
        if (embedded) length = tbol_at(source, at++);
        if (embedded > 1) length = (length & 0xFF) << 8 | (tbol_at(source, at++) & 0xFF);
        tbol_draft_part(run, source, at, fixed && fixed < length ? fixed : length);
        if (embedded && fixed > run->drafted) tbol_pad(run, ' ', fixed - run->drafted);
        tbol_assign(run, tbol_at(map, entry));
        at += length;
    }
    tbol_report(run, at > source->length || map->length % 3 ? TBOL_CODE_BAD_LENGTH : TBOL_CODE_OK);
    if (run->count > 2) {
        tbol_draft_part(run, source, at, TBOL_MAX_LENGTH);
        tbol_assign(run, operand[2].number);
    }
    tbol_keep(run, TBOL_SPARE);
    tbol_keep(run, TBOL_SPARE + 1);
}

void tbol_string_verb(tbol_run *run, tbol_verb verb) {
    const tbol_operand *operand = run->operands, *target = operand;
    const tbol_text *first = &operand[0].text, *second = &operand[1].text;
    switch (verb) {
    case TBOL_JOIN:
        for (uint32_t index = 1; index < run->count; index++)
            tbol_draft_part(run, &operand[index].text, 0, TBOL_MAX_LENGTH);
        break;
    case TBOL_SUBSTR: {
        int32_t start = tbol_integer(&operand[2].text), length = tbol_integer(&operand[3].text);
        if (length < 1 || start < 1 || (uint32_t)start > first->length) return;
        tbol_draft_part(run, first, (uint32_t)start - 1, (uint32_t)length);
        target += 1;
        break;
    }
    case TBOL_INSTR:
        tbol_draft_integer(run, tbol_search(run, first, second, 1, 1));
        target += 2;
        break;
    case TBOL_LOOKUP:
        tbol_draft_integer(run, tbol_search(run, second, first, tbol_integer(&operand[3].text),
                                            tbol_integer(&operand[2].text)));
        target += 4;
        break;
    case TBOL_LENGTH:
        tbol_draft_integer(run, (int32_t)first->length);
        target += 1;
        break;
    case TBOL_UPPERCASE:
        for (uint32_t index = 0; index < first->length; index++) {
            uint32_t character = tbol_at(first, index);
            tbol_draft(run, character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
        }
        break;
    case TBOL_FILL:
        for (int32_t length = tbol_integer(&operand[2].text);
             second->length && (int32_t)run->drafted < length && !run->stop;)
            tbol_draft_part(run, second, 0, (uint32_t)length - run->drafted);
        break;
    case TBOL_EDIT:
        tbol_edit(run);
        break;
    case TBOL_MAP:
        tbol_draft_part(run, first, 0, TBOL_MAX_LENGTH);
        tbol_draft(run, operand[1].number);
        tbol_draft(run, (uint32_t)tbol_integer(&operand[2].text));
        tbol_draft(run, (uint32_t)tbol_integer(&operand[3].text));
        break;
    default:
        tbol_format(run);
        return;
    }
    tbol_assign(run, target->number);
}

#endif
