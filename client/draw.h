/* Drawing in pixels: what the drawing instructions, the libraries and the dialogs are made of. */
#ifndef TP_DRAW_H
#define TP_DRAW_H

#include "machine.h"

#define TP_BLACK 0x000000u
#define TP_WHITE 0xFFFFFFu

/* Font 1, which every device has. */
enum { TP_STANDARD_FONT = 1, TP_CELL_WIDTH = 6, TP_CELL_HEIGHT = 13, TP_CELL_ASCENT = 11 };

/* Pixels; the right and bottom edges lie outside it. */
typedef struct tp_area {
    tp_long left, top, right, bottom;
} tp_area;

enum tp_axis { TP_ACROSS, TP_DOWN };

/* draw.c */
#if TP_POINTS
#define TP_IN_POINTS(m) ((m)->setup->profile.measure != 0)
TP_INTERNAL tp_long tp_to_pixels(const tp_machine *m, tp_long units, enum tp_axis axis);
#if TP_MOUSE
TP_INTERNAL tp_int tp_to_units(const tp_machine *m, int32_t pixels, enum tp_axis axis);
#endif
#else
#define TP_IN_POINTS(m) 0
#define tp_to_pixels(m, units, axis) ((void)(m), (tp_long)(units))
#define tp_to_units(m, pixels, axis) ((tp_int)(pixels))
#endif

/* A Nat operand as a length. There is no 32-bit Nat above 2^31 - 1, so those count as nothing. */
static inline tp_long tp_length(const tp_machine *m, tp_int value) {
    return TP_WORD(m) == 2 ? (uint16_t)value : value < 0 ? 0 : value;
}

static inline tp_long tp_least(tp_long a, tp_long b) { return a < b ? a : b; }
static inline tp_long tp_most(tp_long a, tp_long b) { return a > b ? a : b; }

TP_INTERNAL void tp_find_area(const tp_machine *m, tp_area *area, tp_int x, tp_int y, tp_int width,
                              tp_int height);
/* Narrows an area to the clip, and answers whether any of it is left. */
TP_INTERNAL int tp_clip_area(const tp_machine *m, tp_area *area);
/* Fills what the clip leaves of a rectangle, in the foreground colour. */
TP_INTERNAL void tp_fill(tp_machine *m, tp_long left, tp_long top, tp_long right, tp_long bottom);
TP_INTERNAL void tp_fill_background(tp_machine *m, const tp_area *area);
TP_INTERNAL tp_long tp_line_pixels(const tp_machine *m);
/* How far from the side of its bounding square a row of a disc starts. */
TP_INTERNAL tp_long tp_disc_inset(tp_long diameter, tp_long row);
/* Resets the graphics state and clears the screen. */
TP_INTERNAL void tp_reset_screen(tp_machine *m);
/* Likewise, but clears only the top right corner. */
TP_INTERNAL void tp_cover_corner(tp_machine *m, tp_long left, tp_long bottom);

/* bitmap.c. Rows of three bytes a pixel, for a box inside the screen. Reading needs display.read. */
TP_INTERNAL void tp_read_screen(tp_machine *m, const tp_area *area, uint8_t *pixels);
TP_INTERNAL void tp_write_screen(tp_machine *m, const tp_area *area, const uint8_t *pixels);

/* text.c. One line of UTF-8; y is its baseline. */
TP_INTERNAL void tp_print(tp_machine *m, tp_long x, tp_long y, const uint8_t *text, uint32_t length,
                          int is_opaque);

#endif
