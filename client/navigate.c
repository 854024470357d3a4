/* The history, and every way of getting from one page to another. */
#include "control.h"

static int tp_same_page(const tp_place *first, const tp_place *second) {
#if TP_HOSTS
    if (!tp_same_text(first->host, second->host)) return 0;
#endif
    return first->origin == second->origin && first->session == second->session &&
           first->page == second->page;
}

/* Makes this the current place, after the one that was, unless they are the same subpage. */
static void tp_add_place(tp_machine *m, const tp_place *place) {
    if (!m->history_length) {
        m->history_length = 1;
    } else if (!tp_same_page(place, m->place) || place->subpage != m->place->subpage) {
        if (m->place < &m->history[TP_MAX_HISTORY - 1])
            m->place++;
        else
            tp_copy(m->history, m->history + 1, sizeof m->history - sizeof *place);
        m->history_length = (uint8_t)(m->place - m->history + 1);
    }
    tp_copy(m->place, place, sizeof *place);
}

static int tp_load_whole_packet(tp_machine *m, const uint8_t *packet, uint32_t length) {
    tp_begin_packet(m);
    for (; length && m->reader.step != TP_PACKET_LOADED; length--)
        if (tp_completes_field(&m->reader, *packet++) && !tp_take_packet_field(m)) return 0;
    return !length && m->reader.step == TP_PACKET_LOADED;
}

static void tp_load_local_place(tp_machine *m) {
    const tp_setup *setup = m->setup;
    const uint8_t *packet = m->program;
    uint32_t length = m->program_length;
    int is_home = m->place->origin == TP_FROM_HOME;
    if (is_home) {
        length = 0;
        if (setup->home_menu) packet = setup->home_menu(setup->context, &length);
    }
    if (!tp_load_whole_packet(m, packet, length)) {
        tp_fail(m, is_home ? TP_MALFORMED_HOME_MENU : TP_MALFORMED_CVM_PACKET);
        return;
    }
    if (!m->place->subpage) m->place->address = (tp_nat)m->reader.code_address;
    m->is_loaded = 1;
    m->cpu.state = TP_STATE_INIT;
}

/* Fetches the current place's packet, sending the request's data if there still is any. */
TP_INTERNAL void tp_load_place(tp_machine *m) {
    tp_abandon_request(m);
    m->error = TP_OK;
    m->is_loaded = 0;
#if TP_PUSH
    m->is_refresh = m->push_stage && m->event.code == TP_PUSHED;
    m->push_stage = 0;
#endif
    m->timer_interval = 0;
    m->timer_signal = 0;
    m->session = m->place->session;
#if TP_HEAP
    /* Like memory, the heap lasts from packet to packet; but a new session cannot know its blocks. */
    if (!m->session) tp_empty_heap(m);
#endif
    if (m->place->origin == TP_FROM_SERVER)
        tp_send_get(m);
    else
        tp_load_local_place(m);
}

static void tp_reload(tp_machine *m) {
    m->data_address = m->data_length = 0;
    tp_load_place(m);
}

static void tp_go_to(tp_machine *m, int origin, const char *host, uint32_t service, uint32_t page) {
    tp_place place;
    tp_clear(&place, sizeof place);
    place.origin = (uint8_t)origin;
    place.service = (tp_nat)tp_unsigned(m, (tp_int)service);
    place.page = (tp_nat)tp_unsigned(m, (tp_int)page);
#if TP_HOSTS
    {
        uint32_t length = tp_text_length(host);
        tp_copy(place.host, host, length < TP_MAX_HOST_BYTES ? length : TP_MAX_HOST_BYTES);
        m->alias[0] = 0;
    }
#else
    (void)host;
#endif
    tp_add_place(m, &place);
    tp_reload(m);
}

TP_INTERNAL void tp_open_page(tp_machine *m, const char *host, uint32_t service, uint32_t page) {
#if TP_HOSTS
    if (tp_same_text(host, TP_HOME_HOST)) {
        tp_go_to(m, TP_FROM_HOME, host, 0, 0);
        return;
    }
#endif
    tp_go_to(m, TP_FROM_SERVER, host, service, page);
}

void tp_open(tp_machine *m, const char *host, uint32_t service) {
#if TP_HOSTS
    if (!tp_same_text(host, TP_HOME_HOST))
#endif
        tp_open_store(m, host, service);
    tp_open_page(m, host, service, 0);
}

void tp_load(tp_machine *m, const uint8_t *packet, uint32_t length) {
    /* The addresses that an earlier program left in the history mean nothing in this one. */
    m->history_length = 0;
    m->place = m->history;
    m->program = packet;
    m->program_length = length;
    tp_go_to(m, TP_FROM_HOST, "", 0, 0);
}

