/* A look inside, for tests and debuggers. */
#include "control.h"

#if TP_WATCH

size_t tp_state_size(void) { return sizeof(tp_machine); }

void tp_inspect(const tp_machine *m, tp_view *view) {
    uint32_t index;
    view->state = m->cpu.state;
    view->ip = m->cpu.ip;
    view->sp = m->cpu.sp;
    view->bp = m->cpu.bp;
    view->register_count = m->cpu.register_count;
    for (index = 0; index < m->cpu.register_count; index++)
        view->registers[index] = m->cpu.registers[index + 1];
    view->fuel = m->fuel;
    view->color = m->graphics.color;
    view->background = m->graphics.background;
    view->font_code = m->graphics.font_code;
    view->font_size = m->graphics.font_size;
    view->pointer_shape = m->pointer_shape;
    view->is_fetching_ahead = TP_FETCHES_AHEAD(m);
    view->session = m->session;
    view->history_length = m->history_length;
    view->history_position = (uint32_t)(m->place - m->history);
}

void tp_inspect_history(const tp_machine *m, uint32_t position, tp_visit *visit) {
    const tp_place *place = &m->history[position % TP_MAX_HISTORY];
#if TP_HOSTS
    visit->host = place->host;
#else
    visit->host = place->origin == TP_FROM_HOME ? TP_HOME_HOST : "";
#endif
    visit->session = place->session;
    visit->service = place->service;
    visit->page = place->page;
    visit->subpage = place->subpage;
    visit->packet = place->packet;
    visit->address = place->address;
}

void tp_start_at(tp_machine *m, uint32_t address) {
    /* Before tp_run has started a page there is no graphics state to draw with. */
    if (m->is_loaded && m->graphics.face) tp_begin_execution(m, address);
}

void tp_write_memory(tp_machine *m, uint32_t address, const uint8_t *bytes, uint32_t length) {
    if (!tp_in_memory(m, address, length)) return;
    tp_copy(m->memory + address, bytes, length);
    tp_memory_changed(m, address, length);
}

#endif
