/* Draws XPM, gzipped XPM and PNG images, in memory that the caller lends. */
#ifndef TP_IMAGE_H
#define TP_IMAGE_H

#include "tinypane.h"

#ifndef TP_INTERNAL
#define TP_INTERNAL
#endif

/* Decoding takes time by the pixel, whatever is visible. These hold a full-HD picture. */
#define TP_IMAGE_MAX_SIDE 4096
#define TP_IMAGE_MAX_PIXELS (1ul << 21)

/* Scratch memory that suffices for any PNG within those limits, and any XPM.
 * Less will do for less: see docs/images.md. */
#define TP_IMAGE_SCRATCH_BYTES (104ul * 1024)

typedef enum { TP_IMAGE_XPM, TP_IMAGE_XPM_GZIP, TP_IMAGE_PNG } tp_image_format;

typedef struct tp_image_job {
    const uint8_t *data; /* the image starts here, and ends where its format says, */
    size_t size;         /* within this many bytes */
    void *scratch;       /* any alignment and any contents */
    size_t scratch_size;
    int32_t x, y;                     /* the corner of one tile */
    int32_t left, top, right, bottom; /* the area to tile, clipped to the screen; right and bottom lie outside it */
    void (*fill)(void *context, int32_t x, int32_t y, int32_t width, int32_t height, uint32_t rgb);
    void *context;
    uint32_t work; /* out: about how many bytes and pixels were handled, to be charged as fuel */
} tp_image_job;

/* Tiles the area, leaving out pixels that are less than half opaque. Returns 0 if the image is
 * malformed, past the limits or too much for the scratch memory; part of it may be drawn by then. */
TP_INTERNAL int tp_draw_image(tp_image_job *job, tp_image_format format);

#endif