TP_INTERNAL tp_outcome tp_turn_page(tp_machine *m, tp_int subpage, uint32_t address) {
    tp_place place;
    if (address >= m->memory_size) return TP_ILLEGAL_MEMORY_ADDRESS;
    tp_copy(&place, m->place, sizeof place);
    place.subpage = (tp_nat)tp_unsigned(m, subpage);
    place.address = (tp_nat)address;
    tp_add_place(m, &place);
    tp_spend(m, sizeof m->history / 16);
    m->cpu.state = TP_STATE_INIT;
    return TP_LEFT_PAGE;
}

#if TP_HOSTS
/* An IP address, with or without a port, needs no lookup. */
TP_INTERNAL int tp_can_resolve(const tp_machine *m, const char *host) {
    int colons = 0, has_letters = 0;
    for (; *host; host++) {
        colons += *host == ':';
        has_letters |= *host != ':' && *host != '.' && (*host < '0' || *host > '9');
    }
    return !has_letters || colons > 1 || (m->setup->profile.features & TP_HAS_DNS);
}

/* A page cannot know the port or the line by which it was reached, so a request for the server
 * that it came from keeps the address that led there. */
static tp_outcome tp_choose_host(tp_machine *m, tp_place *place, uint32_t start, uint32_t length) {
    const tp_link *link = &m->setup->link;
    char host[TP_MAX_HOST_BYTES + 1];
    if (length > TP_MAX_HOST_BYTES) return TP_NETWORK_ERROR;
    tp_copy(host, m->memory + start, length);
    host[length] = 0;
    if (tp_same_text(host, TP_HOME_HOST)) {
        tp_clear(place, sizeof *place);
        place->origin = TP_FROM_HOME;
    } else if (m->place->origin == TP_FROM_SERVER &&
               (m->session || tp_same_text(host, m->alias) ||
                (link->is_same_server && link->is_same_server(link->context, host)))) {
        tp_copy(m->alias, host, length + 1);
        return TP_OK;
    } else if (!tp_can_resolve(m, host)) {
        return TP_NO_DNS_LOOKUP;
    }
    m->alias[0] = 0;
    tp_copy(place->host, host, length + 1);
    return TP_OK;
}
#endif

TP_INTERNAL tp_outcome tp_request(tp_machine *m, tp_int host, tp_int page, tp_int subpage, tp_int data_length,
                                  tp_int data_address) {
    tp_place place;
    uint32_t start, length;
    tp_outcome error = tp_find_string(m, tp_unsigned(m, host), &start, &length);
    m->data_length = tp_unsigned(m, data_length);
    m->data_address = m->data_length ? tp_unsigned(m, data_address) : 0;
    if (error || !tp_in_memory(m, m->data_address, m->data_length)) return TP_ILLEGAL_MEMORY_ADDRESS;

    tp_copy(&place, m->place, sizeof place);
    place.origin = TP_FROM_SERVER;
    place.session = m->session;
    place.page = (tp_nat)tp_unsigned(m, page);
    place.subpage = (tp_nat)tp_unsigned(m, subpage);
    place.packet = place.address = 0;
    if (!m->session) {
        place.service = place.page;
        place.page = place.subpage = 0;
    }
#if TP_HOSTS
    error = tp_choose_host(m, &place, start, length);
    if (error) return error;
#endif
    tp_add_place(m, &place);
    return TP_WANTS_PAGE;
}

static void tp_step_through_history(tp_machine *m, int step) {
    const tp_place *left = m->place;
    if ((size_t)(left - m->history + step) >= m->history_length) return;
    m->place += step;
#if TP_HOSTS
    if (!tp_same_text(left->host, m->place->host)) m->alias[0] = 0;
#endif
    if (m->is_loaded && tp_same_page(left, m->place) && left->packet == m->place->packet)
        m->cpu.state = TP_STATE_INIT;
    else
        tp_reload(m);
}

static void tp_go_home(tp_machine *m) {
#if TP_HOSTS
    const char *host = m->place->host;
#else
    const char *host = "";
#endif
    if (m->setup->home_menu)
        tp_go_to(m, TP_FROM_HOME, TP_HOME_HOST, 0, 0);
    else
        tp_go_to(m, m->place->origin, host, m->place->service, 0);
}

TP_INTERNAL void tp_do_builtin(tp_machine *m, int code) {
#if TP_DIALOGS
    if (m->cpu.state == TP_STATE_DIALOG) tp_close_dialog(m);
#endif
    tp_report_error(m);
    if (code == TP_QUIT) {
        tp_abandon_request(m);
        m->cpu.state = TP_STATE_OFF;
    } else if (code == TP_BACK || code == TP_FORWARD) {
        tp_step_through_history(m, code == TP_BACK ? -1 : 1);
    } else if (code == TP_RELOAD) {
        tp_reload(m);
    } else if (code == TP_HOME) {
        tp_go_home(m);
#if TP_DIALOGS
    } else if ((code == TP_ENTER_HOST ? TP_HOST_ENTRY : TP_BOOKMARKS) && m->cpu.state != TP_STATE_GET) {
        tp_open_dialog(m, code);
#endif
    }
}
