/* The workspace: a hash table of strings in the machine's memory.
 *
 * A new value goes on top and the old one is marked dead; when the room runs out, the living slide
 * down. A packet may have written anything here, so every offset is checked as it is read, and a
 * chain must lead downwards, which makes it end. */

#include "tinypane.h"

#if TP_LIBRARY_TBOL

#include "tbol_runtime.h"

enum {
    TBOL_SIZE_AT = 0,
    TBOL_TOP_AT = 4,
    TBOL_STEPS_AT = 8,
    TBOL_STOP_AT = 12,
    TBOL_STATEMENT_AT = 16,
    TBOL_BUCKETS_AT = 20,
    TBOL_KEY_AT = 4,
    TBOL_LENGTH_AT = 8,
    TBOL_BLOCK_HEAD = 10,
    TBOL_BYTES_PER_BUCKET = 128,
    TBOL_LEAST_SIZE = 64,
    TBOL_WORK_PER_STEP = 64 /* characters that take as long to handle as a statement */
};

/* Enough to sort every global; it keeps one statement from holding its host for long. */
#define TBOL_MAX_WORK 0x4000000u

static uint32_t tbol_word(const tbol_run *run, uint32_t at) {
    const uint8_t *bytes = run->space + at;
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void tbol_set_word(tbol_run *run, uint32_t at, uint32_t value) {
    for (int index = 3; index >= 0; index--, value >>= 8) run->space[at + (uint32_t)index] = (uint8_t)value;
}

static uint32_t tbol_bottom(const tbol_run *run) { return TBOL_BUCKETS_AT + 4 * run->buckets; }

static uint32_t tbol_bucket(const tbol_run *run, uint32_t key) {
    return TBOL_BUCKETS_AT + 4 * ((key + (key >> 16) * 2531) & (run->buckets - 1));
}

static void tbol_empty_buckets(tbol_run *run) {
    for (uint32_t at = TBOL_BUCKETS_AT; at < tbol_bottom(run); at++) run->space[at] = 0;
    tbol_spend(run, run->buckets);
}

void tbol_stop(tbol_run *run, tbol_reason reason) {
    if (!run->stop) run->stop = reason;
}

/* Tells whether the statement may go on. */
bool tbol_spend(tbol_run *run, uint32_t work) {
    if (work > TBOL_MAX_WORK - run->work) tbol_stop(run, TBOL_STOP_NO_STEPS);
    else run->work += work;
    return !run->stop;
}

/* Finds the workspace, or makes an empty one if given a size. Tells whether it is sound. */
bool tbol_attach(tbol_run *run, uint32_t workspace, uint32_t new_size) {
    if (workspace > run->memory_size || run->memory_size - workspace < TBOL_LEAST_SIZE) return false;
    run->space = run->memory + workspace;
    run->size = new_size ? new_size : tbol_word(run, TBOL_SIZE_AT);
    if (run->size < TBOL_LEAST_SIZE || run->size > run->memory_size - workspace) return false;
    for (run->buckets = 4; run->buckets < run->size / TBOL_BYTES_PER_BUCKET;) run->buckets *= 2;
    if (new_size) {
        tbol_set_word(run, TBOL_SIZE_AT, new_size);
        tbol_set_word(run, TBOL_TOP_AT, tbol_bottom(run));
        tbol_allow(run, TBOL_MAX_WORK);
        tbol_empty_buckets(run);
    }
    run->top = tbol_word(run, TBOL_TOP_AT);
    return run->top >= tbol_bottom(run) && run->top <= run->size;
}

bool tbol_has_stopped(const tbol_run *run) { return tbol_word(run, TBOL_STOP_AT) != 0; }

void tbol_allow(tbol_run *run, uint32_t steps) {
    tbol_set_word(run, TBOL_STEPS_AT, steps);
    tbol_set_word(run, TBOL_STOP_AT, TBOL_NOT_STOPPED);
}

void tbol_detach(tbol_run *run, uint32_t statement) {
    uint32_t steps = tbol_word(run, TBOL_STEPS_AT), cost = 1 + run->work / TBOL_WORK_PER_STEP;
    if (cost > steps) run->stop = TBOL_STOP_NO_STEPS;
    else tbol_set_word(run, TBOL_STEPS_AT, steps - cost);
    tbol_set_word(run, TBOL_TOP_AT, run->top);
    if (run->stop) {
        tbol_set_word(run, TBOL_STOP_AT, (uint32_t)run->stop);
        tbol_set_word(run, TBOL_STATEMENT_AT, statement);
    }
}

/* The bytes that a block takes, or 0 if there is none here that ends by the limit. */
static uint32_t tbol_block_size(tbol_run *run, uint32_t block, uint32_t limit) {
    if (block >= tbol_bottom(run) && block < limit && limit - block >= TBOL_BLOCK_HEAD) {
        uint32_t length = tbol_word(run, block + TBOL_LENGTH_AT - 2) & 0xFFFF;
        if (TBOL_BLOCK_HEAD + 2 * length <= limit - block) return TBOL_BLOCK_HEAD + 2 * length;
    }
    tbol_stop(run, TBOL_STOP_MALFORMED);
    return 0;
}

/* Where the link to a key's block is, or 0 if it has none; and the block's text. */
static uint32_t tbol_find(tbol_run *run, uint32_t key, tbol_text *text) {
    uint32_t link = tbol_bucket(run, key), limit = run->top, block, size;
    text->bytes = run->space;
    text->length = 0;
    text->is_wide = true;
    while (tbol_spend(run, 2) && (block = tbol_word(run, link)) &&
           (size = tbol_block_size(run, block, limit))) {
        if (tbol_word(run, block + TBOL_KEY_AT) == key) {
            text->bytes += block + TBOL_BLOCK_HEAD;
            text->length = (size - TBOL_BLOCK_HEAD) / 2;
            return link;
        }
        link = limit = block;
    }
    return 0;
}

tbol_text tbol_get(tbol_run *run, uint32_t key) {
    tbol_text text;
    tbol_find(run, key, &text);
    return text;
}

static void tbol_chain(tbol_run *run, uint32_t block) {
    uint32_t bucket = tbol_bucket(run, tbol_word(run, block + TBOL_KEY_AT));
    tbol_set_word(run, block, tbol_word(run, bucket));
    tbol_set_word(run, bucket, block);
}

static void tbol_slide(tbol_run *run, uint32_t to, uint32_t from, uint32_t size) {
    while (size--) run->space[to++] = run->space[from++];
}

static void tbol_compact(tbol_run *run) {
    uint32_t top = tbol_bottom(run), size;
    tbol_empty_buckets(run);
    for (uint32_t block = top; block < run->top; block += size) {
        if (!(size = tbol_block_size(run, block, run->top))) return;
        if (!tbol_word(run, block + TBOL_KEY_AT)) continue;
        tbol_slide(run, top, block, size);
        tbol_chain(run, top);
        top += size;
    }
    tbol_slide(run, top + TBOL_BLOCK_HEAD, run->top + TBOL_BLOCK_HEAD, 2 * run->drafted);
    tbol_spend(run, (top + run->top / 4) / 4);
    run->top = top;
    for (int index = 0; index <= TBOL_MAX_OPERANDS; index++) {
        tbol_operand *operand = &run->operands[index];
        if (operand->key) operand->text = tbol_value(run, operand->key);
    }
}

static bool tbol_has_room(const tbol_run *run) {
    return run->size - run->top >= TBOL_BLOCK_HEAD + 2 * (run->drafted + 1);
}

void tbol_draft(tbol_run *run, uint32_t character) {
    if (run->drafted == TBOL_MAX_LENGTH) tbol_stop(run, TBOL_STOP_TOO_LONG);
    if (!run->stop && !tbol_has_room(run)) tbol_compact(run);
    if (!tbol_has_room(run)) tbol_stop(run, TBOL_STOP_NO_ROOM);
    if (run->stop) return;
    uint8_t *place = run->space + run->top + TBOL_BLOCK_HEAD + 2 * run->drafted++;
    place[0] = (uint8_t)(character >> 8);
    place[1] = (uint8_t)character;
}

/* As much of that part as there is. The text must be one that compacting keeps valid. */
void tbol_draft_part(tbol_run *run, const tbol_text *operand, uint32_t start, uint32_t length) {
    for (; length && start < operand->length && !run->stop; length--)
        tbol_draft(run, tbol_at(operand, start++));
}

void tbol_draft_key(tbol_run *run, uint32_t key) {
    tbol_operand *held = &run->operands[TBOL_MAX_OPERANDS];
    held->key = key;
    held->text = tbol_value(run, key);
    tbol_draft_part(run, &held->text, 0, held->text.length);
}

/* Takes the draft back. Its text lasts until the next character is drafted. */
tbol_text tbol_take_draft(tbol_run *run) {
    tbol_text text = {run->space + (run->drafted ? run->top + TBOL_BLOCK_HEAD : 0), run->drafted, true};
    tbol_spend(run, run->drafted);
    run->drafted = 0;
    return text;
}

void tbol_keep(tbol_run *run, uint32_t key) {
    tbol_text old;
    uint32_t length = tbol_take_draft(run).length, link = tbol_find(run, key, &old), block = run->top;
    if (run->stop) return;
    if (link) {
        uint32_t dead = tbol_word(run, link);
        tbol_set_word(run, link, tbol_word(run, dead));
        tbol_set_word(run, dead + TBOL_KEY_AT, 0);
    }
    if (!length) return;
    tbol_set_word(run, block + TBOL_LENGTH_AT - 2, length);
    tbol_set_word(run, block + TBOL_KEY_AT, key);
    tbol_chain(run, block);
    run->top += TBOL_BLOCK_HEAD + 2 * length;
}

void tbol_copy(tbol_run *run, uint32_t from_key, uint32_t to_key) {
    tbol_draft_key(run, from_key);
    tbol_keep(run, to_key);
}

#endif
