/* The bookmarks menu. Its first row adds the current page; the others are the bookmarks.
 *
 * They are stored as one record: a version, a count, and that many tp_bookmark entries.
 */
#include "control.h"

#if TP_BOOKMARKS

#define TP_BOOKMARKS_KEY 1
#define TP_BOOKMARKS_VERSION 1

static uint32_t tp_bookmarks_length(const tp_bookmarks *bookmarks) {
    return (uint32_t)(offsetof(tp_bookmarks, entries) + bookmarks->count * sizeof(tp_bookmark));
}

/* A record that is damaged, or from a later release, counts as no bookmarks. */
static void tp_recall_bookmarks(tp_machine *m) {
    const tp_storage *storage = &m->setup->storage;
    tp_bookmarks *bookmarks = &m->bookmarks;
    uint32_t length, index;
    if (!storage->read) return;
    length = storage->read(storage->context, TP_BOOKMARKS_KEY, (uint8_t *)bookmarks, sizeof *bookmarks);
    if (bookmarks->version != TP_BOOKMARKS_VERSION || length != tp_bookmarks_length(bookmarks))
        bookmarks->count = 0;
    for (index = 0; index < bookmarks->count; index++) bookmarks->entries[index].host[TP_MAX_HOST_BYTES] = 0;
}

static void tp_keep_bookmarks(tp_machine *m) {
    const tp_storage *storage = &m->setup->storage;
    m->bookmarks.version = TP_BOOKMARKS_VERSION;
    if (storage->write)
        storage->write(storage->context, TP_BOOKMARKS_KEY, (const uint8_t *)&m->bookmarks,
                       tp_bookmarks_length(&m->bookmarks));
}

static int tp_is_current_page(const tp_machine *m, const tp_bookmark *bookmark) {
    return tp_same_text(bookmark->host, m->place->host) &&
           tp_read_number(bookmark->service, 4) == m->place->service &&
           tp_read_number(bookmark->page, 4) == m->place->page;
}

/* Why the current page cannot be added, or NULL. */
static const char *tp_refuse_bookmark(const tp_machine *m) {
    if (!m->place->host[0]) return "(no page to add)";
    return m->bookmarks.count == TP_MAX_BOOKMARKS ? "(the list is full)" : NULL;
}

/* Selects the current page's bookmark, adding one if need be. */
static void tp_add_bookmark(tp_machine *m) {
    tp_bookmarks *bookmarks = &m->bookmarks;
    uint8_t index = 0;
    if (tp_refuse_bookmark(m)) return;
    while (index < bookmarks->count && !tp_is_current_page(m, &bookmarks->entries[index])) index++;
    m->dialog.selected = (uint8_t)(index + 1);
    if (index == bookmarks->count) {
        tp_bookmark *bookmark = &bookmarks->entries[bookmarks->count++];
        tp_clear(bookmark, sizeof *bookmark);
        tp_write_number(bookmark->service, 4, m->place->service);
        tp_write_number(bookmark->page, 4, m->place->page);
        tp_copy(bookmark->host, m->place->host, tp_text_length(m->place->host));
        tp_keep_bookmarks(m);
    }
}

static void tp_remove_bookmark(tp_machine *m) {
    tp_bookmarks *bookmarks = &m->bookmarks;
    tp_bookmark *next = bookmarks->entries + m->dialog.selected;
    tp_copy(next - 1, next, (size_t)(bookmarks->count - m->dialog.selected) * sizeof *next);
    if (m->dialog.selected > --bookmarks->count) m->dialog.selected--;
    tp_keep_bookmarks(m);
}

/* As host/service, and /page where that is not 0. The label is built from its end. */
static void tp_draw_bookmark(tp_machine *m, int row, const tp_bookmark *bookmark, int is_selected) {
    char label[TP_MAX_HOST_BYTES + sizeof "/4294967295/4294967295"], *start = label + sizeof label - 1;
    uint32_t page = tp_read_number(bookmark->page, 4), host_length = tp_text_length(bookmark->host);
    *start = 0;
    if (page) {
        start = tp_format_decimal(start, page);
        *--start = '/';
    }
    start = tp_format_decimal(start, tp_read_number(bookmark->service, 4));
    *--start = '/';
    tp_copy(start - host_length, bookmark->host, host_length);
    tp_draw_dialog_row(m, row, start - host_length, is_selected);
}

static void tp_draw_bookmarks(tp_machine *m) {
    tp_dialog *dialog = &m->dialog;
    const char *refusal = tp_refuse_bookmark(m);
    int rows = tp_draw_dialog(m, "Bookmarks", "Enter opens, Del removes, Esc closes"), row;
    if (dialog->selected < dialog->first_shown) dialog->first_shown = dialog->selected;
    if (dialog->selected >= dialog->first_shown + rows)
        dialog->first_shown = (uint8_t)(dialog->selected - rows + 1);
    for (row = 0; row < rows && dialog->first_shown + row <= m->bookmarks.count; row++) {
        int item = dialog->first_shown + row;
        if (item)
            tp_draw_bookmark(m, row, &m->bookmarks.entries[item - 1], item == dialog->selected);
        else
            tp_draw_dialog_row(m, row, refusal ? refusal : "Add this page", !dialog->selected);
    }
}

TP_INTERNAL void tp_bookmarks_key(tp_machine *m, uint32_t key) {
    tp_dialog *dialog = &m->dialog;
    int items = m->bookmarks.count + 1;
    if (!key) {
        tp_recall_bookmarks(m);
    } else if (key == TP_KEY_DOWN || key == TP_KEY_TAB) {
        dialog->selected = (uint8_t)((dialog->selected + 1) % items);
    } else if (key == TP_KEY_UP || key == TP_KEY_BACK_TAB) {
        dialog->selected = (uint8_t)((dialog->selected + items - 1) % items);
    } else if (key == TP_KEY_ENTER && !dialog->selected) {
        tp_add_bookmark(m);
    } else if (key == TP_KEY_ENTER) {
        const tp_bookmark *bookmark = &m->bookmarks.entries[dialog->selected - 1];
        tp_close_dialog(m);
        tp_open_page(m, bookmark->host, tp_read_number(bookmark->service, 4),
                     tp_read_number(bookmark->page, 4));
        return;
    } else if ((key == TP_KEY_DELETE || key == TP_KEY_BACKSPACE) && dialog->selected) {
        tp_remove_bookmark(m);
    }
    tp_draw_bookmarks(m);
}

/* A click beside the list closes the menu, as a touch screen has no Escape key. */
TP_INTERNAL void tp_bookmarks_click(tp_machine *m, int row) {
    if (row < 0 || row > m->bookmarks.count - m->dialog.first_shown) {
        tp_close_dialog(m);
        return;
    }
    m->dialog.selected = (uint8_t)(m->dialog.first_shown + row);
    tp_bookmarks_key(m, TP_KEY_ENTER);
}

#endif
