/* Reads glyphs straight from flash.
 *
 * A face is an index and then its glyphs: the default one, U+0020 to U+007E, and U+00A0 to U+00FF.
 * The index has the 16-bit little-endian offset of every TP_GLYPHS_PER_GROUP-th glyph.
 * A glyph starts on a byte and is a stream of bits, lowest first: its length in bytes; its width,
 * height, left, top and advance, each less the face's base for it; and its rows. A row is a 0 to
 * repeat the one above, or a 1 and its pixels.
 */
#include "font.h"

#include "font_tables.h"

#define TP_FACE_COUNT (sizeof tp_faces / sizeof tp_faces[0])

const tp_face *tp_find_face(unsigned code, unsigned size, int in_points) {
    const tp_face *face;
    for (face = tp_faces; face < tp_faces + TP_FACE_COUNT; face++)
        if (face->code == code && (in_points ? face->point_size : face->size) == size) return face;
    return 0;
}

uint32_t tp_font_codes(void) { return TP_FONT_CODES; }

/* No glyph is as wide as 32 pixels, so `count` is less. */
static uint32_t read_glyph_bits(tp_glyph *glyph, unsigned count) {
    const uint8_t *byte = glyph->bytes + (glyph->position >> 3);
    unsigned held = 8 - (glyph->position & 7);
    uint32_t value = *byte >> (glyph->position & 7);
    glyph->position += count;
    for (; held < count; held += 8) value |= (uint32_t)*++byte << held;
    return value & ~(UINT32_MAX << count);
}

static int read_glyph_field(tp_glyph *glyph, const tp_face *face, unsigned field) {
    return (int)read_glyph_bits(glyph, face->field_bits[field]) + face->field_bases[field];
}

void tp_open_glyph(tp_glyph *glyph, const tp_face *face, uint32_t code_point) {
    const uint8_t *bytes = tp_glyph_bytes + face->start, *group;
    unsigned number = 0, skip;
    if (code_point - 0x20 < 95) number = (unsigned)code_point - 0x20 + 1;
    if (code_point - 0xA0 < 96) number = (unsigned)code_point - 0xA0 + 96;

    group = bytes + number / TP_GLYPHS_PER_GROUP * 2;
    bytes += group[0] | (unsigned)group[1] << 8;
    for (skip = number % TP_GLYPHS_PER_GROUP; skip; skip--) bytes += *bytes & ((1u << face->length_bits) - 1);

    glyph->bytes = bytes;
    glyph->position = face->length_bits;
    glyph->row = 0;
    glyph->width = read_glyph_field(glyph, face, 0);
    glyph->height = read_glyph_field(glyph, face, 1);
    glyph->left = read_glyph_field(glyph, face, 2);
    glyph->top = read_glyph_field(glyph, face, 3);
    glyph->advance = read_glyph_field(glyph, face, 4);
}

uint32_t tp_next_glyph_row(tp_glyph *glyph) {
    if (read_glyph_bits(glyph, 1)) glyph->row = read_glyph_bits(glyph, (unsigned)glyph->width);
    return glyph->row;
}
