/* Fonts and UTF-8 text. */
#include "draw.h"

#define TP_REPLACEMENT_CHARACTER 0xFFFD
#define TP_GLYPH_REACH 64 /* no glyph has ink farther than this from its origin */
#define TP_GLYPH_OVERHANG 4 /* nor farther than this above its ascent or below its descent */
#define TP_GLYPH_FUEL 16

TP_INTERNAL tp_outcome tp_set_font(tp_machine *m, uint16_t code, uint16_t size) {
    const tp_face *face = tp_find_face(code, size, TP_IN_POINTS(m));
    if (!face || !(tp_allowed_fonts(m) >> code & 1)) return TP_UNKNOWN_FONT;
    m->graphics.face = face;
    m->graphics.font_code = code;
    m->graphics.font_size = size;
    return TP_OK;
}

/* Anything that is not UTF-8 is a replacement character. */
static uint32_t tp_next_character(const uint8_t **text, const uint8_t *end) {
    uint32_t character = *(*text)++, more = 0x40, least = 0x80;
    if (character < 0x80) return character;
    if (character < 0xC2 || character > 0xF4) return TP_REPLACEMENT_CHARACTER;
    /* Each further high bit of the first byte announces another byte. */
    for (; character & more; more <<= 5) {
        if (*text == end || (**text & 0xC0) != 0x80) return TP_REPLACEMENT_CHARACTER;
        character = character << 6 | (*(*text)++ & 0x3F);
        if (more > 0x40) least = more;
    }
    character &= more - 1;
    return character < least ? TP_REPLACEMENT_CHARACTER : character;
}

#if TP_WATCH
static void tp_mark_glyph(const tp_machine *m, tp_glyph glyph, uint32_t character, int32_t x, int32_t y) {
    const tp_face *face = m->graphics.face;
    tp_mark mark;
    uint32_t bits;
    mark.character = character;
    mark.box.x = x;
    mark.box.y = y - face->ascent;
    mark.box.width = glyph.advance;
    mark.box.height = face->ascent + face->descent;
    mark.baseline = y;
    mark.bits = NULL;
    for (mark.ink = 0; glyph.height--;)
        for (bits = tp_next_glyph_row(&glyph); bits; bits &= bits - 1) mark.ink++;
    m->setup->display.watch(m->setup->display.context, &mark);
}
#endif

/* Rows that are alike are drawn together, which halves the number of fills. */
static void tp_draw_glyph(tp_machine *m, tp_glyph *glyph, int32_t x, int32_t y) {
    int32_t top = y -= glyph->top;
    if (y + glyph->height <= m->graphics.top) return;
    for (; glyph->height >= 0 && top < m->graphics.bottom; y++) {
        uint32_t bits = glyph->row;
        int32_t end = x + glyph->left;
        if (glyph->height-- && tp_next_glyph_row(glyph) == bits) continue;
        while (bits) {
            int32_t start;
            for (; !(bits & 1); bits >>= 1) end++;
            for (start = end; bits & 1; bits >>= 1) end++;
            tp_fill(m, start, top, end, y);
        }
        top = y;
    }
}

/* Returns the x at which the line ends. */
static tp_long tp_walk_line(tp_machine *m, tp_long x, tp_long y, const uint8_t *text, const uint8_t *end,
                            int is_drawn) {
    while (text < end) {
        uint32_t character = tp_next_character(&text, end);
        tp_glyph glyph;
        tp_open_glyph(&glyph, m->graphics.face, character);
        tp_spend(m, TP_GLYPH_FUEL);
        if (is_drawn && x > m->graphics.left - TP_GLYPH_REACH && x < m->graphics.right + TP_GLYPH_REACH) {
#if TP_WATCH
            if (m->setup->display.watch) tp_mark_glyph(m, glyph, character, (int32_t)x, (int32_t)y);
#endif
            tp_draw_glyph(m, &glyph, (int32_t)x, (int32_t)y);
        }
        x += glyph.advance;
    }
    return x;
}

TP_INTERNAL void tp_print(tp_machine *m, tp_long x, tp_long y, const uint8_t *text, uint32_t length,
                          int is_opaque) {
    if (is_opaque) {
        tp_area area;
        area.left = x;
        area.top = y - m->graphics.face->ascent;
        area.right = tp_walk_line(m, x, y, text, text + length, 0);
        area.bottom = y + m->graphics.face->descent;
        tp_fill_background(m, &area);
    }
    tp_walk_line(m, x, y, text, text + length, 1);
#if TP_WATCH
    if (m->setup->display.watch) m->setup->display.watch(m->setup->display.context, NULL);
#endif
}

TP_INTERNAL tp_outcome tp_draw_text(tp_machine *m, tp_int x, tp_int y, uint32_t address, int style) {
    const tp_graphics *graphics = &m->graphics;
    uint32_t start, length, end;
    tp_long left = tp_to_pixels(m, x, TP_ACROSS), baseline = tp_to_pixels(m, y, TP_DOWN);
    tp_long line_height = tp_to_pixels(m, tp_length(m, graphics->text_line_height), TP_DOWN);
    tp_outcome error = tp_find_string(m, address, &start, &length);
    if (error) return error;
    if (!line_height) line_height = graphics->face->ascent + graphics->face->descent;
    tp_spend(m, length);
    for (end = start + length; start < end; start += length + 1) {
        /* A page redraws a control by drawing everything under a clip, so most lines are outside. */
        if (baseline - graphics->face->ascent - TP_GLYPH_OVERHANG >= graphics->bottom) break;
        for (length = 0; start + length < end; length++)
            if ((style & TP_TEXT_PARAGRAPH) && m->memory[start + length] == '\n') break;
        if (baseline + graphics->face->descent + TP_GLYPH_OVERHANG > graphics->top)
            tp_print(m, left, baseline, m->memory + start, length, style & TP_TEXT_OPAQUE);
        baseline += line_height;
    }
    return TP_OK;
}
