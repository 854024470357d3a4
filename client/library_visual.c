/* The VisualMisc library. As in draw.c, a shape is walked only where it can be seen. */
#include "draw.h"
#include "library.h"

#if TP_LIBRARY_VISUAL
#include "key_names.h"

typedef struct tp_point {
    tp_long at[2]; /* by tp_axis */
} tp_point;

static tp_point tp_offset_point(const tp_machine *m, const tp_int *origin, tp_int dx, tp_int dy) {
    tp_point point;
    point.at[TP_ACROSS] = tp_to_pixels(m, (tp_long)origin[0] + dx, TP_ACROSS);
    point.at[TP_DOWN] = tp_to_pixels(m, (tp_long)origin[1] + dy, TP_DOWN);
    return point;
}

static tp_long tp_distance(tp_long a, tp_long b) { return a < b ? b - a : a - b; }

/* The other coordinate of the line from `low` to `high`, at a position between them on an axis. */
static tp_long tp_cross(const tp_point *low, const tp_point *high, int axis, tp_long position) {
    uint64_t run = (uint64_t)(high->at[axis] - low->at[axis]);
    uint64_t rise = (uint64_t)tp_distance(low->at[!axis], high->at[!axis]);
    tp_long step = run ? (tp_long)(((uint64_t)(position - low->at[axis]) * rise + run / 2) / run) : 0;
    return low->at[!axis] + (low->at[!axis] < high->at[!axis] ? step : -step);
}

static void tp_draw_segment(tp_machine *m, const tp_point *from, const tp_point *to, tp_long thickness) {
    const tp_graphics *clip = &m->graphics;
    int axis =
        tp_distance(from->at[TP_DOWN], to->at[TP_DOWN]) > tp_distance(from->at[TP_ACROSS], to->at[TP_ACROSS]);
    const tp_point *low = from->at[axis] < to->at[axis] ? from : to, *high = low == from ? to : from;
    tp_long position = tp_most(low->at[axis], axis == TP_DOWN ? clip->top : clip->left);
    tp_long end = tp_least(high->at[axis] + 1, axis == TP_DOWN ? clip->bottom : clip->right);
    for (; position < end; position++) {
        tp_long side = tp_cross(low, high, axis, position) - thickness / 2;
        if (axis == TP_DOWN)
            tp_fill(m, side, position, side + thickness, position + 1);
        else
            tp_fill(m, position, side, position + 1, side + thickness);
    }
}

TP_INTERNAL tp_outcome tp_library_line(tp_machine *m, int code, tp_int *values) {
    tp_point from = tp_offset_point(m, values, 0, 0), to = tp_offset_point(m, values, values[2], values[3]);
    (void)code;
    tp_draw_segment(m, &from, &to, tp_line_pixels(m));
    return TP_OK;
}

static void tp_fill_triangle(tp_machine *m, const tp_point *corners) {
    tp_long y;
    for (y = m->graphics.top; y < m->graphics.bottom; y++) {
        tp_long left = m->graphics.right, right = m->graphics.left;
        int edge;
        for (edge = 0; edge < 3; edge++) {
            const tp_point *from = &corners[edge], *to = &corners[(edge + 1) % 3];
            const tp_point *low = from->at[TP_DOWN] < to->at[TP_DOWN] ? from : to;
            const tp_point *high = low == from ? to : from;
            if (y >= low->at[TP_DOWN] && y <= high->at[TP_DOWN]) {
                tp_long x = tp_cross(low, high, TP_DOWN, y);
                left = tp_least(left, x);
                right = tp_most(right, x + 1);
            }
        }
        tp_fill(m, left, y, right, y + 1);
    }
}

TP_INTERNAL tp_outcome tp_library_triangle(tp_machine *m, int code, tp_int *values) {
    tp_point corners[3];
    int edge;
    corners[0] = tp_offset_point(m, values, 0, 0);
    corners[1] = tp_offset_point(m, values, values[2], values[3]);
    corners[2] = tp_offset_point(m, values, values[4], values[5]);
    if (code == TP_TRIANGLE_FILL) tp_fill_triangle(m, corners);
    for (edge = 0; edge < 3; edge++)
        tp_draw_segment(m, &corners[edge], &corners[(edge + 1) % 3],
                        code == TP_TRIANGLE ? tp_line_pixels(m) : 1);
    return TP_OK;
}

/* How far in a row starts that is `depth` rows from the top or bottom of a rounded rectangle. */
static tp_long tp_corner_inset(tp_long width, tp_long height, tp_long depth) {
    tp_long radius = tp_most(width, height);
    if (width <= 0 || depth >= height) return 0;
    depth = (tp_long)((2 * (int64_t)depth + 1) * radius / (2 * height));
    return (tp_long)((int64_t)tp_disc_inset(2 * radius, depth) * width / radius);
}

TP_INTERNAL tp_outcome tp_library_round_rect(tp_machine *m, int code, tp_int *values) {
    tp_long corner_width = tp_to_pixels(m, tp_length(m, values[4]), TP_ACROSS);
    tp_long corner_height = tp_to_pixels(m, tp_length(m, values[5]), TP_DOWN);
    tp_long thickness = tp_line_pixels(m), y;
    tp_area area;
    tp_find_area(m, &area, values[0], values[1], values[2], values[3]);
    if (!corner_width || !corner_height || 2 * corner_width > area.right - area.left ||
        2 * corner_height > area.bottom - area.top) {
        tp_draw_rect(m, values[0], values[1], values[2], values[3], code == TP_RECT_ROUND_FILL);
        return TP_OK;
    }
    for (y = tp_most(area.top, m->graphics.top); y < tp_least(area.bottom, m->graphics.bottom); y++) {
        tp_long depth = tp_least(y - area.top, area.bottom - 1 - y);
        tp_long inset = tp_corner_inset(corner_width, corner_height, depth);
        tp_long start = area.left + inset, end = area.right - inset;
        tp_spend(m, 16);
        if (code == TP_RECT_ROUND && depth >= thickness) {
            tp_long rim =
                tp_corner_inset(corner_width - thickness, corner_height - thickness, depth - thickness);
            rim = tp_most(rim + thickness, inset + 1);
            tp_fill(m, start, y, tp_least(area.left + rim, end), y + 1);
            start = tp_most(area.right - rim, start);
        }
        tp_fill(m, start, y, end, y + 1);
    }
    return TP_OK;
}

TP_INTERNAL tp_outcome tp_library_print(tp_machine *m, int code, tp_int *values) {
    char spare[sizeof "-2147483648"], *digits = spare + sizeof spare - 1;
    const char *text;
    if (code == TP_PRINT_KEY_NAME) {
        text = tp_key_name(tp_unsigned(m, values[0]), spare);
    } else {
        *digits = 0;
        digits = tp_format_decimal(digits, values[0] < 0 ? 0 - (uint32_t)values[0] : (uint32_t)values[0]);
        if (values[0] < 0) *--digits = '-';
        text = digits;
    }
    if (text)
        tp_print(m, tp_to_pixels(m, values[1], TP_ACROSS), tp_to_pixels(m, values[2], TP_DOWN),
                 (const uint8_t *)text, tp_text_length(text), code == TP_PRINT_INT_BG);
    return TP_OK;
}

#endif
