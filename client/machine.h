/* The machine's state, and what its parts call in one another. Hosts do not include this. */
#ifndef TP_MACHINE_H
#define TP_MACHINE_H

#include "font.h"
#include "tinypane.h"

/* A build that joins the sources into one file defines this as `static`. */
#ifndef TP_INTERNAL
#define TP_INTERNAL
#endif

#define TP_LIBRARIES (TP_LIBRARY_CORE || TP_LIBRARY_VISUAL || TP_LIBRARY_IMAGE || TP_LIBRARY_TBOL)
/* A Cortex-M0 cannot divide, and the routines of libgcc take 750 bytes. */
#define TP_OWN_DIVISION (!TP_MODULES && !TP_WIDE)
#define TP_DIALOGS (TP_BOOKMARKS || TP_HOST_ENTRY)

#if TP_DIALOGS && !TP_HOSTS
#error "bookmarks and host entry need TP_HOSTS"
#endif

/* A tp_int is a register. In a 16-bit mode it always holds a sign-extended value.
 * A tp_long holds the sum of any two of them, so that geometry cannot overflow. */
#if TP_WIDE
typedef int32_t tp_int;
typedef uint32_t tp_nat;
typedef int64_t tp_long;
#else
typedef int16_t tp_int;
typedef uint16_t tp_nat;
typedef int32_t tp_long;
#endif

/* How an instruction ended: TP_OK to go on, a tp_error, or one of these. */
typedef int tp_outcome;
enum {
    TP_HALTED = 32, /* by `halt` */
    TP_WANTS_PAGE,  /* by `rcv` or `sendrcv`; it is fetched once the interpreter's stack is free */
    TP_LEFT_PAGE    /* by `page` */
};

/* The values of regState that last beyond one call. The dialogs are part of EventProcessBuiltin. */
enum tp_state {
    TP_STATE_OFF = 0,
    TP_STATE_GET = 1,
    TP_STATE_ERROR = 2,
    TP_STATE_EVENT = 3,
    TP_STATE_DIALOG = 5,
    TP_STATE_EXECUTE = 6,
    TP_STATE_INIT = 7,
    TP_STATE_TIMER = 9,
    TP_STATE_WAIT = 10
};

/* What an event or the timer interrupts, and its handler's `halt` brings back. */
typedef struct tp_context {
    uint32_t ip, sp, bp;
    uint8_t state;
    uint8_t register_count;
    /* R[1] is registers[1]. Interpreters may use the cells at both ends as scratch. */
    tp_int registers[TP_MAX_REGISTERS + 2 + 2 * TP_FAST];
} tp_context;

typedef struct tp_event {
    tp_int parameters[3];
    uint8_t code;
} tp_event;

typedef struct tp_graphics {
    tp_color color, background;
    const tp_face *face;
    int32_t left, top, right, bottom; /* the clip in pixels, within the screen; ends are exclusive */
    tp_int line_width;                /* this and the next two are in the profile's measure */
    tp_int text_x, text_line_height;
    uint16_t font_code, font_size;
} tp_graphics;

enum tp_origin { TP_FROM_SERVER, TP_FROM_HOME, TP_FROM_HOST };

/* An entry of the history. */
typedef struct tp_place {
    uint32_t session;
    tp_nat service, page, subpage, packet, address;
    uint8_t origin;
#if TP_HOSTS
    char host[TP_MAX_HOST_BYTES + 1];
#endif
} tp_place;

/* Where the reader of messages and packets stands. It takes one big-endian field at a time. */
typedef struct tp_reader {
    uint32_t value;
    uint32_t cursor, limit; /* the next address to write, and the end of its segment */
    uint32_t count;         /* bytes still to copy */
    uint32_t code_address, code_length;
    uint8_t step, missing; /* which field this is, and how many of its bytes are to come */
    uint8_t kind;          /* the method, and then the declaration code */
    uint8_t address_bytes;
} tp_reader;

#if TP_PUSH
/* A push can be under way while a request is sent, so it has a reader of its own. */
typedef struct tp_push {
    uint32_t position; /* in the message; 0 between two */
    tp_nat address;
    uint8_t header[10 + sizeof(tp_nat)];
} tp_push;
#endif

#if TP_STORE
typedef struct tp_store {
    uint8_t has_missed;        /* an object could not be loaded, and no page has come since */
    uint8_t is_fetching_ahead; /* orders are awaited while the page runs */
    uint8_t order[1 + 3 * sizeof(tp_nat) + 4];
    uint32_t session; /* the one that knows what the store holds, if any does */
#if TP_HOSTS
    char owner[TP_MAX_HOST_BYTES + 1];
#endif
} tp_store;
#endif

#if TP_DIALOGS
typedef struct tp_dialog {
    tp_graphics graphics; /* the page's */
    uint8_t kind, previous_state, has_backdrop;
    uint8_t top; /* the y of the first row */
    uint8_t selected, first_shown;
    char text[TP_MAX_HOST_BYTES + 1];
} tp_dialog;
#endif

