/* The client's side of CPTP. Nothing is buffered in either direction. */
#include "control.h"

/* Milliseconds. A server that is there says sooner than this that it is busy. */
#define TP_LONGEST_SILENCE 45000u

enum tp_message_step {
    TP_READ_METHOD,
    TP_READ_SESSION,
    TP_READ_WORD,
    TP_READ_PACKET_NUMBER,
    TP_READ_ENTRY,
    TP_READ_ERROR_CODE,
    TP_READ_PROFILE_ITEM
};

TP_INTERNAL void tp_send_bytes(tp_machine *m, const void *bytes, uint32_t length) {
    const tp_link *link = &m->setup->link;
    if (length && link->send) link->send(link->context, (const uint8_t *)bytes, length);
}

TP_INTERNAL void tp_send_number(tp_machine *m, uint32_t length, uint32_t value) {
    uint8_t bytes[4];
    tp_write_number(bytes, length, value);
    tp_send_bytes(m, bytes, length);
}

static void tp_begin_message(tp_machine *m, enum tp_method method) {
    const tp_link *link = &m->setup->link;
#if TP_HOSTS
    if (link->begin) link->begin(link->context, m->place->host);
#else
    if (link->begin) link->begin(link->context, "");
#endif
    tp_send_number(m, 1, method);
    tp_send_number(m, 4, m->session);
    tp_send_number(m, 1, TP_WORD(m));
}

static void tp_end_message(tp_machine *m) {
    const tp_link *link = &m->setup->link;
    if (link->end) link->end(link->context);
}

TP_INTERNAL void tp_expect_reply(tp_machine *m) { tp_expect(m, TP_READ_METHOD, 1); }

static void tp_limit_silence(tp_machine *m) {
    if (m->cpu.state == TP_STATE_GET) tp_set_timer(m, (tp_int)TP_LONGEST_SILENCE);
}

TP_INTERNAL void tp_send_get(tp_machine *m) {
    uint32_t word = TP_WORD(m);
    tp_begin_message(m, TP_METHOD_GET);
    tp_send_number(m, word, m->place->service);
    tp_send_number(m, word, m->place->page);
    tp_send_number(m, word, m->place->subpage);
    tp_send_profile(m, !m->setup->profile.id);
    tp_send_number(m, word, m->data_length);
    tp_send_bytes(m, m->memory + m->data_address, m->data_length);
    tp_end_message(m);
    m->cpu.state = TP_STATE_GET;
    tp_expect_reply(m);
    tp_limit_silence(m);
    if (!m->setup->link.send) tp_link_lost(m);
}

TP_INTERNAL void tp_send_error(tp_machine *m) {
    tp_begin_message(m, TP_METHOD_ERROR);
    tp_send_number(m, 1, m->error);
    tp_send_number(m, TP_WORD(m), m->cpu.ip);
    tp_end_message(m);
}

#if TP_PUSH || TP_STORE
TP_INTERNAL void tp_send_header(tp_machine *m, enum tp_method method) {
    tp_begin_message(m, method);
    tp_end_message(m);
}
#endif

/* A prefetch is given up too, so that it holds up no page. */
TP_INTERNAL void tp_abandon_request(tp_machine *m) {
    const tp_link *link = &m->setup->link;
    if (!TP_AWAITS_REPLY(m)) return;
    if (m->cpu.state == TP_STATE_GET) {
        /* The old page may be half overwritten, so nothing of it runs again. */
        m->cpu.state = TP_STATE_WAIT;
        m->timer_interval = m->timer_signal = m->events_enabled = 0;
    }
#if TP_STORE
    m->store.is_fetching_ahead = 0;
#endif
    tp_end_pushes(m);
    if (link->abandon) link->abandon(link->context);
}

