/* tinypane: the device client. This header is its specification.
 *
 * The client is freestanding C99. It allocates nothing, has no globals and never blocks. A host
 * describes the device in a tp_setup, calls tp_init and tp_open, and then loops:
 *
 *     tp_key, tp_button, tp_pointer, tp_command    for what the user did
 *     tp_receive, tp_link_lost                     for what the link did
 *     tp_advance                                   for the time that passed
 *     tp_run                                       until it answers something other than TP_BUSY
 *
 * No function may be called from an interrupt or from inside a callback.
 */
#ifndef TINYPANE_H
#define TINYPANE_H

#include <stddef.h>
#include <stdint.h>

/* ---- Modules. Define one as 0 to compile it out; TP_MODULES sets the default of them all. ---- */

#ifndef TP_MODULES
#define TP_MODULES 1
#endif
#ifndef TP_WIDE /* the 32-bit modes */
#define TP_WIDE TP_MODULES
#endif
#ifndef TP_FAST /* the fast interpreter, beside the compact one */
#define TP_FAST TP_MODULES
#endif
#ifndef TP_HEAP
#define TP_HEAP TP_MODULES
#endif
#ifndef TP_TIMER
#define TP_TIMER TP_MODULES
#endif
#ifndef TP_MOUSE
#define TP_MOUSE TP_MODULES
#endif
#ifndef TP_POINTS /* measure in fractions of a point */
#define TP_POINTS TP_MODULES
#endif
#ifndef TP_LIBRARY_CORE /* date and time */
#define TP_LIBRARY_CORE TP_MODULES
#endif
#ifndef TP_LIBRARY_VISUAL /* numbers, key names, lines, triangles, rounded rectangles */
#define TP_LIBRARY_VISUAL TP_MODULES
#endif
#ifndef TP_LIBRARY_IMAGE /* XPM, gzipped XPM and PNG */
#define TP_LIBRARY_IMAGE TP_MODULES
#endif
#ifndef TP_LIBRARY_TBOL /* the strings and decimals of TBOL */
#define TP_LIBRARY_TBOL TP_MODULES
#endif
#ifndef TP_PUSH /* updates that the server sends unasked */
#define TP_PUSH TP_MODULES
#endif
#ifndef TP_STORE /* the object store, which keeps pieces of pages */
#define TP_STORE TP_MODULES
#endif
#ifndef TP_HOSTS /* host addresses; without them every request goes over the device's one link */
#define TP_HOSTS TP_MODULES
#endif
#ifndef TP_BOOKMARKS
#define TP_BOOKMARKS TP_HOSTS
#endif
#ifndef TP_HOST_ENTRY
#define TP_HOST_ENTRY TP_HOSTS
#endif
#ifndef TP_WATCH /* tp_display.watch and tp_inspect, for tests and debuggers */
#define TP_WATCH TP_MODULES
#endif
/* The fonts are those that were written into font_tables.h. */

/* ---- Limits. Each costs RAM in the machine's state. ---- */

#ifndef TP_MAX_REGISTERS
#define TP_MAX_REGISTERS (TP_MODULES ? 255 : 10)
#endif
#ifndef TP_MAX_HISTORY
#define TP_MAX_HISTORY (TP_MODULES ? 64 : 4)
#endif
#ifndef TP_MAX_EVENTS /* a power of two; further events are dropped while the queue is full */
#define TP_MAX_EVENTS (TP_MODULES ? 128 : 8)
#endif
#ifndef TP_STORE_SLOTS /* these cost no RAM; storage keys go up to twice this number, plus 1 */
#define TP_STORE_SLOTS (TP_MODULES ? 48 : 8)
#endif
#define TP_MAX_HOST_BYTES 255 /* room for the longest DNS name */
#define TP_MAX_BOOKMARKS 16
#define TP_DEVICE_KEY_BYTES 16

/* Room enough for a machine's state, for a host that reserves it at compile time. */
#define TP_STATE_BYTES                                                                          \
    (148 + 14 * sizeof(void *) + (TP_WIDE ? 12 : 6) * (TP_MAX_REGISTERS + 2 + 2 * TP_FAST) +    \
     (TP_WIDE ? 16 : 8) * TP_MAX_EVENTS + (TP_WIDE ? 28 : 16) * TP_MAX_HISTORY + 64 * TP_WIDE + \
     16 * (TP_LIBRARY_CORE + TP_HEAP + 2 * TP_FAST) + (24 + 8 * TP_WIDE) * TP_PUSH +            \
     (24 + 8 * TP_WIDE + 256 * TP_HOSTS) * TP_STORE + 64 * TP_HOSTS +                           \
     260 * TP_HOSTS * (TP_MAX_HISTORY + 4) + 268 * TP_BOOKMARKS * TP_MAX_BOOKMARKS)

