/* The fast interpreter's cache of blocks, and the loop that it shares with the compact one. */
#include "machine.h"

#if TP_FAST
#include "fast.h"

/* After decoded code is thrown away, the compact interpreter runs this many instructions for each
 * cell that was lost. So a program that keeps rewriting itself spends little of its time decoding. */
enum { PAUSE_PER_CELL = 4 };

TP_API size_t tp_cache_size(void) { return sizeof(tp_cache); }

static void forget_code(tp_machine *m) {
    tp_cache *cache = m->decoded.cache;
    while (cache->block_count) cache->slots[cache->used_slots[--cache->block_count]].key = 0;
    m->decoded.pause = (int32_t)cache->cell_count * PAUSE_PER_CELL;
    m->decoded.end = m->decoded.unsafe_count = cache->cell_count = 0;
}

/* All of memory changes for a new machine or packet, which takes up the cache and needs no pause. */
TP_INTERNAL void tp_memory_changed(tp_machine *m, uint32_t address, uint32_t length) {
    if (length == m->memory_size && m->setup->cache.size >= sizeof(tp_cache)) {
        tp_cache *cache = m->decoded.cache = (tp_cache *)(void *)m->setup->cache.bytes;
        forget_code(m);
        m->decoded.pause = 0;
        cache->missing.form = TP_FORM_unlinked;
        cache->missing.handler = tp_nodes(m)[TP_FORM_unlinked].handler;
    } else if (address < m->decoded.end && address + length > m->decoded.start) {
        forget_code(m);
    }
}

/* The block for where the machine stands; NULL if the compact interpreter must run for now. */
static tp_cell *find_block(tp_machine *m) {
    tp_cache *cache = m->decoded.cache;
    uint64_t key = tp_block_key(m->cpu.ip, m->cpu.register_count);
    uint32_t slot = tp_first_slot(m->cpu.ip, m->cpu.register_count);

    /* Code on the stack is never decoded, so a push cannot change decoded code. */
    if (m->decoded.pause > 0 || m->cpu.ip >= m->stack_start) return NULL;
    for (; cache->slots[slot].key; slot = (slot + 1) % TP_CACHE_SLOTS) {
        if (cache->slots[slot].key == key) return cache->slots[slot].block;
    }
    if (cache->block_count == TP_CACHE_BLOCKS || cache->cell_count > TP_CACHE_CELLS - TP_MOST_BLOCK_CELLS) {
        forget_code(m);
        return NULL;
    }
    cache->used_slots[cache->block_count++] = (uint16_t)slot;
    cache->slots[slot].key = key;
    cache->slots[slot].block = cache->cells + cache->cell_count;
    cache->cell_count += tp_decode_block(m, cache->slots[slot].block);
    return cache->slots[slot].block;
}

/* Runs blocks, and links them as they are reached, until the compact interpreter has work. */
static void run_blocks(tp_machine *m) {
    tp_cell *branch = NULL, *block;
    while (m->fuel > TP_FUEL_RESERVE && (block = find_block(m)) != NULL) {
        tp_int *top = m->cpu.registers + m->cpu.register_count;
        const tp_cell *stop;
        if (branch) branch->with.target = block;
        stop = block->handler(block, top, m->memory, m->cpu.sp, m->cpu.bp, *top, m,
                              (int64_t)m->memory_size - TP_WORD(m), m->fuel - TP_FUEL_RESERVE);
        m->cpu.ip = stop->address;
        m->fuel -= stop->spent;
        if (stop->form != TP_FORM_unlinked) return;
        branch = stop == &m->decoded.cache->missing ? NULL : m->decoded.cache->cells + stop->with.operands[0];
    }
}

TP_INTERNAL tp_outcome tp_interpret_fast(tp_machine *m) {
#if TP_WATCH
    if (m->setup->observer) return tp_interpret_compact(m);
#endif
    while (m->decoded.cache && m->fuel > TP_FUEL_RESERVE) {
        int32_t steps = 1;
        tp_outcome outcome;
        run_blocks(m);
        if (m->decoded.pause > 0) {
            steps = m->decoded.pause < m->fuel ? m->decoded.pause : m->fuel;
            m->decoded.pause -= steps;
        }
        outcome = tp_step(m, m->fuel - steps);
        if (outcome != TP_OK) return outcome;
    }
    return tp_interpret_compact(m);
}

#endif
