/* The verbs that move whole variables: frames, the stack, saved blocks and sorting. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

enum {
    TBOL_MAX_DEPTH = 2000, /* deeper than this, a recursion has no end */
    TBOL_MAX_PUSHED = 4096,
    TBOL_MAX_SAVED = 256,
    TBOL_SITE = 9, /* in a frame, after the parameters: where to go back to */
    TBOL_IS_PROGRAM = 10
};

static uint32_t tbol_frame(uint32_t depth) { return TBOL_FRAME_KEYS + 16 * depth; }

static void tbol_pass(tbol_run *run, uint32_t first_operand, uint32_t frame) {
    uint32_t count = 0;
    for (uint32_t index = first_operand; index < run->count && count < 8; index++) {
        tbol_draft_part(run, &run->operands[index].text, 0, TBOL_MAX_LENGTH);
        tbol_keep(run, frame + ++count);
    }
    tbol_draft_integer(run, (int32_t)count);
    tbol_keep(run, frame);
}

static void tbol_erase(tbol_run *run, uint32_t key, uint32_t count) {
    while (count-- && !run->stop) tbol_keep(run, key++);
}

int32_t tbol_frame_verb(tbol_run *run, tbol_verb verb) {
    uint32_t depth = tbol_get_count(run, TBOL_DEPTH), above = tbol_frame(depth + 1);
    int32_t answer = 1;
    if (verb == TBOL_CALL || verb == TBOL_LINK) {
        if (++depth > TBOL_MAX_DEPTH) tbol_stop(run, TBOL_STOP_TOO_DEEP);
        tbol_pass(run, 1, above);
        tbol_keep_count(run, above + TBOL_SITE, (uint32_t)tbol_integer(&run->operands[0].text));
        tbol_keep_count(run, above + TBOL_IS_PROGRAM, verb == TBOL_LINK);
    } else {
        /* The arguments may be parameters of the frames that are about to go. */
        if (verb == TBOL_TRANSFER) tbol_pass(run, 0, above);
        while (verb != TBOL_RETURN && depth && !tbol_get_count(run, tbol_frame(depth) + TBOL_IS_PROGRAM))
            tbol_erase(run, tbol_frame(depth--), TBOL_IS_PROGRAM + 1);
        if (verb == TBOL_TRANSFER) {
            for (uint32_t index = 0; index < TBOL_SITE; index++)
                tbol_copy(run, above + index, tbol_frame(depth) + index);
            tbol_erase(run, above, TBOL_SITE);
        } else {
            answer = (int32_t)tbol_get_count(run, tbol_frame(depth) + TBOL_SITE);
            tbol_erase(run, tbol_frame(depth), TBOL_IS_PROGRAM + 1);
            if (depth) depth--;
        }
    }
    tbol_keep_count(run, TBOL_DEPTH, depth);
    return answer;
}

/* How many variables there are from one operand to the next. */
static uint32_t tbol_span(tbol_run *run, const tbol_operand *first) {
    int32_t distance = (int32_t)first[1].number - (int32_t)first->number;
    tbol_beyond(run, first->number, distance, TBOL_STOP_RANGE);
    return run->stop ? 0 : (uint32_t)distance + 1;
}

static void tbol_copy_to_variables(tbol_run *run, uint32_t from_key, uint32_t count, uint32_t number) {
    if (count) tbol_beyond(run, number, (int32_t)count - 1, TBOL_STOP_RANGE);
    for (uint32_t index = 0; index < count && !run->stop; index++) {
        tbol_draft_key(run, from_key + index);
        tbol_assign(run, number + index);
    }
}

/* The key of the block of that name; if there is none, that of a free one, or 0. */
static uint32_t tbol_saved_block(tbol_run *run, const tbol_text *name) {
    uint32_t spare = 0;
    for (uint32_t index = 0; index < TBOL_MAX_SAVED; index++) {
        uint32_t block = TBOL_SAVED_KEYS + (index << 16);
        tbol_text known = tbol_get(run, block);
        if (!tbol_get_count(run, block + 1)) spare = spare ? spare : block;
        else if (!tbol_collate(run, &known, name, TBOL_MAX_LENGTH)) return block;
    }
    return spare;
}