#ifndef TP_API
#define TP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Codes ---- */

enum tp_mode { TP_MODE_16, TP_MODE_16_EMU, TP_MODE_32, TP_MODE_32_EMU };

enum tp_input { TP_INPUT_PLAIN, TP_INPUT_TOUCH, TP_INPUT_ENCODER, TP_INPUT_BUTTONS };

enum tp_feature {
    TP_HAS_KEYBOARD = 1,
    TP_HAS_TIMER = 2,
    TP_HAS_DNS = 4,
    TP_HAS_AUDIO = 8,
    TP_IS_SLOW = 16, /* a refresh takes a second or more, as on e-paper */
    TP_HAS_PUSH = 32, /* the host keeps the link open, and hands its bytes over at any time */
    TP_HAS_STORE = 64 /* likewise; and objects are kept, if the storage has a capacity */
};

enum tp_library { TP_CORE_MISC = 1, TP_VISUAL_MISC = 2, TP_VISUAL_IMAGE = 4, TP_TBOL = 8 };

enum tp_error {
    TP_OK,
    TP_DIVISION_BY_ZERO,
    TP_ILLEGAL_MEMORY_ADDRESS,
    TP_IMAGE_LOAD_FAILURE,
    TP_INVALID_SCREEN_SECTION,
    TP_MALFORMED_HOME_MENU,
    TP_MALFORMED_CPTP_MESSAGE,
    TP_MALFORMED_CVM_PACKET,
    TP_MALFORMED_CVM_PROFILE,
    TP_NETWORK_ERROR,
    TP_NO_DNS_LOOKUP,
    TP_REGISTER_STACK_OVERFLOW,
    TP_REGISTER_STACK_STATIC_OVERFLOW,
    TP_REGISTER_STACK_UNDERFLOW,
    TP_STACK_OVERFLOW,
    TP_STACK_UNDERFLOW,
    TP_UNEXPECTED_CPTP_METHOD_CODE,
    TP_UNKNOWN_FONT,
    TP_UNKNOWN_MOUSE_FONT,
    TP_UNKNOWN_LIBRARY_FUNCTION,
    TP_UNKNOWN_OPCODE
};

/* The builtin events: what a user can ask for whatever the page. */
enum tp_builtin {
    TP_QUIT = 2,
    TP_BACK = 3,
    TP_FORWARD = 4,
    TP_RELOAD = 5,
    TP_ENTER_HOST = 6,
    TP_OPEN_BOOKMARKS = 13,
    TP_HOME = 14
};

/* Keys are X11 key symbols, which for Latin-1 are the characters. These are the ones pages need. */
enum tp_key_symbol {
    TP_KEY_BACK_TAB = 0xFE20,
    TP_KEY_BACKSPACE = 0xFF08,
    TP_KEY_TAB = 0xFF09,
    TP_KEY_ENTER = 0xFF0D,
    TP_KEY_ESCAPE = 0xFF1B,
    TP_KEY_LEFT = 0xFF51,
    TP_KEY_UP = 0xFF52,
    TP_KEY_RIGHT = 0xFF53,
    TP_KEY_DOWN = 0xFF54,
    TP_KEY_KEYPAD_ENTER = 0xFF8D,
    TP_KEY_DELETE = 0xFFFF
};

enum tp_mouse_button { TP_NO_BUTTON, TP_LEFT, TP_MIDDLE, TP_RIGHT, TP_WHEEL_UP, TP_WHEEL_DOWN };

typedef enum tp_status {
    TP_IDLE,     /* waiting for the user or the timer */
    TP_BUSY,     /* the fuel ran out: call tp_run again */
    TP_FETCHING, /* waiting for the server */
    TP_FAILED,   /* showing an error until the user confirms it */
    TP_OFF       /* the user quit */
} tp_status;

/* ---- What the host provides. A member marked "optional" may be zero. ---- */

typedef uint32_t tp_color; /* 0xRRGGBB */

typedef struct tp_box {
    int32_t x, y, width, height; /* pixels */
} tp_box;

