/* DEFLATE (RFC 1951), small rather than fast: codes are read bit by bit. */
#include "image_decoder.h"

#if TP_LIBRARY_IMAGE

/* An empty block costs ten bits to send and a table to build. An image that flushes each row needs 8,192. */
#define TP_INFLATE_MAX_BLOCKS 32768u
#define TP_INFLATE_BLOCK_WORK 512
#define TP_END_OF_BLOCK 256

uint32_t tp_crc32(uint32_t crc, unsigned byte) {
    int bit;
    crc = ~crc ^ byte;
    for (bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320u : 0);
    return ~crc;
}

tp_inflater *tp_inflate_begin(tp_canvas *canvas, size_t window_size, int (*read)(void *source), void *source) {
    tp_inflater *inflater = (tp_inflater *)tp_canvas_take(canvas, sizeof *inflater);
    if (!inflater) return 0;
    if (window_size > TP_INFLATE_WINDOW) window_size = TP_INFLATE_WINDOW;
    if (window_size > canvas->spare_size) window_size = canvas->spare_size;
    if (!window_size) return 0;
    inflater->window = canvas->spare; /* bytes need no alignment */
    canvas->spare += window_size;
    canvas->spare_size -= window_size;
    inflater->window_size = window_size;
    inflater->window_next = inflater->window_filled = 0;
    inflater->read = read;
    inflater->source = source;
    inflater->work = &canvas->job->work;
    inflater->byte = inflater->bits_left = inflater->pending = inflater->distance = inflater->blocks = 0;
    inflater->status = inflater->is_last_block = inflater->is_coded_block = 0;
    return inflater;
}

/* Past the end of the input it notes the fault and gives zeros, so callers need only check at the end. */
static unsigned inflate_bit(tp_inflater *inflater) {
    unsigned bit;
    if (!inflater->bits_left) {
        int byte = inflater->read(inflater->source);
        if (byte < 0) inflater->status = TP_INFLATE_FAULT;
        inflater->byte = byte < 0 ? 0 : (unsigned)byte;
        inflater->bits_left = 8;
    }
    bit = inflater->byte & 1;
    inflater->byte >>= 1;
    inflater->bits_left--;
    return bit;
}

static unsigned inflate_bits(tp_inflater *inflater, unsigned count) {
    unsigned value = 0, place;
    for (place = 0; place < count; place++) value |= inflate_bit(inflater) << place;
    return value;
}

/* Returns 0 if the lengths ask for more codes than there are. */
static int build_huffman(tp_huffman *code, const uint8_t *lengths, unsigned symbol_count) {
    uint16_t next[16];
    unsigned length, symbol, placed = 0;
    int32_t free_codes = 1;
    for (length = 0; length < 16; length++) code->counts[length] = 0;
    for (symbol = 0; symbol < symbol_count; symbol++) code->counts[lengths[symbol]]++;
    for (length = 1; length < 16; length++) {
        free_codes = 2 * free_codes - code->counts[length];
        next[length] = (uint16_t)placed;
        placed += code->counts[length];
    }
    for (symbol = 0; symbol < symbol_count; symbol++)
        if (lengths[symbol]) code->symbols[next[lengths[symbol]]++] = (uint16_t)symbol;
    return free_codes >= 0;
}

static unsigned inflate_symbol(tp_inflater *inflater, const tp_huffman *code) {
    unsigned length, rank = 0, shorter = 0; /* rank: of the bits so far, among the codes of their length */
    for (length = 1; length < 16; length++) {
        rank = rank << 1 | inflate_bit(inflater);
        if (rank < code->counts[length]) return code->symbols[shorter + rank];
        rank -= code->counts[length];
        shorter += code->counts[length];
    }
    inflater->status = TP_INFLATE_FAULT;
    return 0;
}

