/* A display for hosts that have the memory: a framebuffer, and a record of the text that is on it. */
#ifndef TP_SCREEN_H
#define TP_SCREEN_H

#include "tinypane.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A larger bitmap than this, which holds 40 by 32 pixels, is a picture and never a glyph. */
#define TP_MAX_GLYPH_BYTES 160

/* A glyph, or a bitmap that may be one. */
typedef struct tp_drawn_glyph {
    int32_t character; /* -1 for a bitmap */
    tp_box box;
    int32_t baseline;
    int32_t spaces, spaces_x; /* how many spaces led up to it, and where they began */
    int32_t is_clipped;       /* the clip cut it, or the glyph beside it */
    int32_t is_visible;       /* as of the last tp_read_glyphs */
    uint32_t color, ink, tally, paper;
    uint8_t bits[TP_MAX_GLYPH_BYTES];
} tp_drawn_glyph;

typedef struct tp_screen {
    int32_t width, height;
    uint32_t *pixels; /* red, green, blue and alpha bytes, in that order in memory */
    uint32_t changes; /* counts up with every change, so that a host knows when to show them */
    uint8_t pointer_shape;
    uint8_t is_one_bit;

    /* The record of text. A glyph's number is its index plus one. */
    uint16_t *owners; /* for each pixel, the number of the glyph whose ink it is */
    uint16_t *kept;   /* the same, as of when the pixel was last read */
    tp_drawn_glyph *glyphs;
    uint32_t glyph_count, glyph_capacity;
    uint16_t drawing;   /* the glyph whose fills are arriving */
    tp_drawn_glyph pen; /* the spaces or clipped glyphs since the last one that was recorded */
} tp_screen;

TP_API size_t tp_screen_size(const tp_profile *profile);

/* Makes a white screen in that many zeroed, aligned bytes, and makes it the setup's display.
 * With a depth of 1, each colour becomes black or white by its brightness. */
TP_API tp_screen *tp_attach_screen(void *block, tp_setup *setup);

/* Sets is_visible for each of the glyphs, and returns how many there are. A glyph is visible while
 * at least half of its ink is on the screen and differs from what is round it. */
TP_API uint32_t tp_read_glyphs(tp_screen *screen);

/* For framebuffer.c */
void tp_watch_glyphs(void *context, const tp_mark *mark);

#ifdef __cplusplus
}
#endif

#endif