/* What the host allows. The client announces and enforces this, less what was compiled out. */
typedef struct tp_profile {
    uint8_t mode;                 /* a tp_mode */
    uint8_t registers;            /* at least 6 */
    uint8_t mouse_buttons;        /* 0 to 5 */
    uint8_t features;             /* tp_feature bits */
    uint8_t libraries;            /* tp_library bits */
    uint8_t depth;                /* optional: bits in a pixel */
    uint8_t input;                /* optional: a tp_input */
    uint16_t width, height;       /* pixels */
    uint16_t width_mm, height_mm; /* tenths of a millimetre; optional without `measure` */
    uint16_t measure;             /* optional: units to a point, in place of pixels */
    uint16_t key_code_set;        /* 0 is a full keyboard */
    uint16_t language;            /* optional: the user's preference */
    uint32_t fonts;               /* bit n allows font code n; code 1 is always allowed */
    uint32_t id;                  /* optional: a known profile, sent in place of the items */
    const char *character_blocks; /* optional: Unicode block names, with commas between */
    const uint8_t *device_key;    /* optional: TP_DEVICE_KEY_BYTES that the server issued */
} tp_profile;

/* A glyph or a bitmap that is about to be drawn. */
typedef struct tp_mark {
    uint32_t character;  /* of a glyph */
    tp_box box;          /* a glyph's cell: its advance by the font's height */
    int32_t baseline;    /* of a glyph */
    uint32_t ink;        /* how many pixels a glyph sets if nothing is clipped */
    const uint8_t *bits; /* of a bitmap: XBM rows, as large as the box; else NULL */
} tp_mark;

/* The client clips, so every box and row is inside the screen and not empty. */
typedef struct tp_display {
    void *context;
    void (*fill)(void *context, const tp_box *box, tp_color color);
    /* Optional: draws a row of red, green and blue bytes. Without it, `fill` draws each pixel. */
    void (*blit)(void *context, int32_t x, int32_t y, int32_t width, const uint8_t *pixels);
    /* Optional: reads such a row. Without it, screen2mem is an InvalidScreenSection. */
    void (*read)(void *context, int32_t x, int32_t y, int32_t width, uint8_t *pixels);
    /* Optional: shows the pointer in this shape of the X11 cursor font. */
    void (*set_pointer)(void *context, uint8_t shape);
    /* Optional: called with a mark before the fills that draw it, and with NULL after them. */
    void (*watch)(void *context, const tp_mark *mark);
} tp_display;

/* A byte stream to a server. Without `send`, every request is a NetworkError. */
typedef struct tp_link {
    void *context;
    /* Optional: a message for this host starts. If it cannot go, call tp_link_lost afterwards. */
    void (*begin)(void *context, const char *host);
    void (*send)(void *context, const uint8_t *bytes, uint32_t length);
    /* Optional: the message is complete. */
    void (*end)(void *context);
    /* Optional: the client gave up on a reply, so drop whatever of it is still to come. */
    void (*abandon)(void *context);
    /* Optional: whether a page that names this host means the server that it came from. */
    int (*is_same_server)(void *context, const char *host);
} tp_link;

/* Records that outlive a restart. Optional as a whole. */
typedef struct tp_storage {
    void *context;
    /* Copies up to `capacity` bytes of a record and returns how many; 0 if there is none. */
    uint32_t (*read)(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity);
    /* Replaces a record; a length of 0 removes it. It may fail, or stop halfway, and need not say so. */
    void (*write)(void *context, uint32_t key, const uint8_t *bytes, uint32_t length);
    uint32_t capacity; /* optional: how many bytes the object store may fill */
} tp_storage;

typedef struct tp_buffer {
    uint8_t *bytes;
    uint32_t size;
} tp_buffer;

#if TP_WATCH
/* Sees each instruction before it runs. The compact interpreter runs them all meanwhile. */
typedef struct tp_observer {
    void (*before)(void);     /* optional; it may call tp_inspect */
    uint64_t *counts;         /* optional: for each address, how many instructions began there */
    uint32_t lowest, highest; /* widened to take in each address that is counted */
} tp_observer;
#endif

