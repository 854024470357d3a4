/* The client in a browser: one instance is one device. server/browser/static/machine.js is the other half,
 * and calls the functions of tinypane.h itself. */
#include "screen/screen.h"

#define IMPORT(name) __attribute__((import_module("host"), import_name(#name)))
#define PAGE_BYTES 65536
#define STORE_BYTES 262144 /* a site's devices share about 5 MB of localStorage */

IMPORT(begin) void host_begin(void *context, const char *host);
IMPORT(send) void host_send(void *context, const uint8_t *bytes, uint32_t length);
IMPORT(end) void host_end(void *context);
IMPORT(abandon) void host_abandon(void *context);
IMPORT(read) uint32_t host_read(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity);
IMPORT(write) void host_write(void *context, uint32_t key, const uint8_t *bytes, uint32_t length);
IMPORT(clock) int64_t host_clock(void *context);

/* A page may reach no server but the one that it came from. */
static int is_same_server(void *context, const char *host) {
    (void)context, (void)host;
    return 1;
}

static uint64_t state[(TP_STATE_BYTES + 7) / 8];
static tp_screen *screen;
static size_t screen_room;
static tp_setup setup = {
    .link = {NULL, host_begin, host_send, host_end, host_abandon, is_same_server},
    .storage = {.read = host_read, .write = host_write, .capacity = STORE_BYTES},
    .clock = host_clock,
};

/* Zeroed bytes, which are never freed. */
TP_API void *allocate(size_t size) {
    size_t page = __builtin_wasm_memory_grow(0, size / PAGE_BYTES + 1);
    if (page == SIZE_MAX) __builtin_trap();
    return (void *)(page * PAGE_BYTES);
}

/* set_width(320) and so on: the script knows the setup's members by name, and nothing of its layout. */
#define MEMBER(name) \
    TP_API void set_##name(__typeof__(setup.profile.name) value) { setup.profile.name = value; }
MEMBER(mode) MEMBER(registers) MEMBER(mouse_buttons) MEMBER(features) MEMBER(libraries) MEMBER(depth)
MEMBER(input) MEMBER(width) MEMBER(height) MEMBER(width_mm) MEMBER(height_mm) MEMBER(measure)
MEMBER(key_code_set) MEMBER(language) MEMBER(fonts) MEMBER(id) MEMBER(character_blocks) MEMBER(device_key)

#define BUFFER(name) \
    TP_API void lend_##name(uint32_t size) { setup.name = (tp_buffer){allocate(size), size}; }
BUFFER(memory) BUFFER(heap) BUFFER(scratch) BUFFER(objects)

/* Makes a blank screen of the profile's size, and returns its pixels. */
TP_API uint32_t *attach_screen(void) {
    size_t size = tp_screen_size(&setup.profile);
    if (size > screen_room) screen = allocate(screen_room += size);
    __builtin_memset(screen, 0, size);
    return tp_attach_screen(screen, &setup)->pixels;
}

TP_API tp_machine *start(void) { return tp_init(state, sizeof state, &setup); }

TP_API uint32_t screen_changes(void) { return screen->changes; }
TP_API uint32_t pointer_shape(void) { return screen->pointer_shape; }
TP_API uint32_t count_glyphs(void) { return tp_read_glyphs(screen); }

/* Its character, x, y, width, height, baseline and leading spaces; NULL if it cannot be seen. */
TP_API const int32_t *visible_glyph(uint32_t index) {
    return screen->glyphs[index].is_visible ? &screen->glyphs[index].character : NULL;
}
