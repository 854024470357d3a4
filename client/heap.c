/* The heap: cells of one integer each, and a byte for each cell that says what it is.
 *
 * A program cannot reach those bytes, so no store or free can corrupt them. Only the cells below
 * heap_top have ever been used, which makes emptying the heap free.
 */
#include "control.h"

#if TP_HEAP

enum tp_cell { TP_CELL_FREE, TP_CELL_FIRST, TP_CELL_FURTHER };

static uint32_t tp_count_cells(const tp_machine *m) {
    uint32_t word = TP_WORD(m), cells = m->setup->heap.size / (word + 1);
    uint32_t addressable = (word == 2 ? 0xFFFFu : 0x7FFFFFFFu) / word;
    return cells < addressable ? cells : addressable;
}

static uint8_t tp_cell_kind(const tp_machine *m, uint32_t cell) {
    return cell < m->heap_top ? m->setup->heap.bytes[cell] : (uint8_t)TP_CELL_FREE;
}

static uint8_t *tp_cell_bytes(const tp_machine *m, uint32_t cell) {
    return m->setup->heap.bytes + m->heap_cells + cell * TP_WORD(m);
}

/* Address 0 means failure, so cell 0 is at the address of one word. Every access comes through
 * here, so this shifts where it could divide. */
static uint32_t tp_cell_at(const tp_machine *m, tp_int address) {
    return (tp_unsigned(m, address) >> TP_WORD(m) / 2) - 1;
}

static uint32_t tp_offset_in_cell(const tp_machine *m, tp_int address) {
    return (uint32_t)address & (TP_WORD(m) - 1);
}

/* The cell after the first run of `needed` free ones from here on, or 0. */
static uint32_t tp_find_free_cells(tp_machine *m, uint32_t cell, uint32_t needed) {
    uint32_t cells = m->heap_cells, found = 0, first = cell;
    while (cell < cells && found < needed) found = tp_cell_kind(m, cell++) == TP_CELL_FREE ? found + 1 : 0;
    tp_spend(m, cell - first);
    return found == needed ? cell : 0;
}

TP_INTERNAL void tp_empty_heap(tp_machine *m) { m->heap_top = m->heap_rover = 0; }

TP_INTERNAL tp_int tp_heap_new(tp_machine *m, tp_int size) {
    uint32_t word = TP_WORD(m), needed = size ? (tp_unsigned(m, size) - 1) / word + 1 : 1, end, cell;
    m->heap_cells = tp_count_cells(m);
    if (needed > m->heap_cells) return 0;
    end = tp_find_free_cells(m, m->heap_rover, needed);
    if (!end) end = tp_find_free_cells(m, 0, needed);
    if (!end) return 0;
    for (cell = end - needed; cell < end; cell++) m->setup->heap.bytes[cell] = TP_CELL_FURTHER;
    cell = end - needed;
    m->setup->heap.bytes[cell] = TP_CELL_FIRST;
    tp_clear(tp_cell_bytes(m, cell), needed * word);
    m->heap_rover = end;
    if (end > m->heap_top) m->heap_top = end;
    return tp_wrap(m, (cell + 1) * word);
}

/* Freeing anything but the start of a block does nothing. */
TP_INTERNAL void tp_heap_free(tp_machine *m, tp_int address) {
    uint32_t cell = tp_cell_at(m, address);
    if (tp_offset_in_cell(m, address) || tp_cell_kind(m, cell) != TP_CELL_FIRST) return;
    do m->setup->heap.bytes[cell++] = TP_CELL_FREE;
    while (tp_cell_kind(m, cell) == TP_CELL_FURTHER);
}

TP_INTERNAL uint8_t *tp_heap_at(tp_machine *m, tp_int address) {
    uint32_t cell = tp_cell_at(m, address), offset = tp_offset_in_cell(m, address);
    if (tp_cell_kind(m, cell) == TP_CELL_FREE) return NULL;
    if (offset && tp_cell_kind(m, cell + 1) != TP_CELL_FURTHER) return NULL;
    return tp_cell_bytes(m, cell) + offset;
}

#endif