static int32_t tbol_saved_verb(tbol_run *run, tbol_verb verb) {
    const tbol_operand *name = &run->operands[0], *first = &run->operands[1];
    uint32_t block = tbol_saved_block(run, &name->text), count = block ? tbol_get_count(run, block + 1) : 0;
    if (verb != TBOL_SAVE && !count) return TBOL_CODE_NOT_FOUND;
    if (!block) return TBOL_CODE_STACK_FULL;
    if (verb == TBOL_RESTORE) tbol_copy_to_variables(run, block + 2, count, first->number);
    else tbol_erase(run, block, count + 2);
    if (verb == TBOL_SAVE) {
        count = tbol_span(run, first);
        tbol_draft_part(run, &name->text, 0, TBOL_MAX_LENGTH);
        tbol_keep(run, block);
        tbol_keep_count(run, block + 1, count);
        for (uint32_t index = 0; index < count; index++)
            tbol_copy(run, first->key + index, block + 2 + index);
    }
    return TBOL_CODE_OK;
}

/* A merge sort, so that records with equal keys keep their order. */
static void tbol_sort(tbol_run *run, uint32_t first, uint32_t count, uint32_t key_length) {
    for (uint32_t width = 1; width < count && !run->stop; width *= 2) {
        for (uint32_t start = 0; start < count; start += 2 * width) {
            uint32_t middle = start + width < count ? start + width : count;
            uint32_t end = middle + width < count ? middle + width : count;
            for (uint32_t left = start, right = middle, index = start; index < end; index++) {
                tbol_text a = tbol_get(run, first + left), b = tbol_get(run, first + right);
                bool is_left = right == end || (left < middle && tbol_collate(run, &a, &b, key_length) <= 0);
                tbol_copy(run, first + (is_left ? left++ : right++), TBOL_SORT_KEYS + index);
            }
        }
        for (uint32_t index = 0; index < count; index++) {
            tbol_copy(run, TBOL_SORT_KEYS + index, first + index);
            tbol_keep(run, TBOL_SORT_KEYS + index);
        }
    }
}

static void tbol_stack_verb(tbol_run *run, tbol_verb verb) {
    const tbol_operand *operand = &run->operands[0];
    uint32_t pushed = tbol_get_count(run, TBOL_PUSHED);
    if (verb == TBOL_PUSH ? pushed >= TBOL_MAX_PUSHED : !pushed) {
        tbol_report(run, verb == TBOL_PUSH ? TBOL_CODE_STACK_FULL : TBOL_CODE_STACK_EMPTY);
        return;
    }
    /* The order lets a program keep the return code itself on the stack. */
    if (verb == TBOL_PUSH) {
        tbol_draft_part(run, &operand->text, 0, TBOL_MAX_LENGTH);
        tbol_keep(run, TBOL_STACK_KEYS + pushed++);
        tbol_report(run, TBOL_CODE_OK);
    } else {
        tbol_report(run, TBOL_CODE_OK);
        tbol_copy_to_variables(run, TBOL_STACK_KEYS + --pushed, 1, operand->number);
        tbol_keep(run, TBOL_STACK_KEYS + pushed);
    }
    tbol_keep_count(run, TBOL_PUSHED, pushed);
}

void tbol_block_verb(tbol_run *run, tbol_verb verb) {
    const tbol_operand *operand = run->operands;
    switch (verb) {
    case TBOL_MOVE_RANGE:
        tbol_copy_to_variables(run, operand->key, tbol_span(run, operand), operand[2].number);
        break;
    case TBOL_SWAP:
        tbol_copy(run, operand[0].key, TBOL_SPARE);
        tbol_copy_to_variables(run, operand[1].key, 1, operand[0].number);
        tbol_copy_to_variables(run, TBOL_SPARE, 1, operand[1].number);
        tbol_erase(run, TBOL_SPARE, 1);
        break;
    case TBOL_CLEAR:
        tbol_erase(run, operand->key, tbol_span(run, operand));
        break;
    case TBOL_PUSH:
    case TBOL_POP:
        tbol_stack_verb(run, verb);
        break;
    case TBOL_SORT: {
        int32_t key_length = tbol_integer(&operand[2].text);
        if (key_length > 0) tbol_sort(run, operand->key, tbol_span(run, operand), (uint32_t)key_length);
        tbol_report(run, key_length > 0 ? TBOL_CODE_OK : TBOL_CODE_BAD_LENGTH);
        break;
    }
    default:
        tbol_report(run, tbol_saved_verb(run, verb));
    }
}

#endif
