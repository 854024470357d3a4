/* PNG: every colour type and depth, tRNS, and Adam7. It keeps two rows, and ignores gamma and profiles. */
#include "image_decoder.h"

#if TP_LIBRARY_IMAGE

#define TP_CHUNK(a, b, c, d) ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (d))
#define TP_CHUNK_IS_OPTIONAL TP_CHUNK(0x20, 0, 0, 0)
#define TP_CHUNK_FRAME 12 /* length and type before the data, CRC after it */
#define TP_ADLER_MODULUS 65521u

/* The bits of a colour type. */
enum { TP_PNG_INDEXED = 1, TP_PNG_COLOUR = 2, TP_PNG_ALPHA = 4 };

typedef struct {
    tp_canvas *canvas;
    const uint8_t *chunk, *next_chunk; /* `chunk` is what is unread of the current one's data */
    uint32_t chunk_type, chunk_length;
    const uint8_t *palette, *transparency;
    uint32_t palette_length, transparency_length;
    unsigned depth, colour_type, channels, is_interlaced;
    tp_inflater *inflater;
    uint32_t adler_low, adler_high;
    uint8_t *row, *above;
} tp_png;

static uint32_t png_number(const uint8_t *bytes) { return TP_CHUNK(bytes[0], bytes[1], bytes[2], bytes[3]); }

static int next_png_chunk(tp_png *png) {
    tp_image_job *job = png->canvas->job;
    const uint8_t *start = png->next_chunk, *byte;
    size_t left = job->size - (size_t)(start - job->data);
    uint32_t crc = 0;
    png->chunk_type = png->chunk_length = 0;
    if (left < TP_CHUNK_FRAME || png_number(start) > left - TP_CHUNK_FRAME) return 0;
    png->chunk = start + 8;
    png->next_chunk = start + TP_CHUNK_FRAME + png_number(start);
    job->work += TP_CHUNK_FRAME + png_number(start);
    for (byte = start + 4; byte < png->next_chunk - 4; byte++) crc = tp_crc32(crc, *byte);
    if (crc != png_number(byte)) return 0;
    png->chunk_length = png_number(start);
    png->chunk_type = png_number(start + 4);
    return 1;
}

/* The compressed stream runs on through consecutive IDAT chunks. */
static int read_png_data(void *source) {
    tp_png *png = (tp_png *)source;
    while (png->chunk_type == TP_CHUNK('I', 'D', 'A', 'T')) {
        if (png->chunk_length) {
            png->chunk_length--;
            return *png->chunk++;
        }
        next_png_chunk(png);
    }
    return -1;
}

static int read_png_header(tp_png *png) {
    /* For each colour type, the depths that it may have. */
    static const uint8_t depths[7] = {1 | 2 | 4 | 8 | 16, 0, 8 | 16, 1 | 2 | 4 | 8, 8 | 16, 0, 8 | 16};
    static const uint8_t channels[7] = {1, 0, 3, 1, 2, 0, 4};
    const tp_image_job *job = png->canvas->job;
    const uint8_t *header;
    if (job->size < 8 || png_number(job->data) != TP_CHUNK(0x89, 'P', 'N', 'G') ||
        png_number(job->data + 4) != TP_CHUNK('\r', '\n', 0x1A, '\n'))
        return 0;
    png->next_chunk = job->data + 8;
    if (!next_png_chunk(png) || png->chunk_type != TP_CHUNK('I', 'H', 'D', 'R') || png->chunk_length != 13) return 0;
    header = png->chunk;
    png->depth = header[8];
    png->colour_type = header[9];
    png->is_interlaced = header[12];
    if (png->colour_type > 6 || png->depth & (png->depth - 1) || !(png->depth & depths[png->colour_type])) return 0;
    png->channels = channels[png->colour_type];
    if (header[10] || header[11] || png->is_interlaced > 1) return 0;
    return tp_canvas_begin(png->canvas, png_number(header), png_number(header + 4));
}

static int find_png_data(tp_png *png) {
    png->palette_length = png->transparency_length = 0;
    while (next_png_chunk(png)) {
        if (png->chunk_type == TP_CHUNK('I', 'D', 'A', 'T')) return 1;
        if (png->chunk_type == TP_CHUNK('P', 'L', 'T', 'E')) {
            png->palette = png->chunk;
            png->palette_length = png->chunk_length;
        } else if (png->chunk_type == TP_CHUNK('t', 'R', 'N', 'S')) {
            png->transparency = png->chunk;
            png->transparency_length = png->chunk_length;
        } else if (!(png->chunk_type & TP_CHUNK_IS_OPTIONAL)) {
            return 0;
        }
    }
    return 0;
}

static size_t png_row_bytes(const tp_png *png, int32_t pixels) {
    return (size_t)(((uint32_t)pixels * png->channels * png->depth + 7) / 8);
}

static int inflate_png_byte(tp_png *png) {
    int byte = tp_inflate_byte(png->inflater);
    if (byte < 0) return byte;
    png->adler_low += (uint32_t)byte;
    if (png->adler_low >= TP_ADLER_MODULUS) png->adler_low -= TP_ADLER_MODULUS;
    png->adler_high += png->adler_low;
    if (png->adler_high >= TP_ADLER_MODULUS) png->adler_high -= TP_ADLER_MODULUS;
    return byte;
}

static int png_distance(int from, int to) { return from > to ? from - to : to - from; }

