/* What the state machine, the history, the dialogs and the protocol call in one another. */
#ifndef TP_CONTROL_H
#define TP_CONTROL_H

#include "machine.h"

enum tp_event_code {
    TP_PARENT_TABLE = 1,
    TP_KEY_PRESSED = 7,
    TP_ENTER_PRESSED = 8,
    TP_ESCAPE_PRESSED = 9,
    TP_KEY_RELEASED = 10,
    TP_MOUSE_MOVED = 15,
    TP_MOUSE_PRESSED = 16,
    TP_LEFT_PRESSED = 17,
    TP_MOUSE_RELEASED = 18,
    TP_PUSHED = 128
};

enum tp_method {
    TP_METHOD_CVMP = 1,
    TP_METHOD_ERROR,
    TP_METHOD_GET,
    TP_METHOD_PROFILE,
    TP_METHOD_PUSH,
    TP_METHOD_ORDERS
};

#define TP_HOME_HOST "_home_"
#define TP_DEFAULT_POINTER 132 /* XC_top_left_arrow */

/* machine.c */
TP_INTERNAL void tp_begin_execution(tp_machine *m, uint32_t address);
TP_INTERNAL void tp_begin_page(tp_machine *m, uint32_t address);
TP_INTERNAL void tp_interrupt(tp_machine *m, uint32_t handler, uint8_t state);

/* events.c */
TP_INTERNAL void tp_post(tp_machine *m, int code, tp_int first, tp_int second, tp_int third);
TP_INTERNAL void tp_process_event(tp_machine *m);

/* errors.c */
TP_INTERNAL void tp_fail(tp_machine *m, tp_outcome error);
TP_INTERNAL void tp_report_error(tp_machine *m);
TP_INTERNAL void tp_confirm_error(tp_machine *m);

/* navigate.c */
TP_INTERNAL void tp_load_place(tp_machine *m);
TP_INTERNAL void tp_open_page(tp_machine *m, const char *host, uint32_t service, uint32_t page);
TP_INTERNAL void tp_do_builtin(tp_machine *m, int code);
#if TP_HOSTS
TP_INTERNAL int tp_can_resolve(const tp_machine *m, const char *host);
#endif

/* loader.c. The reader's steps from TP_FIRST_PACKET_STEP on are the loader's. */
enum { TP_READ_ORDERS = 7, TP_FIRST_PACKET_STEP = 8, TP_PACKET_LOADED = 255 };
TP_INTERNAL void tp_expect(tp_machine *m, int step, uint32_t length);
TP_INTERNAL int tp_completes_field(tp_reader *reader, uint8_t byte);
TP_INTERNAL void tp_begin_packet(tp_machine *m);
TP_INTERNAL int tp_take_packet_field(tp_machine *m); /* 0 if the packet is malformed */

/* cptp.c */
TP_INTERNAL void tp_send_get(tp_machine *m);
TP_INTERNAL void tp_send_error(tp_machine *m);
TP_INTERNAL void tp_send_bytes(tp_machine *m, const void *bytes, uint32_t length);
TP_INTERNAL void tp_send_number(tp_machine *m, uint32_t length, uint32_t value);
TP_INTERNAL void tp_expect_reply(tp_machine *m);
TP_INTERNAL void tp_abandon_request(tp_machine *m);
#if TP_PUSH || TP_STORE
TP_INTERNAL void tp_send_header(tp_machine *m, enum tp_method method); /* as a whole message */
#endif

/* offline.c. Plans the next try, and answers whether the page stays on the screen. */
TP_INTERNAL int tp_go_offline(tp_machine *m);

#if TP_STORE
/* store.c */
enum { TP_ITEM_STORE = 132, TP_ITEM_LABEL = 134 };
TP_INTERNAL void tp_open_store(tp_machine *m, const char *host, uint32_t service);
TP_INTERNAL int tp_uses_store(const tp_machine *m); /* with the current place's server */
TP_INTERNAL void tp_announce_store(tp_machine *m);
TP_INTERNAL tp_outcome tp_take_order_byte(tp_machine *m, uint8_t byte);
#define TP_FETCHES_AHEAD(m) ((m)->store.is_fetching_ahead)
#else
#define tp_open_store(m, host, service) ((void)0)
#define tp_uses_store(m) 0
#define tp_announce_store(m) ((void)0)
#define TP_FETCHES_AHEAD(m) 0
#endif
#define TP_AWAITS_REPLY(m) ((m)->cpu.state == TP_STATE_GET || TP_FETCHES_AHEAD(m))

#if TP_PUSH
/* push.c */
TP_INTERNAL int tp_takes_pushed_byte(tp_machine *m, uint8_t byte); /* 0 if it is no part of a push */
TP_INTERNAL void tp_deliver_push(tp_machine *m);
/* The user cannot foresee a refresh that the server asks for, so events wait until it is over. */
#define TP_IS_REFRESHING(m) ((m)->is_refresh)
TP_INTERNAL void tp_end_pushes(tp_machine *m); /* the link is gone */
#else
#define tp_takes_pushed_byte(m, byte) 0
#define tp_end_pushes(m) ((void)0)
#define TP_IS_REFRESHING(m) 0
#endif

/* profile.c */
TP_INTERNAL void tp_send_profile(tp_machine *m, int is_in_full);

#if TP_HEAP
/* heap.c */
TP_INTERNAL void tp_empty_heap(tp_machine *m);
#endif

#if TP_DIALOGS
/* dialog.c. A dialog is rows of text over the whole screen. */
TP_INTERNAL void tp_open_dialog(tp_machine *m, int kind);
TP_INTERNAL void tp_close_dialog(tp_machine *m);
TP_INTERNAL void tp_dialog_event(tp_machine *m);
/* Clears the screen and draws what fits of the title and hint. Returns how many rows are left. */
TP_INTERNAL int tp_draw_dialog(tp_machine *m, const char *title, const char *hint);
TP_INTERNAL void tp_draw_dialog_row(tp_machine *m, int row, const char *text, int is_selected);
TP_INTERNAL uint32_t tp_dialog_columns(const tp_machine *m);
#endif

/* Each takes the key that was pressed, or 0 when it opens. */
#if TP_BOOKMARKS
TP_INTERNAL void tp_bookmarks_key(tp_machine *m, uint32_t key);
TP_INTERNAL void tp_bookmarks_click(tp_machine *m, int row);
#endif
#if TP_HOST_ENTRY
TP_INTERNAL void tp_host_entry_key(tp_machine *m, uint32_t key);
#endif

#endif