#if TP_BOOKMARKS
/* In the form in which they are stored: see bookmarks.c. */
typedef struct tp_bookmark {
    uint8_t service[4], page[4];
    char host[TP_MAX_HOST_BYTES + 1];
} tp_bookmark;

typedef struct tp_bookmarks {
    uint8_t version, count;
    tp_bookmark entries[TP_MAX_BOOKMARKS];
} tp_bookmarks;
#endif

/* The most used members come first, where a Cortex-M0 reaches them in one instruction. */
struct tp_machine {
    uint8_t word;           /* cvmIntLen; read it through TP_WORD */
    uint8_t register_limit; /* cvmNumGeneralRegs */
    uint8_t events_enabled;
    uint8_t error;
#if TP_PUSH
    uint8_t push_stage; /* 0 if there is no push to deliver */
    uint8_t is_refresh; /* the latest request was made by the handler of a push */
#endif
    uint8_t is_error_new; /* the server has not been told */
    uint8_t is_loaded;    /* memory holds the packet of the current place */
    uint8_t has_timer, timer_signal;
    uint8_t saved_count;
    uint8_t first_event, event_count;
    uint8_t history_length;
    uint8_t pointer_shape;
    uint8_t shows_page; /* and not an error, or nothing */
    uint8_t failures;   /* of the link, since the last page came */
#if TP_STORE
    tp_store store;
#endif
    tp_context cpu;
    const tp_setup *setup;
    uint8_t *memory;
    uint32_t memory_size; /* cvmMemMaxAdr + 1 */
    uint32_t stack_start; /* regSS */
    int32_t fuel;
    tp_place *place; /* the current entry of the history */
    tp_event event;  /* regEventCode and regEventPar1 to 3 */
    tp_graphics graphics;
    uint32_t event_table;
    uint32_t session;
    uint32_t timer_handler, timer_interval, timer_left;
    uint32_t jitter;
#if TP_FAST
    struct {
        struct tp_cache *cache;
        uint32_t start, end;                 /* all decoded code lies in this part of memory */
        uint32_t first_unsafe, unsafe_count; /* the addresses at which a word would overlap it */
        int32_t pause;                       /* how many instructions to run before decoding again */
    } decoded;
#endif
    tp_reader reader;
#if TP_PUSH
    tp_push push;
#endif
    uint32_t data_address, data_length; /* of the request, while memory still holds it */
    const uint8_t *program;             /* of tp_load */
    uint32_t program_length;
    tp_context saved[1 + TP_TIMER];
    tp_event events[TP_MAX_EVENTS];
    tp_place history[TP_MAX_HISTORY];
#if TP_HEAP
    uint32_t heap_cells, heap_top, heap_rover;
#endif
#if TP_LIBRARY_CORE
    int64_t clock_offset; /* setDate and setTime move this, never the host's clock */
#endif
#if TP_HOSTS
    char alias[TP_MAX_HOST_BYTES + 1]; /* what the current server's pages call it */
#endif
#if TP_DIALOGS
    tp_dialog dialog;
#endif
#if TP_BOOKMARKS
    tp_bookmarks bookmarks;
#endif
};

#define TP_WORD(m) (TP_WIDE ? (uint32_t)(m)->word : 2u)

/* Whether the profile has the module. An instruction of one that it lacks is an UnknownOpcode. */
#define TP_ALLOWS_WIDE(m) (TP_WORD(m) == 4)
#define TP_ALLOWS_HEAP(m) (TP_HEAP && (m)->setup->heap.size != 0)
#define TP_ALLOWS_TIMER(m) (TP_TIMER && (m)->has_timer)
#define TP_ALLOWS_MOUSE(m) (TP_MOUSE && (m)->setup->profile.mouse_buttons != 0)
#define TP_BUILT_LIBRARIES                                                 \
    (TP_LIBRARY_CORE * TP_CORE_MISC | TP_LIBRARY_VISUAL * TP_VISUAL_MISC | \
     TP_LIBRARY_IMAGE * TP_VISUAL_IMAGE | TP_LIBRARY_TBOL * TP_TBOL)
#define TP_ALLOWED_LIBRARIES(m) ((m)->setup->profile.libraries & TP_BUILT_LIBRARIES)

/* Bit n is set for font code n. */
static inline uint32_t tp_allowed_fonts(const tp_machine *m) {
    return (m->setup->profile.fonts | 2) & tp_font_codes();
}

/* A register as an address or another Nat. */
static inline uint32_t tp_unsigned(const tp_machine *m, tp_int value) {
    return TP_WORD(m) == 2 ? (uint16_t)value : (uint32_t)value;
}

/* The low bits of a number, as a register holds them. */
static inline tp_int tp_wrap(const tp_machine *m, uint32_t value) {
    return TP_WORD(m) == 2 ? (tp_int)(int16_t)value : (tp_int)value;
}

static inline int tp_in_memory(const tp_machine *m, uint32_t address, uint32_t length) {
    return address <= m->memory_size && length <= m->memory_size - address;
}

