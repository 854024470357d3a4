/* The pixels, and which glyph each belongs to. */
#include "screen.h"

/* The smallest font has cells of 24 pixels, so a full screen of it takes half the record. */
#define TP_PIXELS_PER_GLYPH 12
#define TP_SPARE_GLYPHS 256
#define TP_WIDEST_STROKE 2 /* of a caret or an outline */

typedef union tp_pixel {
    uint32_t word;
    uint8_t bytes[4];
} tp_pixel;

static uint32_t tp_make_pixel(const tp_screen *screen, uint8_t red, uint8_t green, uint8_t blue) {
    tp_pixel pixel;
    if (screen->is_one_bit) red = green = blue = 299 * red + 587 * green + 114 * blue >= 128000 ? 255 : 0;
    pixel.bytes[0] = red;
    pixel.bytes[1] = green;
    pixel.bytes[2] = blue;
    pixel.bytes[3] = 255;
    return pixel.word;
}

static size_t tp_pixel_index(const tp_screen *screen, int32_t x, int32_t y) {
    return (size_t)y * (size_t)screen->width + (size_t)x;
}

static void tp_screen_fill(void *context, const tp_box *box, tp_color color) {
    tp_screen *screen = (tp_screen *)context;
    uint32_t pixel = tp_make_pixel(screen, (uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color);
    uint16_t owner = screen->drawing;
    int32_t width = box->width, x, y;
    /* A caret or an outline leaves a glyph its ink. A flat stroke may also be one row of a filled
     * shape, so that takes the pixels whose colour it changes. */
    int is_flat = !owner && box->height <= TP_WIDEST_STROKE;
    int is_upright = !owner && !is_flat && width <= TP_WIDEST_STROKE;
    for (y = box->y; y < box->y + box->height; y++) {
        uint32_t *pixels = screen->pixels + tp_pixel_index(screen, box->x, y);
        uint16_t *owners = screen->owners + tp_pixel_index(screen, box->x, y);
        if (is_flat)
            for (x = 0; x < width; x++) owners[x] = pixels[x] == pixel ? owners[x] : 0;
        else if (!is_upright)
            for (x = 0; x < width; x++) owners[x] = owner;
        for (x = 0; x < width; x++) pixels[x] = pixel;
    }
    if (owner) {
        screen->glyphs[owner - 1].color = pixel;
        screen->glyphs[owner - 1].tally += (uint32_t)(width * box->height);
    }
    screen->changes++;
}

/* Pixels that are put back where they were read from bring their text back. */
static void tp_screen_blit(void *context, int32_t x, int32_t y, int32_t width, const uint8_t *bytes) {
    tp_screen *screen = (tp_screen *)context;
    size_t index = tp_pixel_index(screen, x, y);
    for (; width--; index++, bytes += 3) {
        uint32_t pixel = screen->pixels[index] = tp_make_pixel(screen, bytes[0], bytes[1], bytes[2]);
        uint16_t kept = screen->kept[index];
        screen->owners[index] = kept && screen->glyphs[kept - 1].color == pixel ? kept : 0;
    }
    screen->changes++;
}

static void tp_screen_read(void *context, int32_t x, int32_t y, int32_t width, uint8_t *bytes) {
    tp_screen *screen = (tp_screen *)context;
    size_t index = tp_pixel_index(screen, x, y);
    for (; width--; index++) {
        tp_pixel pixel;
        pixel.word = screen->pixels[index];
        *bytes++ = pixel.bytes[0];
        *bytes++ = pixel.bytes[1];
        *bytes++ = pixel.bytes[2];
        screen->kept[index] = screen->owners[index];
    }
}

static void tp_screen_set_pointer(void *context, uint8_t shape) {
    ((tp_screen *)context)->pointer_shape = shape;
}

static uint32_t tp_glyph_capacity(size_t pixels) {
    size_t capacity = pixels / TP_PIXELS_PER_GLYPH + TP_SPARE_GLYPHS;
    return capacity < UINT16_MAX ? (uint32_t)capacity : UINT16_MAX;
}

size_t tp_screen_size(const tp_profile *profile) {
    size_t pixels = (size_t)profile->width * profile->height;
    return sizeof(tp_screen) + tp_glyph_capacity(pixels) * sizeof(tp_drawn_glyph) +
           pixels * (sizeof(uint32_t) + 2 * sizeof(uint16_t));
}

tp_screen *tp_attach_screen(void *block, tp_setup *setup) {
    tp_screen *screen = (tp_screen *)block;
    size_t pixels = (size_t)setup->profile.width * setup->profile.height, index;
    screen->width = setup->profile.width;
    screen->height = setup->profile.height;
    screen->is_one_bit = setup->profile.depth == 1;
    screen->glyph_capacity = tp_glyph_capacity(pixels);
    screen->glyphs = (tp_drawn_glyph *)(screen + 1);
    screen->pixels = (uint32_t *)(screen->glyphs + screen->glyph_capacity);
    screen->owners = (uint16_t *)(screen->pixels + pixels);
    screen->kept = screen->owners + pixels;
    for (index = 0; index < pixels; index++) screen->pixels[index] = UINT32_MAX;

    setup->display.context = screen;
    setup->display.fill = tp_screen_fill;
    setup->display.blit = tp_screen_blit;
    setup->display.read = tp_screen_read;
    setup->display.set_pointer = tp_screen_set_pointer;
    setup->display.watch = tp_watch_glyphs;
    return screen;
}
