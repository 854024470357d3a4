/* The graphics state, lines, rectangles and circles. Work follows what is visible, whatever the size. */
#include "draw.h"

#if TP_WIDE
typedef uint64_t tp_square; /* holds the square of any length */
#else
typedef uint32_t tp_square;
#endif

#define TP_PIXELS_PER_FUEL 32

#if TP_POINTS
/* Far off any screen, and near enough that no sum of lengths overflows. */
#define TP_FARTHEST_PIXEL (TP_WIDE ? 0x3FFFFFFFl : 0x7FFFl)

/* The screen's size both ways, scaled alike: 254 tenths of a millimetre are 72 points. */
static int64_t tp_screen_pixels(const tp_profile *profile, enum tp_axis axis) {
    return (int64_t)(axis == TP_DOWN ? profile->height : profile->width) * 254;
}

static int64_t tp_screen_units(const tp_profile *profile, enum tp_axis axis) {
    return (int64_t)(axis == TP_DOWN ? profile->height_mm : profile->width_mm) * 72 * profile->measure;
}

static int64_t tp_rounded_ratio(int64_t numerator, int64_t denominator, int64_t limit) {
    int64_t ratio = (numerator + (numerator < 0 ? -denominator : denominator) / 2) / denominator;
    return ratio > limit ? limit : ratio < -limit ? -limit : ratio;
}

TP_INTERNAL tp_long tp_to_pixels(const tp_machine *m, tp_long units, enum tp_axis axis) {
    const tp_profile *profile = &m->setup->profile;
    if (!profile->measure) return units;
    return (tp_long)tp_rounded_ratio(units * tp_screen_pixels(profile, axis), tp_screen_units(profile, axis),
                                     TP_FARTHEST_PIXEL);
}

#if TP_MOUSE
TP_INTERNAL tp_int tp_to_units(const tp_machine *m, int32_t pixels, enum tp_axis axis) {
    const tp_profile *profile = &m->setup->profile;
    if (!profile->measure || !tp_screen_pixels(profile, axis)) return (tp_int)pixels;
    return (tp_int)tp_rounded_ratio((int16_t)pixels * tp_screen_units(profile, axis),
                                    tp_screen_pixels(profile, axis), TP_WORD(m) == 2 ? 0x7FFF : 0x7FFFFFFFl);
}
#endif
#endif

TP_INTERNAL void tp_find_area(const tp_machine *m, tp_area *area, tp_int x, tp_int y, tp_int width,
                              tp_int height) {
    area->left = tp_to_pixels(m, x, TP_ACROSS);
    area->top = tp_to_pixels(m, y, TP_DOWN);
    area->right = tp_to_pixels(m, x + tp_length(m, width), TP_ACROSS);
    area->bottom = tp_to_pixels(m, y + tp_length(m, height), TP_DOWN);
    if (TP_IN_POINTS(m)) { /* a hairline still shows */
        area->right += tp_length(m, width) && area->right == area->left;
        area->bottom += tp_length(m, height) && area->bottom == area->top;
    }
}

TP_INTERNAL int tp_clip_area(const tp_machine *m, tp_area *area) {
    area->left = tp_most(area->left, m->graphics.left);
    area->top = tp_most(area->top, m->graphics.top);
    area->right = tp_least(area->right, m->graphics.right);
    area->bottom = tp_least(area->bottom, m->graphics.bottom);
    return area->left < area->right && area->top < area->bottom;
}

TP_INTERNAL void tp_fill(tp_machine *m, tp_long left, tp_long top, tp_long right, tp_long bottom) {
    const tp_display *display = &m->setup->display;
    tp_box box;
    left = tp_most(left, m->graphics.left), right = tp_least(right, m->graphics.right);
    top = tp_most(top, m->graphics.top), bottom = tp_least(bottom, m->graphics.bottom);
    if (left >= right || top >= bottom) {
        tp_spend(m, 1);
        return;
    }
    box.x = (int32_t)left;
    box.y = (int32_t)top;
    box.width = (int32_t)(right - left);
    box.height = (int32_t)(bottom - top);
    tp_spend(m, (uint32_t)box.width * (uint32_t)box.height / TP_PIXELS_PER_FUEL + (uint32_t)box.height);
    display->fill(display->context, &box, m->graphics.color);
}

TP_INTERNAL void tp_fill_background(tp_machine *m, const tp_area *area) {
    tp_color foreground = m->graphics.color;
    m->graphics.color = m->graphics.background;
    tp_fill(m, area->left, area->top, area->right, area->bottom);
    m->graphics.color = foreground;
}

