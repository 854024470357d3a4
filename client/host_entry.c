/* The dialog in which the user types where to go: host, host/service or cptp://host/service. */
#include "control.h"

#if TP_HOST_ENTRY

/* Cuts the service off the typed text and returns the host, or NULL if that is no address. */
static const char *tp_split_address(const tp_machine *m, char *text, uint32_t *service) {
    const char *scheme = "cptp://";
    uint32_t most = TP_WORD(m) == 2 ? 0xFFFF : 0x7FFFFFFF, length = 0;
    char *slash, *digit;
    while (scheme[length] && text[length] == scheme[length]) length++;
    if (!scheme[length]) text += length;
    for (slash = text; *slash && *slash != '/';) slash++;
    *service = 0;
    for (digit = slash + (*slash == '/'); *digit; digit++) {
        uint32_t value = (uint32_t)(*digit - '0');
        if (value > 9 || *service > (most - value) / 10) return NULL;
        *service = *service * 10 + value;
    }
    if (slash == text) return NULL;
    *slash = 0;
    return text;
}

static void tp_draw_host_entry(tp_machine *m, const char *title) {
    char shown[TP_MAX_HOST_BYTES + 2];
    uint32_t length = tp_text_length(m->dialog.text), columns = tp_dialog_columns(m);
    tp_copy(shown, m->dialog.text, length);
    shown[length++] = '_';
    shown[length] = 0;
    tp_draw_dialog(m, title, "Enter goes there, Esc closes");
    tp_draw_dialog_row(m, 0, shown + (length > columns ? length - columns : 0), 0);
}

TP_INTERNAL void tp_host_entry_key(tp_machine *m, uint32_t key) {
    char *text = m->dialog.text;
    const char *title = "Go to host/service";
    uint32_t length = tp_text_length(text), service;
    if (key == TP_KEY_ENTER) {
        const char *host = tp_split_address(m, text, &service);
        if (host && (tp_can_resolve(m, host) || tp_same_text(host, TP_HOME_HOST))) {
            tp_close_dialog(m);
            tp_open_page(m, host, service, 0);
            return;
        }
        /* Put back the slash that splitting took away. */
        if (host && tp_text_length(text) < length) text[tp_text_length(text)] = '/';
        title = host ? "No DNS: use an IP" : "Type as 10.0.0.2/1";
    } else if (key == TP_KEY_BACKSPACE && length) {
        text[length - 1] = 0;
    } else if (key > ' ' && key <= '~' && length < TP_MAX_HOST_BYTES) {
        text[length] = (char)key;
    }
    tp_draw_host_entry(m, title);
}

#endif
