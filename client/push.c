/* Bytes that the server sends unasked. They go into spare memory, and the page gets an event.
 *
 * So a push that is cut off harms nothing, and what it means is up to the page's own code. */
#include "control.h"

#if TP_PUSH

/* Where each field of a push's header starts. */
enum { TP_PUSH_SESSION = 1, TP_PUSH_PAGE = 6, TP_PUSH_LENGTH = 8, TP_PUSH_ADDRESS = 10 };

enum tp_push_stage { TP_PUSH_NONE, TP_PUSH_ARRIVED, TP_PUSH_POSTED };

static int tp_shows_served_page(const tp_machine *m) {
    return (m->setup->profile.features & TP_HAS_PUSH) && m->is_loaded && m->place->origin == TP_FROM_SERVER;
}

/* One that crossed a request is read to its end like any other, and dropped. */
TP_INTERNAL int tp_takes_pushed_byte(tp_machine *m, uint8_t byte) {
    tp_push *push = &m->push;
    uint32_t header_length = TP_PUSH_ADDRESS + TP_WORD(m), position = push->position, address, length;
    if (!position) {
        int is_between_messages = TP_AWAITS_REPLY(m)
                                      ? !m->reader.step && (m->setup->profile.features & TP_HAS_PUSH)
                                      : tp_shows_served_page(m);
        if (byte != TP_METHOD_PUSH || !is_between_messages) return 0;
    }
    if (position < header_length) push->header[position] = byte;
    if (++push->position < header_length) return 1;

    address = tp_read_number(push->header + TP_PUSH_ADDRESS, TP_WORD(m));
    length = tp_read_number(push->header + TP_PUSH_LENGTH, 2);
    if (push->position == header_length + length) push->position = 0;
    if (tp_shows_served_page(m) && tp_in_memory(m, address, length) &&
        tp_read_number(push->header + TP_PUSH_SESSION, 4) == m->place->session &&
        tp_read_number(push->header + TP_PUSH_PAGE, 2) == (uint16_t)m->place->page) {
        if (position >= header_length) {
            m->memory[address + position - header_length] = byte;
            tp_memory_changed(m, address + position - header_length, 1);
        }
        push->address = (tp_nat)address;
        m->push_stage = push->position ? TP_PUSH_NONE : TP_PUSH_ARRIVED;
    }
    return 1;
}

/* The page hears of it as of a push to address 0. */
TP_INTERNAL void tp_end_pushes(tp_machine *m) {
    m->push.position = m->push.address = 0;
    m->push_stage = tp_shows_served_page(m) ? TP_PUSH_ARRIVED : TP_PUSH_NONE;
}

/* The receipt goes once the handler has halted, so the server keeps to the device's pace. */
TP_INTERNAL void tp_deliver_push(tp_machine *m) {
    if (m->push_stage == TP_PUSH_ARRIVED) {
        m->push_stage = TP_PUSH_POSTED;
        tp_post(m, TP_PUSHED, tp_wrap(m, m->push.address), 0, 0);
    } else {
        m->push_stage = TP_PUSH_NONE;
        if (m->push.address) tp_send_header(m, TP_METHOD_PUSH);
    }
}

#endif