/* Must outlive the machine, and can be constant. */
typedef struct tp_setup {
    tp_profile profile;
    tp_buffer memory;  /* the machine's memory; at most 64 KB in a 16-bit mode */
    tp_buffer heap;    /* optional */
    tp_buffer scratch; /* optional: for decoding images, and for the screen behind a dialog */
    tp_buffer cache;   /* optional: tp_cache_size zeroed, aligned bytes select the fast interpreter */
    tp_buffer objects; /* optional: under 64 KB, for the objects that are kept for one session */
    tp_display display;
    tp_link link;
    tp_storage storage;
    void *context; /* for the two callbacks below */
    /* Optional: the home menu's packet. Without it, TP_HOME starts the current service anew. */
    const uint8_t *(*home_menu)(void *context, uint32_t *length);
    /* Optional: local time, as seconds since the start of 1970. */
    int64_t (*clock)(void *context);
#if TP_WATCH
    tp_observer *observer; /* optional */
#endif
} tp_setup;

/* ---- What the host calls ---- */

typedef struct tp_machine tp_machine;

/* Makes an idle machine in `state`: TP_STATE_BYTES, aligned for an int64_t and for a pointer.
 * Returns NULL if the setup asks for something that cannot work, such as a mode compiled out. */
TP_API tp_machine *tp_init(void *state, size_t state_size, const tp_setup *setup);

/* Starts a new session with a service. The host string is only handed back to tp_link.begin.
 * As the first call, it gives that server the object store, and shows the start page that was kept. */
TP_API void tp_open(tp_machine *machine, const char *host, uint32_t service);

/* Runs a packet that came from no server, with a new history. It must stay in place, for reloading. */
TP_API void tp_load(tp_machine *machine, const uint8_t *packet, uint32_t length);

/* Does about `fuel` instructions' worth of work at most. */
TP_API tp_status tp_run(tp_machine *machine, int32_t fuel);

TP_API void tp_key(tp_machine *machine, uint32_t key, int is_pressed);
TP_API void tp_command(tp_machine *machine, enum tp_builtin command);

/* Hands over bytes from the link, in pieces of any size. Stray ones are dropped. */
TP_API void tp_receive(tp_machine *machine, const uint8_t *bytes, uint32_t length);

/* The link broke or timed out. While a reply is awaited, that is a NetworkError. */
TP_API void tp_link_lost(tp_machine *machine);

/* The error on the screen, or TP_OK. Enter confirms it; after a NetworkError that tries again,
 * and so does tp_advance, at growing intervals. With push or a store, the page stays, under a sign. */
TP_API enum tp_error tp_last_error(const tp_machine *machine);

#if TP_MOUSE
/* Positions are in pixels. A touch is the left button. */
TP_API void tp_button(tp_machine *machine, int32_t x, int32_t y, int button, int is_pressed);
TP_API void tp_pointer(tp_machine *machine, int32_t x, int32_t y, int held_button);
#endif

/* Even a device that offers pages no timer calls this, to try again when the link is down. */
TP_API void tp_advance(tp_machine *machine, uint32_t milliseconds);
/* How many milliseconds the host may sleep before the timer expires; 0 if it is not running. */
TP_API uint32_t tp_timer_due(const tp_machine *machine);

#if TP_FAST
/* How large tp_setup.cache must be. */
TP_API size_t tp_cache_size(void);
#endif

#if TP_WATCH
typedef struct tp_view {
    uint32_t state; /* the number of regState */
    uint32_t ip, sp, bp;
    uint32_t register_count;
    int32_t registers[255];
    int32_t fuel; /* left by the last tp_run; below zero if it overran */
    tp_color color, background;
    uint32_t font_code, font_size, pointer_shape;
    uint32_t session;
    uint32_t history_length, history_position;
    uint32_t is_fetching_ahead;
} tp_view;

typedef struct tp_visit {
    const char *host; /* "_home_" for the home menu, "" for a packet of tp_load */
    uint32_t session, service, page, subpage, packet, address;
} tp_visit;

TP_API size_t tp_state_size(void);
TP_API void tp_inspect(const tp_machine *machine, tp_view *view);
TP_API void tp_inspect_history(const tp_machine *machine, uint32_t position, tp_visit *visit);
/* Has the page that is running go on from here with empty stacks. Memory and screen stay as they are. */
TP_API void tp_start_at(tp_machine *machine, uint32_t address);
/* The fast interpreter must hear of changes to code, so a host changes memory through this. */
TP_API void tp_write_memory(tp_machine *machine, uint32_t address, const uint8_t *bytes, uint32_t length);
#endif

#ifdef __cplusplus
}
#endif

#endif
