/* The Error state: its screen, its report to the server, and the way out of it. */
#include "control.h"
#include "draw.h"

/* The heading, and then the name of each error code. */
static const char tp_error_names[] =
    "CVM Error: \0DivisionByZero\0IllegalMemoryAddress\0ImageLoadFailure\0InvalidScreenSection\0"
    "MalformedHomeMenu\0MalformedCPTPMessage\0MalformedCVMPacket\0MalformedCVMProfile\0NetworkError\0"
    "NoDNSLookup\0RegisterStackOverflow\0RegisterStackStaticOverflow\0RegisterStackUnderflow\0"
    "StackOverflow\0StackUnderflow\0UnexpectedCPTPMethodCode\0UnknownFont\0UnknownMouseFont\0"
    "UnknownLibraryFunction\0UnknownOpcode";

enum { TP_ERROR_HEADING_LENGTH = 11, TP_ERROR_MARGIN = 1 };

static void tp_draw_error(tp_machine *m) {
    const char *name = tp_error_names;
    tp_long width = m->graphics.right, x = TP_ERROR_MARGIN, y = TP_ERROR_MARGIN + TP_CELL_ASCENT;
    unsigned skip;
    for (skip = m->error; skip; skip--) name += tp_text_length(name) + 1;

    /* A screen of one line is better spent on the name. */
    if (m->graphics.bottom >= 2 * TP_CELL_HEIGHT) {
        tp_print(m, x, y, (const uint8_t *)tp_error_names, TP_ERROR_HEADING_LENGTH, 0);
        x += TP_ERROR_HEADING_LENGTH * TP_CELL_WIDTH;
        if (x + (tp_long)tp_text_length(name) * TP_CELL_WIDTH > width) x = width;
    }
    for (; *name; name++, x += TP_CELL_WIDTH) {
        if (x + TP_CELL_WIDTH > width) x = TP_ERROR_MARGIN, y += TP_CELL_HEIGHT;
        if (y <= m->graphics.bottom) tp_print(m, x, y, (const uint8_t *)name, 1, 0);
    }
}

TP_INTERNAL void tp_fail(tp_machine *m, tp_outcome error) {
    tp_abandon_request(m);
    m->error = (uint8_t)error;
    m->is_error_new = m->place->origin == TP_FROM_SERVER && error != TP_NETWORK_ERROR;
    m->cpu.state = TP_STATE_ERROR;
    m->timer_interval = m->timer_signal = 0;
    m->event_count = 0;
    if (error == TP_NETWORK_ERROR && !m->is_loaded && tp_go_offline(m)) return;
    m->shows_page = 0;
    tp_reset_screen(m);
    tp_draw_error(m);
}

TP_INTERNAL void tp_report_error(tp_machine *m) {
    if (m->cpu.state == TP_STATE_ERROR && m->is_error_new) tp_send_error(m);
    m->is_error_new = 0;
}

/* Where no packet arrived there is nothing to restart, so the request is made again. */
TP_INTERNAL void tp_confirm_error(tp_machine *m) {
    tp_report_error(m);
    if (m->is_loaded)
        m->cpu.state = TP_STATE_INIT;
    else
        tp_load_place(m);
}

enum tp_error tp_last_error(const tp_machine *m) { return (enum tp_error)m->error; }
