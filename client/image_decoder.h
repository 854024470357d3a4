/* What the image decoders share: a canvas that tiles their pixels, scratch memory, and inflation. */
#ifndef TP_IMAGE_DECODER_H
#define TP_IMAGE_DECODER_H

#include "image.h"

/* A colour is 0xRRGGBB, or this. */
#define TP_TRANSPARENT 0x1000000ul

typedef struct tp_canvas {
    tp_image_job *job;
    uint8_t *spare; /* the scratch memory that is still free */
    size_t spare_size;
    int32_t width, height;
    int32_t run_x, run_y, run_length; /* neighbours of one colour, not drawn yet */
    uint32_t run_colour;
} tp_canvas;

/* Aligned scratch memory, or null if there is too little left. */
TP_INTERNAL void *tp_canvas_take(tp_canvas *canvas, size_t size);
/* Returns 0 if the size is past the limits. */
TP_INTERNAL int tp_canvas_begin(tp_canvas *canvas, uint32_t width, uint32_t height);
TP_INTERNAL void tp_canvas_put(tp_canvas *canvas, int32_t x, int32_t y, uint32_t colour);

TP_INTERNAL int tp_decode_png(tp_canvas *canvas);
TP_INTERNAL int tp_decode_xpm(tp_canvas *canvas, int is_gzipped);

/* A canonical Huffman code. */
typedef struct tp_huffman {
    uint16_t counts[16];   /* how many codes have each length */
    uint16_t symbols[288]; /* in the order of their codes */
} tp_huffman;

#define TP_INFLATE_WINDOW 32768u
enum { TP_INFLATE_END = -1, TP_INFLATE_FAULT = -2 };

/* Reads a DEFLATE stream (RFC 1951) one byte at a time, so that nothing inflates before it is wanted. */
typedef struct tp_inflater {
    int (*read)(void *source); /* the next compressed byte; negative if there is none */
    void *source;
    uint32_t *work;
    uint8_t *window;
    size_t window_size, window_next, window_filled;
    unsigned byte, bits_left; /* what is left of the last compressed byte */
    unsigned pending, distance; /* bytes still to give from a stored block or, with a distance, from a match */
    unsigned blocks;
    int status, is_last_block, is_coded_block;
    tp_huffman literals, distances;
    uint8_t lengths[288 + 32];
} tp_inflater;

/* Null if there is too little scratch memory. The window gets at most `window_size` bytes of what is
 * left; a stream that reaches further back than that is a fault. */
TP_INTERNAL tp_inflater *tp_inflate_begin(tp_canvas *canvas, size_t window_size,
                                          int (*read)(void *source), void *source);
/* The next byte; after the last, TP_INFLATE_END or TP_INFLATE_FAULT. */
TP_INTERNAL int tp_inflate_byte(tp_inflater *inflater);

/* The CRC-32 of PNG and gzip, continued by one byte. It starts at 0. */
TP_INTERNAL uint32_t tp_crc32(uint32_t crc, unsigned byte);

#endif
