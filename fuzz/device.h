/* A device for the fuzzers: each buffer is allocated to the byte, and each promise to a host is checked. */
#include <stdlib.h>
#include <string.h>

#include "screen/screen.h"

#define CHECK(condition) ((condition) ? (void)0 : abort())

enum { WIDTH = 64, HEIGHT = 48, SCRATCH_BYTES = WIDTH * HEIGHT * 3, FUEL = 4000, ACTION_BYTES = 3 };

typedef struct device {
    tp_setup setup;
    tp_display framebuffer;
    tp_screen *screen;
    tp_machine *machine;
    const uint8_t *record; /* what its storage holds, and also its home menu */
    size_t record_length;
    uint32_t sent; /* a checksum of all that it sent and stored */
} device;

static void check_box(int32_t x, int32_t y, int32_t width, int32_t height) {
    CHECK(x >= 0 && y >= 0 && width > 0 && height > 0 && width <= WIDTH - x && height <= HEIGHT - y);
}

static void checked_fill(void *context, const tp_box *box, tp_color color) {
    device *d = context;
    check_box(box->x, box->y, box->width, box->height);
    CHECK(color <= 0xFFFFFF);
    d->framebuffer.fill(d->screen, box, color);
}

static void checked_blit(void *context, int32_t x, int32_t y, int32_t width, const uint8_t *pixels) {
    device *d = context;
    check_box(x, y, width, 1);
    d->framebuffer.blit(d->screen, x, y, width, pixels);
}

static void checked_read(void *context, int32_t x, int32_t y, int32_t width, uint8_t *pixels) {
    device *d = context;
    check_box(x, y, width, 1);
    d->framebuffer.read(d->screen, x, y, width, pixels);
}

static void watch(void *context, const tp_mark *mark) { tp_watch_glyphs(((device *)context)->screen, mark); }

static void take_bytes(void *context, const uint8_t *bytes, uint32_t length) {
    device *d = context;
    while (length--) d->sent = d->sent * 31 + *bytes++;
}

static void begin_message(void *context, const char *host) {
    (void)context;
    CHECK(strlen(host) <= TP_MAX_HOST_BYTES);
}

static uint32_t read_record(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity) {
    device *d = context;
    uint32_t length = d->record_length < capacity ? (uint32_t)d->record_length : capacity;
    (void)key;
    memcpy(bytes, d->record, length);
    return length;
}

static void write_record(void *context, uint32_t key, const uint8_t *bytes, uint32_t length) {
    (void)key;
    take_bytes(context, bytes, length);
}

static const uint8_t *home_menu(void *context, uint32_t *length) {
    *length = (uint32_t)((device *)context)->record_length;
    return ((device *)context)->record;
}

static tp_buffer allocate(uint32_t size) {
    tp_buffer buffer = {calloc(size, 1), size};
    return buffer;
}

/* Bits of `kind`: 0-1 the mode, 2 points, 3 the most memory that 16 bits address, 4 a bare display and
 * no home menu, 5 a known profile, 6 push and a store in place of DNS. */
static void switch_on(device *d, uint8_t kind, tp_buffer cache, const uint8_t *record, size_t record_length) {
    tp_setup *setup = &d->setup;
    tp_profile profile = {.mode = kind & 3,
                          .registers = 10,
                          .mouse_buttons = 5,
                          .libraries = 0xFF,
                          .features = TP_HAS_KEYBOARD | TP_HAS_TIMER |
                                      (kind & 64 ? TP_HAS_PUSH | TP_HAS_STORE : TP_HAS_DNS),
                          .width = WIDTH,
                          .height = HEIGHT,
                          .width_mm = 150,
                          .height_mm = 400,
                          .measure = kind & 4 ? 3 : 0,
                          .fonts = ~0u,
                          .id = kind & 32};
    int is_bare = kind & 16;
    memset(d, 0, sizeof *d);
    d->record = record;
    d->record_length = record_length;
    setup->profile = profile;
    setup->memory = allocate(kind & 8 ? 65536 : 2047);
    setup->heap = allocate(301);
    setup->scratch = allocate(SCRATCH_BYTES);
    setup->objects = allocate(203);
    setup->cache = cache;
    d->screen = tp_attach_screen(calloc(tp_screen_size(&profile), 1), setup);
    d->framebuffer = setup->display;
    setup->display = (tp_display){
        d, checked_fill, is_bare ? NULL : checked_blit, is_bare ? NULL : checked_read, NULL, watch};
    setup->link = (tp_link){.context = d, .begin = begin_message, .send = take_bytes};
    setup->storage = (tp_storage){d, read_record, write_record, 9999};
    setup->context = d;
    setup->home_menu = is_bare ? NULL : home_menu;
    d->machine = tp_init(malloc(tp_state_size()), tp_state_size(), setup);
    CHECK(d->machine);
}

static void switch_off(device *d) {
    tp_read_glyphs(d->screen);
    free(d->machine);
    free(d->screen);
    free(d->setup.memory.bytes);
    free(d->setup.heap.bytes);
    free(d->setup.objects.bytes);
    free(d->setup.scratch.bytes);
}

/* One thing that a user, a clock or a link does, and then some running. */
static void act(device *d, const uint8_t action[ACTION_BYTES]) {
    int8_t x = (int8_t)action[1], y = (int8_t)action[2];
    int detail = action[0] >> 4;
    switch (action[0] & 7) {
    case 0:
        tp_key(d->machine, action[1], action[2] & 1);
        break;
    case 1:
        tp_key(d->machine, 0xFF00u | action[1], action[2] & 1);
        break;
    case 2:
        tp_command(d->machine, (enum tp_builtin)(action[1] & 15));
        break;
    case 3:
        tp_button(d->machine, x, y, detail & 7, detail >> 3);
        break;
    case 4:
        tp_pointer(d->machine, x * 1000, y, detail & 7);
        break;
    case 5:
        tp_advance(d->machine, action[1] * 256u + action[2]);
        break;
    case 6:
        tp_link_lost(d->machine);
        break;
    }
    tp_run(d->machine, action[0] & 8 ? action[2] : FUEL);
}
