/* The fonts that were compiled in. tinypane.fonts.c_tables writes their tables, font_tables.h. */
#ifndef TP_FONT_H
#define TP_FONT_H

#include "tinypane.h"

#ifndef TP_INTERNAL
#define TP_INTERNAL
#endif

/* One font in one size. */
typedef struct tp_face {
    uint8_t code, size;      /* the size in pixels */
    uint8_t point_size;      /* the same in tenths of a point */
    uint8_t ascent, descent; /* rows above and below the baseline */
    uint8_t length_bits;     /* the rest says how its glyphs are packed; see font.c */
    uint8_t field_bits[5];
    int8_t field_bases[5];
    uint32_t start;
} tp_face;

/* A glyph's measures, and a reader of its rows. Its first row lies `top` rows above the baseline. */
typedef struct tp_glyph {
    int width, height, left, top, advance;
    const uint8_t *bytes;
    unsigned position;
    uint32_t row;
} tp_glyph;

/* The face of a font code and size, or null. The size is in tenths of a point if `in_points`. */
TP_INTERNAL const tp_face *tp_find_face(unsigned code, unsigned size, int in_points);

/* Bit n is set if font code n was compiled in. */
TP_INTERNAL uint32_t tp_font_codes(void);

/* Starts on a code point's glyph; the face's default glyph stands in for one that it lacks. */
TP_INTERNAL void tp_open_glyph(tp_glyph *glyph, const tp_face *face, uint32_t code_point);

/* The next of the glyph's `height` rows, from the top. The lowest bit is the leftmost pixel. */
TP_INTERNAL uint32_t tp_next_glyph_row(tp_glyph *glyph);

#endif