static int tp_is_expected(const tp_machine *m, uint32_t method) {
    if (method == TP_METHOD_ORDERS) return tp_uses_store(m);
    return m->cpu.state == TP_STATE_GET &&
           (method == TP_METHOD_CVMP || method == TP_METHOD_ERROR || method == TP_METHOD_PROFILE);
}

static tp_outcome tp_take_message_field(tp_machine *m) {
    tp_reader *reader = &m->reader;
    uint32_t value = reader->value, word = TP_WORD(m);
    switch (reader->step) {
    case TP_READ_METHOD:
        if (!tp_is_expected(m, value)) return TP_UNEXPECTED_CPTP_METHOD_CODE;
        reader->kind = (uint8_t)value;
        tp_expect(m, TP_READ_SESSION, 4);
        break;
    case TP_READ_SESSION:
        m->session = value;
        tp_expect(m, TP_READ_WORD, 1);
        break;
    case TP_READ_WORD:
        /* A server that could not read the request may not know the device's word. */
        if (value != word && reader->kind != TP_METHOD_ERROR) return TP_MALFORMED_CPTP_MESSAGE;
        if (reader->kind == TP_METHOD_CVMP) {
            tp_expect(m, TP_READ_PACKET_NUMBER, word);
        } else if (TP_STORE && reader->kind == TP_METHOD_ORDERS) {
            m->place->session = m->session;
            m->data_address = m->data_length = reader->count = 0;
            tp_expect(m, TP_READ_ORDERS, 1);
        } else {
            tp_expect(m, reader->kind == TP_METHOD_ERROR ? TP_READ_ERROR_CODE : TP_READ_PROFILE_ITEM, 1);
        }
        break;
#if TP_STORE
    case TP_READ_ORDERS:
        return tp_take_order_byte(m, (uint8_t)value);
#endif
    case TP_READ_PACKET_NUMBER:
        /* What was typed in a session that has ended must not reach the one that replaces it. */
        if (m->place->session != m->session) m->data_length = 0;
        m->place->session = m->session;
        m->place->packet = (tp_nat)value;
        tp_expect(m, TP_READ_ENTRY, word);
        break;
    case TP_READ_ENTRY:
        m->place->address = (tp_nat)value;
        tp_begin_packet(m);
        break;
    case TP_READ_ERROR_CODE:
        if (value == TP_MALFORMED_CVM_PROFILE || value == TP_UNEXPECTED_CPTP_METHOD_CODE)
            return (tp_outcome)value;
        return TP_MALFORMED_CPTP_MESSAGE;
    case TP_READ_PROFILE_ITEM:
        tp_expect(m, TP_READ_PROFILE_ITEM, 1);
        if (value) break;
        /* The whole profile holds whichever items were asked for. */
        tp_begin_message(m, TP_METHOD_PROFILE);
        tp_send_profile(m, 1);
        tp_end_message(m);
        tp_expect_reply(m);
        break;
    default:
        if (!tp_take_packet_field(m)) return TP_MALFORMED_CVM_PACKET;
        if (reader->step == TP_PACKET_LOADED) {
            m->is_loaded = 1;
            m->cpu.state = TP_STATE_INIT;
        }
    }
    return TP_OK;
}

void tp_receive(tp_machine *m, const uint8_t *bytes, uint32_t length) {
    for (; length; length--, bytes++) {
        if (tp_takes_pushed_byte(m, *bytes) || !TP_AWAITS_REPLY(m)) continue;
        tp_limit_silence(m);
        if (tp_completes_field(&m->reader, *bytes)) {
            tp_outcome outcome = tp_take_message_field(m);
            if (outcome == TP_LEFT_PAGE) return; /* the rest is of a reply that was given up */
            if (outcome) tp_fail(m, outcome);
        }
    }
}

void tp_link_lost(tp_machine *m) {
    tp_end_pushes(m);
    if (m->cpu.state == TP_STATE_GET) tp_fail(m, TP_NETWORK_ERROR);
    if (TP_FETCHES_AHEAD(m)) tp_abandon_request(m);
}