/* ---- The interpreters ----
 *
 * Each runs m->cpu until m->fuel is at or below zero, and returns TP_OK, or until an instruction
 * ends otherwise, and returns that outcome. After an error, cpu.ip is the address of the failed
 * instruction. The functions below take operands as they were popped, and may lower m->fuel. */

TP_INTERNAL tp_outcome tp_interpret_compact(tp_machine *m);
#if TP_FAST
TP_INTERNAL tp_outcome tp_interpret_fast(tp_machine *m);
/* Whatever writes to memory, other than an interpreter, says so here. There may be no cache. */
TP_INTERNAL void tp_memory_changed(tp_machine *m, uint32_t address, uint32_t length);
#else
#define tp_memory_changed(m, address, length) ((void)0)
#endif

/* ---- What instructions call ---- */

/* machine.c. Charges for work beyond one instruction's, counted in instructions. */
TP_INTERNAL void tp_spend(tp_machine *m, uint32_t work);

/* memory.c. tp_copy goes forwards, so it can move bytes down. */
TP_INTERNAL void tp_copy(void *target, const void *source, size_t length);
TP_INTERNAL void tp_clear(void *target, size_t length);
TP_INTERNAL uint32_t tp_text_length(const char *text);
#if TP_HOSTS
TP_INTERNAL int tp_same_text(const char *first, const char *second);
#endif
#if TP_LIBRARY_VISUAL || TP_BOOKMARKS
/* Writes the digits before `end`, and returns the first. */
TP_INTERNAL char *tp_format_decimal(char *end, uint32_t number);
#endif
#if TP_OWN_DIVISION
/* Gives the quotient or, with `is_modulo`, the remainder. A remainder has the sign of `a`. */
TP_INTERNAL int32_t tp_divide(int32_t a, int32_t b, int is_modulo);
#define tp_quotient(a, b) tp_divide(a, b, 0)
#define tp_modulo(a, b) tp_divide(a, b, 1)
#else
#define tp_quotient(a, b) ((a) / (b))
#define tp_modulo(a, b) ((a) % (b))
#endif
TP_INTERNAL uint32_t tp_read_number(const uint8_t *bytes, uint32_t length);
TP_INTERNAL void tp_write_number(uint8_t *bytes, uint32_t length, uint32_t value);
/* Finds the bytes of the String at an address. What follows it is at *start + *length. */
TP_INTERNAL tp_outcome tp_find_string(const tp_machine *m, uint32_t address, uint32_t *start,
                                      uint32_t *length);

/* draw.c */
TP_INTERNAL void tp_set_clip(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height);
TP_INTERNAL void tp_draw_line(tp_machine *m, tp_int x, tp_int y, tp_int length, int is_vertical);
TP_INTERNAL void tp_draw_rect(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height, int is_filled);
TP_INTERNAL void tp_draw_circle(tp_machine *m, tp_int x, tp_int y, tp_int width, int is_filled);

/* bitmap.c */
TP_INTERNAL tp_outcome tp_draw_bitmap(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height,
                                      tp_int address, int is_opaque);
TP_INTERNAL tp_outcome tp_copy_screen(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height,
                                      tp_int address, int is_to_memory);

/* text.c. The address is that of a String, in the code or elsewhere. A paragraph's x is text_x. */
enum { TP_TEXT_OPAQUE = 1, TP_TEXT_PARAGRAPH = 2 };
TP_INTERNAL tp_outcome tp_draw_text(tp_machine *m, tp_int x, tp_int y, uint32_t address, int style);
TP_INTERNAL tp_outcome tp_set_font(tp_machine *m, uint16_t code, uint16_t size);

/* navigate.c. Neither ends in TP_OK. `rcv` is a request with no data. */
TP_INTERNAL tp_outcome tp_turn_page(tp_machine *m, tp_int subpage, uint32_t address);
TP_INTERNAL tp_outcome tp_request(tp_machine *m, tp_int host, tp_int page, tp_int subpage, tp_int data_length,
                                  tp_int data_address);

/* machine.c */
TP_INTERNAL void tp_set_timer(tp_machine *m, tp_int interval);

#if TP_MOUSE
/* events.c */
TP_INTERNAL tp_outcome tp_set_pointer(tp_machine *m, tp_int shape);
#endif

#if TP_HEAP
/* heap.c */
TP_INTERNAL tp_int tp_heap_new(tp_machine *m, tp_int size);
TP_INTERNAL void tp_heap_free(tp_machine *m, tp_int address);
/* The integer at a heap address, for tp_read_number and tp_write_number; NULL if it is not valid. */
TP_INTERNAL uint8_t *tp_heap_at(tp_machine *m, tp_int address);
#endif

#if TP_LIBRARIES
/* library.c. The code has been popped; the function finds its own operands in m->cpu. */
TP_INTERNAL tp_outcome tp_call_library(tp_machine *m, tp_int code);
#else
#define tp_call_library(m, code) ((void)(code), TP_UNKNOWN_LIBRARY_FUNCTION)
#endif

#endif