static void tp_clip_to_screen(tp_machine *m) {
    m->graphics.left = m->graphics.top = 0;
    m->graphics.right = m->setup->profile.width;
    m->graphics.bottom = m->setup->profile.height;
}

TP_INTERNAL void tp_set_clip(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height) {
    tp_area area;
    tp_find_area(m, &area, x, y, width, height);
    tp_clip_to_screen(m);
    if (!tp_clip_area(m, &area)) area.left = area.top = area.right = area.bottom = 0;
    m->graphics.left = (int32_t)area.left;
    m->graphics.top = (int32_t)area.top;
    m->graphics.right = (int32_t)area.right;
    m->graphics.bottom = (int32_t)area.bottom;
}

TP_INTERNAL void tp_cover_corner(tp_machine *m, tp_long left, tp_long bottom) {
    tp_graphics *graphics = &m->graphics;
    tp_clip_to_screen(m);
    graphics->color = graphics->background = TP_WHITE;
    tp_fill(m, left, 0, graphics->right, bottom);
    graphics->color = TP_BLACK;
    graphics->line_width = 1;
    graphics->text_x = graphics->text_line_height = 0;
    tp_set_font(m, TP_STANDARD_FONT, TP_IN_POINTS(m) ? 120 : TP_CELL_HEIGHT);
}

TP_INTERNAL void tp_reset_screen(tp_machine *m) { tp_cover_corner(m, 0, m->setup->profile.height); }

TP_INTERNAL tp_long tp_line_pixels(const tp_machine *m) {
    return tp_most(tp_to_pixels(m, tp_length(m, m->graphics.line_width), TP_ACROSS), 1);
}

/* A wide line is centred on its path. */
TP_INTERNAL void tp_draw_line(tp_machine *m, tp_int x, tp_int y, tp_int length, int is_vertical) {
    tp_long thickness = tp_line_pixels(m);
    tp_area area;
    tp_find_area(m, &area, x, y, length, length);
    if (is_vertical) {
        area.left -= thickness >> 1;
        area.right = area.left + thickness;
    } else {
        area.top -= thickness >> 1;
        area.bottom = area.top + thickness;
    }
    tp_fill(m, area.left, area.top, area.right, area.bottom);
}

/* A wide outline grows inwards, so that a shape always keeps to its bounds. */
TP_INTERNAL void tp_draw_rect(tp_machine *m, tp_int x, tp_int y, tp_int width, tp_int height, int is_filled) {
    tp_long thickness = tp_line_pixels(m);
    tp_area area;
    tp_find_area(m, &area, x, y, width, height);
    if (!is_filled && 2 * thickness < tp_least(area.right - area.left, area.bottom - area.top)) {
        tp_fill(m, area.left, area.top, area.right, area.top + thickness);
        tp_fill(m, area.left, area.top, area.left + thickness, area.bottom);
        tp_fill(m, area.right - thickness, area.top, area.right, area.bottom);
        area.top = area.bottom - thickness;
    }
    tp_fill(m, area.left, area.top, area.right, area.bottom);
}

/* A pixel belongs to the disc if its centre does. Lengths are doubled, to keep centres whole. */
TP_INTERNAL tp_long tp_disc_inset(tp_long diameter, tp_long row) {
    tp_square room = (tp_square)(2 * row + 1) * (tp_square)(2 * (diameter - row) - 1);
    tp_square half_chord = 0, bit;
    for (bit = (tp_square)1 << (4 * sizeof bit - 1); bit; bit >>= 1)
        if ((half_chord | bit) * (half_chord | bit) <= room) half_chord |= bit;
    return (diameter - (tp_long)half_chord) >> 1;
}

TP_INTERNAL void tp_draw_circle(tp_machine *m, tp_int x, tp_int y, tp_int width, int is_filled) {
    tp_long thickness = tp_line_pixels(m), diameter, hole, row;
    tp_area area;
    tp_find_area(m, &area, x, y, width, width);
    diameter = area.right - area.left;
    hole = is_filled ? 0 : diameter - 2 * thickness;
    for (row = tp_most(m->graphics.top - area.top, 0); row < diameter && area.top + row < m->graphics.bottom;
         row++) {
        tp_long top = area.top + row, inset = tp_disc_inset(diameter, row), start = area.left + inset;
        tp_spend(m, 16);
        if (row >= thickness && row - thickness < hole) {
            tp_long rim = thickness + tp_disc_inset(hole, row - thickness);
            tp_fill(m, start, top, area.left + rim, top + 1);
            start = area.right - rim;
        }
        tp_fill(m, start, top, area.right - inset, top + 1);
    }
}