/* The lengths of a block's own two codes, which are themselves sent in a code. */
static int read_code_lengths(tp_inflater *inflater, unsigned count) {
    static const uint8_t order[19] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    uint8_t *lengths = inflater->lengths;
    unsigned given = inflate_bits(inflater, 4) + 4, done;
    for (done = 0; done < 19; done++) lengths[order[done]] = (uint8_t)inflate_bits(inflater, done < given ? 3 : 0);
    if (!build_huffman(&inflater->literals, lengths, 19)) return 0;
    for (done = 0; done < count;) {
        unsigned symbol = inflate_symbol(inflater, &inflater->literals), length = 0, repeats = 1;
        if (symbol < 16) {
            length = symbol;
        } else if (symbol == 16) {
            if (!done) return 0;
            length = lengths[done - 1];
            repeats = 3 + inflate_bits(inflater, 2);
        } else {
            repeats = symbol == 17 ? 3 + inflate_bits(inflater, 3) : 11 + inflate_bits(inflater, 7);
        }
        if (repeats > count - done) return 0;
        while (repeats--) lengths[done++] = (uint8_t)length;
    }
    return 1;
}

static int begin_block(tp_inflater *inflater) {
    unsigned kind, literal_count = 288, distance_count = 32, symbol;
    *inflater->work += TP_INFLATE_BLOCK_WORK;
    inflater->is_last_block = (int)inflate_bit(inflater);
    kind = inflate_bits(inflater, 2);
    if (kind == 3 || ++inflater->blocks > TP_INFLATE_MAX_BLOCKS) return 0;
    if (kind == 0) {
        inflater->bits_left = inflater->distance = 0;
        inflater->pending = inflate_bits(inflater, 16);
        return (inflater->pending ^ inflate_bits(inflater, 16)) == 0xFFFF;
    }
    if (kind == 1) {
        for (symbol = 0; symbol < literal_count + distance_count; symbol++)
            inflater->lengths[symbol] = symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : symbol < 288 ? 8 : 5;
    } else {
        literal_count = 257 + inflate_bits(inflater, 5);
        distance_count = 1 + inflate_bits(inflater, 5);
        if (!read_code_lengths(inflater, literal_count + distance_count)) return 0;
    }
    inflater->is_coded_block = 1;
    return build_huffman(&inflater->literals, inflater->lengths, literal_count) &&
           build_huffman(&inflater->distances, inflater->lengths + literal_count, distance_count);
}

/* Lengths and distances are small floating-point numbers: the symbol has the exponent and the
 * top `precision` bits, and the other bits follow it. */
static unsigned inflate_number(tp_inflater *inflater, unsigned symbol, unsigned precision) {
    unsigned one = 1u << precision, following = symbol >> precision;
    if (!following--) return symbol;
    return ((one + symbol % one) << following) + inflate_bits(inflater, following);
}

static int begin_match(tp_inflater *inflater, unsigned length_symbol) {
    unsigned distance_symbol;
    if (length_symbol > 28) return 0;
    inflater->pending = length_symbol == 28 ? 258 : 3 + inflate_number(inflater, length_symbol, 2);
    distance_symbol = inflate_symbol(inflater, &inflater->distances);
    if (distance_symbol > 29) return 0;
    inflater->distance = 1 + inflate_number(inflater, distance_symbol, 1);
    return inflater->distance <= inflater->window_filled;
}

static int give_byte(tp_inflater *inflater, unsigned byte) {
    inflater->window[inflater->window_next++] = (uint8_t)byte;
    if (inflater->window_next == inflater->window_size) inflater->window_next = 0;
    if (inflater->window_filled < inflater->window_size) inflater->window_filled++;
    ++*inflater->work;
    return inflater->status ? inflater->status : (int)byte;
}

int tp_inflate_byte(tp_inflater *inflater) {
    while (!inflater->status) {
        if (inflater->pending) {
            size_t next = inflater->window_next, distance = inflater->distance;
            inflater->pending--;
            if (!distance) return give_byte(inflater, inflate_bits(inflater, 8));
            if (next < distance) next += inflater->window_size;
            return give_byte(inflater, inflater->window[next - distance]);
        }
        if (inflater->is_coded_block) {
            unsigned symbol = inflate_symbol(inflater, &inflater->literals);
            if (symbol < TP_END_OF_BLOCK) return give_byte(inflater, symbol);
            if (symbol == TP_END_OF_BLOCK)
                inflater->is_coded_block = 0;
            else if (!begin_match(inflater, symbol - TP_END_OF_BLOCK - 1))
                inflater->status = TP_INFLATE_FAULT;
        } else if (inflater->is_last_block) {
            inflater->status = TP_INFLATE_END;
        } else if (!begin_block(inflater)) {
            inflater->status = TP_INFLATE_FAULT;
        }
    }
    return inflater->status;
}

#endif
