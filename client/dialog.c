/* What the bookmarks and the host entry share: covering the page, rows of text, and their keys. */
#include "control.h"
#include "draw.h"

#if TP_DIALOGS

enum { TP_ROW_HEIGHT = TP_CELL_HEIGHT + 2, TP_ROW_MARGIN = 1 };

static void tp_whole_screen(const tp_machine *m, tp_area *area) {
    area->left = area->top = 0;
    area->right = m->setup->profile.width;
    area->bottom = m->setup->profile.height;
}

static void tp_dialog_key(tp_machine *m, uint32_t key) {
#if TP_BOOKMARKS
    if (m->dialog.kind == TP_OPEN_BOOKMARKS) tp_bookmarks_key(m, key);
#endif
#if TP_HOST_ENTRY
    if (m->dialog.kind == TP_ENTER_HOST) tp_host_entry_key(m, key);
#endif
}

TP_INTERNAL void tp_open_dialog(tp_machine *m, int kind) {
    const tp_setup *setup = m->setup;
    tp_dialog *dialog = &m->dialog;
    tp_area screen;
    tp_whole_screen(m, &screen);
    tp_clear(dialog, sizeof *dialog);
    dialog->graphics = m->graphics;
    dialog->kind = (uint8_t)kind;
    dialog->previous_state = m->cpu.state;
    dialog->has_backdrop =
        setup->display.read && (uint32_t)screen.right * (uint32_t)screen.bottom <= setup->scratch.size / 3;
    if (dialog->has_backdrop) tp_read_screen(m, &screen, setup->scratch.bytes);
    m->cpu.state = TP_STATE_DIALOG;
    tp_dialog_key(m, 0);
}

/* A device that cannot read its screen back has the page draw itself again. */
TP_INTERNAL void tp_close_dialog(tp_machine *m) {
    tp_area screen;
    tp_whole_screen(m, &screen);
    tp_reset_screen(m);
    m->cpu.state = m->dialog.previous_state;
    if (m->dialog.has_backdrop) {
        tp_write_screen(m, &screen, m->setup->scratch.bytes);
    } else if (m->cpu.state == TP_STATE_ERROR) {
        m->shows_page = 0;
        tp_fail(m, m->error);
        m->is_error_new = 0;
    } else if (m->is_loaded) {
        m->cpu.state = TP_STATE_INIT;
    }
    m->graphics = m->dialog.graphics;
}

TP_INTERNAL void tp_dialog_event(tp_machine *m) {
    const tp_event *event = &m->event;
    int button = event->code == TP_MOUSE_PRESSED ? event->parameters[2] : 0;
    if (event->code == TP_ESCAPE_PRESSED || button == TP_RIGHT) {
        tp_close_dialog(m);
    } else if (event->code == TP_ENTER_PRESSED) {
        tp_dialog_key(m, TP_KEY_ENTER);
    } else if (event->code == TP_KEY_PRESSED && event->parameters[0]) {
        tp_dialog_key(m, tp_unsigned(m, event->parameters[0]));
    } else if (button >= TP_WHEEL_UP) {
        tp_dialog_key(m, button == TP_WHEEL_UP ? TP_KEY_UP : TP_KEY_DOWN);
#if TP_BOOKMARKS
    } else if (event->code == TP_LEFT_PRESSED && m->dialog.kind == TP_OPEN_BOOKMARKS) {
        tp_long y = tp_to_pixels(m, event->parameters[1], TP_DOWN) - m->dialog.top;
        tp_bookmarks_click(m, y < 0 ? -1 : (int)(y / TP_ROW_HEIGHT));
#endif
    }
}

static void tp_print_row(tp_machine *m, tp_long top, const char *text) {
    tp_print(m, TP_ROW_MARGIN, top + 1 + TP_CELL_ASCENT, (const uint8_t *)text, tp_text_length(text), 0);
}

TP_INTERNAL uint32_t tp_dialog_columns(const tp_machine *m) {
    return (uint32_t)tp_most((m->setup->profile.width - 2 * TP_ROW_MARGIN) / TP_CELL_WIDTH, 1);
}

TP_INTERNAL int tp_draw_dialog(tp_machine *m, const char *title, const char *hint) {
    int32_t width = m->setup->profile.width, bottom = m->setup->profile.height, top = 0;
    tp_reset_screen(m);
    if (bottom >= 3 * TP_ROW_HEIGHT) {
        tp_print_row(m, 0, title);
        tp_fill(m, 0, TP_ROW_HEIGHT, width, TP_ROW_HEIGHT + 1);
        top = TP_ROW_HEIGHT + 3;
    }
    if (bottom >= 6 * TP_ROW_HEIGHT && tp_text_length(hint) <= tp_dialog_columns(m)) {
        bottom -= TP_ROW_HEIGHT;
        tp_print_row(m, bottom, hint);
    }
    m->dialog.top = (uint8_t)top;
    return (int)tp_most((bottom - top) / TP_ROW_HEIGHT, 1);
}

TP_INTERNAL void tp_draw_dialog_row(tp_machine *m, int row, const char *text, int is_selected) {
    tp_long top = m->dialog.top + row * TP_ROW_HEIGHT;
    if (is_selected) {
        tp_fill(m, 0, top, m->graphics.right, top + TP_ROW_HEIGHT);
        m->graphics.color = TP_WHITE;
    }
    tp_print_row(m, top, text);
    m->graphics.color = TP_BLACK;
}

#endif
