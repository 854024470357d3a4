/* The user's actions: into the queue, and from there to whatever handles them. */
#include "control.h"
#include "draw.h"

#define TP_LAST_POINTER 152 /* XC_xterm; the cursor font has the even codes up to it */

TP_INTERNAL void tp_post(tp_machine *m, int code, tp_int first, tp_int second, tp_int third) {
    tp_event *event = &m->events[(m->first_event + m->event_count) % (unsigned)TP_MAX_EVENTS];
    if (m->event_count == TP_MAX_EVENTS) return;
    m->event_count++;
    event->code = (uint8_t)code;
    event->parameters[0] = first;
    event->parameters[1] = second;
    event->parameters[2] = third;
}

/* The code of a shortcut event follows that of the event which it replaces. */
void tp_key(tp_machine *m, uint32_t key, int is_pressed) {
    int code = is_pressed ? TP_KEY_PRESSED : TP_KEY_RELEASED;
    if (key == TP_KEY_ENTER || key == TP_KEY_KEYPAD_ENTER) code += 1;
    if (key == TP_KEY_ESCAPE) code += 2;
    /* Cut to 16 bits, a larger code would be some other key. */
    if (TP_WORD(m) == 4 || key <= 0xFFFF) tp_post(m, code, tp_wrap(m, key), 0, 0);
}

static int tp_is_builtin(int code) {
    return (code >= TP_QUIT && code <= TP_ENTER_HOST) || code == TP_OPEN_BOOKMARKS || code == TP_HOME;
}

void tp_command(tp_machine *m, enum tp_builtin command) {
    if (!tp_is_builtin(command) || m->cpu.state == TP_STATE_OFF) return;
#if TP_PUSH
    m->is_refresh = 0; /* a command waits for nothing */
#endif
    /* Under a handler the queue is not read, and one that never halts must not trap the user. */
    if (m->cpu.state == TP_STATE_EVENT || m->cpu.state == TP_STATE_TIMER)
        tp_do_builtin(m, command);
    else
        tp_post(m, command, 0, 0, 0);
}

#if TP_MOUSE
static void tp_post_mouse(tp_machine *m, int code, int32_t x, int32_t y, int button) {
    if (TP_ALLOWS_MOUSE(m) && (unsigned)button <= m->setup->profile.mouse_buttons)
        tp_post(m, code, tp_wrap(m, (uint32_t)tp_to_units(m, x, TP_ACROSS)),
                tp_wrap(m, (uint32_t)tp_to_units(m, y, TP_DOWN)), (tp_int)button);
}

void tp_button(tp_machine *m, int32_t x, int32_t y, int button, int is_pressed) {
    int code = (is_pressed ? TP_MOUSE_PRESSED : TP_MOUSE_RELEASED) + (button == TP_LEFT);
    if (button != TP_NO_BUTTON) tp_post_mouse(m, code, x, y, button);
}

void tp_pointer(tp_machine *m, int32_t x, int32_t y, int held_button) {
    tp_post_mouse(m, TP_MOUSE_MOVED, x, y, held_button);
}

TP_INTERNAL tp_outcome tp_set_pointer(tp_machine *m, tp_int shape) {
    const tp_display *display = &m->setup->display;
    uint8_t code = (uint8_t)shape;
    if (code % 2 || code > TP_LAST_POINTER) return TP_UNKNOWN_MOUSE_FONT;
    m->pointer_shape = code;
    if (display->set_pointer) display->set_pointer(display->context, code);
    return TP_OK;
}
#endif

static tp_outcome tp_search_event_table(tp_machine *m) {
    uint32_t word = TP_WORD(m), address = m->event_table, steps;
    /* More steps than there are addresses means that the tables are one another's parents. */
    for (steps = m->memory_size; steps; steps--) {
        uint32_t code, target;
        tp_spend(m, 1);
        if (!tp_in_memory(m, address, word)) return TP_ILLEGAL_MEMORY_ADDRESS;
        code = tp_read_number(m->memory + address, word);
        if (!code) break;
        address += word;
        if (code != TP_PARENT_TABLE && code != m->event.code) {
            address += word;
            continue;
        }
        if (!tp_in_memory(m, address, word)) return TP_ILLEGAL_MEMORY_ADDRESS;
        target = tp_read_number(m->memory + address, word);
        if (code != TP_PARENT_TABLE) {
            tp_interrupt(m, target, TP_STATE_EVENT);
            break;
        }
        address = target;
    }
    return TP_OK;
}

TP_INTERNAL void tp_process_event(tp_machine *m) {
    int code;
    tp_copy(&m->event, &m->events[m->first_event], sizeof m->event);
    m->first_event = (uint8_t)((m->first_event + 1u) % TP_MAX_EVENTS);
    m->event_count--;
    code = m->event.code;

    if (tp_is_builtin(code)) {
        tp_do_builtin(m, code);
    } else if (m->cpu.state == TP_STATE_ERROR) {
        /* A touch screen has no Enter key. */
        if (code == TP_ENTER_PRESSED || (TP_MOUSE && code == TP_LEFT_PRESSED)) tp_confirm_error(m);
    } else if (m->cpu.state == TP_STATE_GET) {
        if (code == TP_ESCAPE_PRESSED) tp_abandon_request(m);
#if TP_DIALOGS
    } else if (m->cpu.state == TP_STATE_DIALOG) {
        tp_dialog_event(m);
#endif
    } else if (m->events_enabled && m->event_table) {
        tp_outcome error = tp_search_event_table(m);
        if (error) tp_fail(m, error);
    }
}
