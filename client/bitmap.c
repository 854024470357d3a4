/* Pixels that live in memory: XBM bitmaps, and copies of the screen. */
#include "draw.h"

#define TP_PIXEL_BYTES 3

typedef struct tp_bitmap {
    const uint8_t *bits;
    uint32_t width, height, stride;
} tp_bitmap;

static tp_outcome tp_find_bitmap(const tp_machine *m, uint32_t address, tp_bitmap *bitmap) {
    uint32_t word = TP_WORD(m);
    if (!tp_in_memory(m, address, 2 * word)) return TP_ILLEGAL_MEMORY_ADDRESS;
    bitmap->width = tp_read_number(m->memory + address, word);
    bitmap->height = tp_read_number(m->memory + address + word, word);
    bitmap->stride = (bitmap->width - 1) / 8 + 1;
    address += 2 * word;
    bitmap->bits = m->memory + address;
    if (!bitmap->width || !bitmap->height ||
        (tp_long)bitmap->stride * (tp_long)bitmap->height > (tp_long)(m->memory_size - address))
        return TP_IMAGE_LOAD_FAILURE;
    return TP_OK;
}

/* The first visible pixel is this column and row of the bitmap. */
static void tp_tile(tp_machine *m, const tp_bitmap *bitmap, const tp_area *visible, uint32_t first_column,
                    uint32_t row) {
    tp_long x, y;
    for (y = visible->top; y < visible->bottom; y++) {
        const uint8_t *bits = bitmap->bits + row * bitmap->stride;
        uint32_t column = first_column;
        tp_long start = visible->left;
        for (x = start; x <= visible->right; x++) {
            if (x == visible->right || !(bits[column / 8] >> column % 8 & 1)) {
                if (start < x) tp_fill(m, start, y, x, y + 1);
                start = x + 1;
            }
            if (++column == bitmap->width) column = 0;
        }
        if (++row == bitmap->height) row = 0;
        tp_spend(m, (uint32_t)(visible->right - visible->left));
    }
}

#if TP_WATCH
/* A bitmap that is drawn once, whole, may be a glyph that the device's fonts lack. */
static void tp_mark_bitmap(const tp_display *display, const tp_bitmap *bitmap, const tp_area *area) {
    tp_mark mark;
    if (area->right - area->left != (tp_long)bitmap->width ||
        area->bottom - area->top != (tp_long)bitmap->height)
        return;
    tp_clear(&mark, sizeof mark);
    mark.box.x = (int32_t)area->left;
    mark.box.y = (int32_t)area->top;
    mark.box.width = (int32_t)bitmap->width;
    mark.box.height = (int32_t)bitmap->height;
    mark.bits = bitmap->bits;
    display->watch(display->context, &mark);
}
#endif

TP_INTERNAL tp_outcome tp_draw_bitmap(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height,
                                      tp_int address, int is_opaque) {
    tp_bitmap bitmap;
    tp_area area, visible;
    tp_outcome error = tp_find_bitmap(m, tp_unsigned(m, address), &bitmap);
    if (error) return error;
    tp_find_area(m, &area, x, y, width, height);
    tp_copy(&visible, &area, sizeof area);
    if (!tp_clip_area(m, &visible)) return TP_OK;
    if (is_opaque) tp_fill_background(m, &visible);
#if TP_WATCH
    if (m->setup->display.watch) tp_mark_bitmap(&m->setup->display, &bitmap, &area);
#endif
    tp_tile(m, &bitmap, &visible, tp_modulo((uint32_t)(visible.left - area.left), bitmap.width),
            tp_modulo((uint32_t)(visible.top - area.top), bitmap.height));
#if TP_WATCH
    if (m->setup->display.watch) m->setup->display.watch(m->setup->display.context, NULL);
#endif
    return TP_OK;
}

TP_INTERNAL void tp_read_screen(tp_machine *m, const tp_area *area, uint8_t *pixels) {
    const tp_display *display = &m->setup->display;
    int32_t width = (int32_t)(area->right - area->left), y;
    for (y = (int32_t)area->top; width && y < area->bottom; y++, pixels += width * TP_PIXEL_BYTES)
        display->read(display->context, (int32_t)area->left, y, width, pixels);
}

TP_INTERNAL void tp_write_screen(tp_machine *m, const tp_area *area, const uint8_t *pixels) {
    const tp_display *display = &m->setup->display;
    tp_area visible;
    tp_box dot;
    tp_copy(&visible, area, sizeof visible);
    if (!tp_clip_area(m, &visible)) return;
    dot.width = dot.height = 1;
    for (dot.y = (int32_t)visible.top; dot.y < visible.bottom; dot.y++) {
        tp_long skipped = (dot.y - area->top) * (area->right - area->left) + visible.left - area->left;
        const uint8_t *pixel = pixels + skipped * TP_PIXEL_BYTES;
        dot.x = (int32_t)visible.left;
        if (display->blit)
            display->blit(display->context, dot.x, dot.y, (int32_t)(visible.right - dot.x), pixel);
        else
            for (; dot.x < visible.right; dot.x++, pixel += TP_PIXEL_BYTES)
                display->fill(display->context, &dot, tp_read_number(pixel, TP_PIXEL_BYTES));
    }
}

TP_INTERNAL tp_outcome tp_copy_screen(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height,
                                      tp_int address, int is_to_memory) {
    const tp_setup *setup = m->setup;
    uint32_t start = tp_unsigned(m, address), columns = tp_unsigned(m, width), rows = tp_unsigned(m, height);
    uint32_t pixels = columns * rows;
    tp_area area;
    area.left = x;
    area.top = y;
    area.right = x + (tp_long)columns;
    area.bottom = y + (tp_long)rows;
    if (x < 0 || y < 0 || area.right > setup->profile.width || area.bottom > setup->profile.height ||
        (is_to_memory && !setup->display.read))
        return TP_INVALID_SCREEN_SECTION;
    if (pixels > UINT32_MAX / TP_PIXEL_BYTES || !tp_in_memory(m, start, pixels * TP_PIXEL_BYTES))
        return TP_ILLEGAL_MEMORY_ADDRESS;
    tp_spend(m, pixels);
    if (is_to_memory) {
        tp_read_screen(m, &area, m->memory + start);
        tp_memory_changed(m, start, pixels * TP_PIXEL_BYTES);
    } else {
        tp_write_screen(m, &area, m->memory + start);
    }
    return TP_OK;
}