static int predict_png_byte(int filter, int left, int up, int corner) {
    int plane = left + up - corner, best = left;
    switch (filter) {
    case 0: return 0;
    case 1: return left;
    case 2: return up;
    case 3: return (left + up) / 2;
    default: /* Paeth */
        if (png_distance(plane, up) < png_distance(plane, best)) best = up;
        return png_distance(plane, corner) < png_distance(plane, best) ? corner : best;
    }
}

static int read_png_row(tp_png *png, size_t length, int is_first) {
    uint8_t *row = png->above, *above = png->row;
    size_t pixel = png_row_bytes(png, 1), at;
    int filter = inflate_png_byte(png);
    if (filter < 0 || filter > 4) return 0;
    png->row = row;
    png->above = above;
    for (at = 0; at < length; at++) {
        int byte = inflate_png_byte(png);
        int left = at < pixel ? 0 : row[at - pixel], up = is_first ? 0 : above[at];
        int corner = is_first || at < pixel ? 0 : above[at - pixel];
        if (byte < 0) return 0;
        row[at] = (uint8_t)(byte + predict_png_byte(filter, left, up, corner));
    }
    return 1;
}

static unsigned png_sample(const uint8_t *row, unsigned depth, uint32_t number) {
    uint32_t bit = number * depth;
    const uint8_t *byte = row + bit / 8;
    if (depth == 16) return (unsigned)byte[0] << 8 | byte[1];
    return (unsigned)*byte >> (8 - depth - bit % 8) & ((1u << depth) - 1);
}

static uint32_t indexed_png_colour(const tp_png *png, unsigned index) {
    const uint8_t *entry;
    if (index < png->transparency_length && png->transparency[index] < 128) return TP_TRANSPARENT;
    if (index >= png->palette_length / 3) return 0; /* black, as the standard advises */
    entry = png->palette + 3 * index;
    return TP_CHUNK(0, entry[0], entry[1], entry[2]);
}

static uint32_t png_colour(const tp_png *png, uint32_t pixel) {
    unsigned colours = png->colour_type & TP_PNG_COLOUR ? 3 : 1, depth = png->depth, channel;
    uint32_t first = pixel * png->channels, rgb = 0;
    /* Without an alpha channel, tRNS may name one colour as transparent. */
    int is_clear = png->transparency_length == 2 * colours;
    if (png->colour_type & TP_PNG_INDEXED) return indexed_png_colour(png, png_sample(png->row, depth, pixel));
    for (channel = 0; channel < colours; channel++) {
        unsigned sample = png_sample(png->row, depth, first + channel);
        is_clear = is_clear && sample == png_sample(png->transparency, 16, channel);
        rgb = rgb << 8 | (depth == 16 ? sample >> 8 : depth == 8 ? sample : sample * 255 / ((1u << depth) - 1));
    }
    if (png->colour_type & TP_PNG_ALPHA) is_clear = !(png_sample(png->row, depth, first + colours) >> (depth - 1));
    return is_clear ? TP_TRANSPARENT : colours == 1 ? rgb * 0x010101u : rgb;
}

static int draw_png_pixels(tp_png *png) {
    /* The one pass of a plain image, then Adam7's. */
    static const struct {
        uint8_t x, y, step_x, step_y;
    } passes[8] = {{0, 0, 1, 1}, {0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8},
                   {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};
    tp_canvas *canvas = png->canvas;
    unsigned pass;
    for (pass = png->is_interlaced; pass <= 7 * png->is_interlaced; pass++) {
        int32_t left = passes[pass].x, top = passes[pass].y, step = passes[pass].step_x;
        int32_t count = (canvas->width - left + step - 1) / step, pixel, y;
        for (y = top; count && y < canvas->height; y += passes[pass].step_y) {
            if (!read_png_row(png, png_row_bytes(png, count), y == top)) return 0;
            for (pixel = 0; pixel < count; pixel++)
                tp_canvas_put(canvas, left + pixel * step, y, png_colour(png, (uint32_t)pixel));
        }
    }
    return 1;
}

static int begin_png_stream(tp_png *png) {
    size_t row_bytes = png_row_bytes(png, png->canvas->width);
    int method = read_png_data(png), flags = read_png_data(png);
    const int deflate = 8, preset_dictionary = 0x20;
    if (flags < 0 || (method & 0x8F) != deflate || flags & preset_dictionary) return 0;
    if (((unsigned)method << 8 | (unsigned)flags) % 31) return 0;
    png->row = (uint8_t *)tp_canvas_take(png->canvas, 2 * row_bytes);
    if (!png->row) return 0;
    png->above = png->row + row_bytes;
    png->adler_low = 1;
    png->adler_high = 0;
    png->inflater = tp_inflate_begin(png->canvas, TP_INFLATE_WINDOW, read_png_data, png);
    return png->inflater != 0;
}

/* One byte more than the image needs is a fault, so a stream cannot inflate without end. */
static int end_png_stream(tp_png *png) {
    uint32_t adler = png->adler_high << 16 | png->adler_low;
    int shift;
    if (tp_inflate_byte(png->inflater) != TP_INFLATE_END) return 0;
    for (shift = 24; shift >= 0; shift -= 8)
        if (read_png_data(png) != (int)(adler >> shift & 0xFF)) return 0;
    while (png->chunk_type != TP_CHUNK('I', 'E', 'N', 'D'))
        if (!next_png_chunk(png)) return 0;
    return 1;
}

int tp_decode_png(tp_canvas *canvas) {
    tp_png png;
    png.canvas = canvas;
    if (!read_png_header(&png) || !find_png_data(&png)) return 0;
    if (png.colour_type & TP_PNG_INDEXED && png.palette_length < 3) return 0;
    return begin_png_stream(&png) && draw_png_pixels(&png) && end_png_stream(&png);
}

#endif
