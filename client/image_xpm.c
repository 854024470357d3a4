/* XPM 3, plain or gzipped: C source whose strings are the sizes, then the colours, then the rows. */
#include "image_decoder.h"

#if TP_LIBRARY_IMAGE

#include "image_colours.h"

/* Four characters name 80 million colours, and fit one number. */
#define TP_XPM_MAX_KEY_LENGTH 4
/* Colours are kept sorted by insertion, which is quick only up to about here. */
#define TP_XPM_MAX_COLOURS 8192
/* All that is not pixels: 8,192 colours and their comments fit, an endless stream of spaces does not. */
#define TP_XPM_MAX_OTHER_BYTES (1ul << 20)
#define TP_XPM_WORD_SIZE 32 /* the longest colour name has 20 letters */
#define TP_BAD_COLOUR 0xFFFFFFFFul

typedef struct {
    uint32_t key, colour;
} tp_xpm_colour;

typedef struct {
    tp_canvas *canvas;
    size_t position;
    tp_inflater *inflater; /* null for plain text */
    uint32_t crc, length;  /* of what it has inflated */
    uint32_t allowance;    /* how many more bytes may be read */
    int next;              /* the first character not yet used; negative at the end */
    tp_xpm_colour *colours;
    uint32_t colour_count, key_length;
} tp_xpm;

static int read_xpm_data(void *source) {
    tp_xpm *xpm = (tp_xpm *)source;
    tp_image_job *job = xpm->canvas->job;
    job->work++;
    return xpm->position < job->size ? job->data[xpm->position++] : -1;
}

/* Gives the next character, and reads the one after it. */
static int take_xpm_char(tp_xpm *xpm) {
    int taken = xpm->next;
    if (taken < 0) return taken;
    if (!xpm->allowance--) {
        xpm->next = TP_INFLATE_FAULT;
    } else if (!xpm->inflater) {
        xpm->next = read_xpm_data(xpm);
    } else if ((xpm->next = tp_inflate_byte(xpm->inflater)) >= 0) {
        xpm->crc = tp_crc32(xpm->crc, (unsigned)xpm->next);
        xpm->length++;
    }
    return taken;
}

/* RFC 1952. */
static int begin_gzip(tp_xpm *xpm) {
    enum { has_crc = 2, has_extra = 4, has_name = 8, has_comment = 16, reserved = 0xE0 };
    const tp_image_job *job = xpm->canvas->job;
    unsigned flags;
    if (job->size < 12 || job->data[0] != 0x1F || job->data[1] != 0x8B || job->data[2] != 8) return 0;
    flags = job->data[3];
    xpm->position = 10;
    if (flags & has_extra) xpm->position += 2u + job->data[10] + 256u * job->data[11];
    if (flags & has_name)
        while (read_xpm_data(xpm) > 0) {}
    if (flags & has_comment)
        while (read_xpm_data(xpm) > 0) {}
    if (flags & has_crc) xpm->position += 2;
    /* The colours are not counted yet, so the window leaves them half of the memory. */
    xpm->inflater = tp_inflate_begin(xpm->canvas, xpm->canvas->spare_size / 2, read_xpm_data, xpm);
    return xpm->inflater && !(flags & reserved);
}

static int end_gzip(tp_xpm *xpm) {
    int byte;
    while (take_xpm_char(xpm) >= 0) {}
    for (byte = 0; byte < 8; byte++)
        if (read_xpm_data(xpm) != (int)((byte < 4 ? xpm->crc : xpm->length) >> byte % 4 * 8 & 0xFF)) return 0;
    return xpm->next == TP_INFLATE_END;
}

static int is_in_xpm_string(const tp_xpm *xpm) { return xpm->next > 0 && xpm->next != '"'; }

static void skip_xpm_spaces(tp_xpm *xpm) {
    while (xpm->next > 0 && xpm->next <= ' ') take_xpm_char(xpm);
}

static int read_xpm_signature(tp_xpm *xpm) {
    const char *expected;
    while (xpm->next > 0x7F) take_xpm_char(xpm); /* an editor's byte order mark */
    for (expected = "/*XPM*/"; *expected; expected++) {
        skip_xpm_spaces(xpm);
        if (take_xpm_char(xpm) != *expected) return 0;
    }
    return 1;
}

/* Passes C code and comments, up to and including an opening quote. */
static int open_xpm_string(tp_xpm *xpm) {
    int taken;
    while ((taken = take_xpm_char(xpm)) > 0 && taken != '"') {
        if (taken != '/' || xpm->next != '*') continue;
        take_xpm_char(xpm);
        while ((taken = take_xpm_char(xpm)) > 0 && (taken != '*' || xpm->next != '/')) {}
        take_xpm_char(xpm);
    }
    return taken == '"';
}

static int close_xpm_string(tp_xpm *xpm) {
    while (is_in_xpm_string(xpm)) take_xpm_char(xpm);
    return take_xpm_char(xpm) == '"';
}

/* 0 if there is none, or if it is far past every limit. */
static uint32_t read_xpm_number(tp_xpm *xpm) {
    uint32_t number = 0;
    skip_xpm_spaces(xpm);
    while (xpm->next >= '0' && xpm->next <= '9') {
        if (number > TP_IMAGE_MAX_PIXELS) return 0;
        number = number * 10 + (uint32_t)(take_xpm_char(xpm) - '0');
    }
    return number;
}

/* The characters that stand for a colour, as a number; 0 if the string ends first. */
static uint32_t read_xpm_key(tp_xpm *xpm) {
    uint32_t key = 0, length;
    for (length = 0; length < xpm->key_length; length++) {
        if (!is_in_xpm_string(xpm)) return 0;
        key = key << 8 | (uint32_t)take_xpm_char(xpm);
    }
    return key;
}

static int compare_xpm_words(const char *one, const char *other) {
    while (*one && *one == *other) one++, other++;
    return *one - *other;
}

/* "#" and one to four digits for each of red, green and blue. */
static uint32_t hexadecimal_colour(const char *digits) {
    unsigned count = 0, each, channel;
    uint32_t rgb = 0;
    while ((digits[count] >= '0' && digits[count] <= '9') || (digits[count] >= 'a' && digits[count] <= 'f')) count++;
    each = count / 3;
    if (digits[count] || count % 3 || each < 1 || each > 4) return TP_BAD_COLOUR;
    for (channel = 0; channel < 6; channel++) {
        char digit = digits[channel / 2 * each + (each > 1 ? channel % 2 : 0)];
        rgb = rgb << 4 | (uint32_t)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
    }
    return rgb;
}

static uint32_t colour_named(const char *name) {
    size_t low = 0, high = sizeof tp_named_colours / sizeof tp_named_colours[0];
    if (*name == '#') return hexadecimal_colour(name + 1);
    if (!compare_xpm_words(name, "none")) return TP_TRANSPARENT;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const uint8_t *rgb = tp_named_colours[middle].rgb;
        int order = compare_xpm_words(name, tp_named_colours[middle].name);
        if (!order) return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return TP_BAD_COLOUR;
}

/* In lower case, with "grey" as "gray"; cut short if it is too long for any colour. */
static void read_xpm_word(tp_xpm *xpm, char *word) {
    unsigned length = 0;
    skip_xpm_spaces(xpm);
    while (is_in_xpm_string(xpm) && xpm->next > ' ') {
        int letter = take_xpm_char(xpm);
        if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
        if (letter == 'y' && length >= 3 && word[length - 2] == 'r' && word[length - 1] == 'e') word[length - 1] = 'a';
        if (length < TP_XPM_WORD_SIZE - 1) word[length++] = (char)letter;
    }
    word[length] = 0;
}

/* How much a colour for this kind of display is preferred; -1 if the word names no kind. */
static int rank_xpm_visual(const char *word) {
    static const char visuals[5][3] = {"s", "m", "g4", "g", "c"};
    int rank = 4;
    while (rank >= 0 && compare_xpm_words(word, visuals[rank])) rank--;
    return rank;
}

/* From pairs such as `m white c light blue s background`, the best colour. */
static uint32_t read_xpm_colour(tp_xpm *xpm) {
    char word[TP_XPM_WORD_SIZE], name[TP_XPM_WORD_SIZE];
    unsigned length = 0;
    int best = 0, is_wanted = 0;
    for (read_xpm_word(xpm, word); *word; read_xpm_word(xpm, word)) {
        const char *letter = word;
        int rank = rank_xpm_visual(word);
        if (rank >= 0) {
            is_wanted = rank > best;
            if (is_wanted) best = rank, length = 0;
        } else if (is_wanted) {
            while (*letter && length < TP_XPM_WORD_SIZE - 1) name[length++] = *letter++;
        }
    }
    name[length] = 0;
    return colour_named(name);
}

static int read_xpm_colours(tp_xpm *xpm) {
    uint32_t done, place;
    xpm->colours = (tp_xpm_colour *)tp_canvas_take(xpm->canvas, xpm->colour_count * sizeof *xpm->colours);
    if (!xpm->colours) return 0;
    for (done = 0; done < xpm->colour_count; done++) {
        tp_xpm_colour entry;
        if (!open_xpm_string(xpm)) return 0;
        entry.key = read_xpm_key(xpm);
        entry.colour = read_xpm_colour(xpm);
        if (entry.colour == TP_BAD_COLOUR || !close_xpm_string(xpm)) return 0;
        for (place = done; place && xpm->colours[place - 1].key > entry.key; place--)
            xpm->colours[place] = xpm->colours[place - 1];
        xpm->colours[place] = entry;
        xpm->canvas->job->work += (done - place) / 8;
    }
    return 1;
}

static uint32_t read_xpm_pixel(tp_xpm *xpm) {
    uint32_t key = read_xpm_key(xpm), low = 0, high = xpm->colour_count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (xpm->colours[middle].key <= key)
            low = middle;
        else
            high = middle;
    }
    return xpm->colours[low].key == key ? xpm->colours[low].colour : TP_BAD_COLOUR;
}

static int draw_xpm_rows(tp_xpm *xpm) {
    tp_canvas *canvas = xpm->canvas;
    int32_t x, y;
    for (y = 0; y < canvas->height; y++) {
        if (!open_xpm_string(xpm)) return 0;
        xpm->allowance += (uint32_t)canvas->width * xpm->key_length;
        for (x = 0; x < canvas->width; x++) {
            uint32_t colour = read_xpm_pixel(xpm);
            if (colour == TP_BAD_COLOUR) return 0;
            tp_canvas_put(canvas, x, y, colour);
        }
        if (!close_xpm_string(xpm)) return 0;
    }
    return 1;
}

int tp_decode_xpm(tp_canvas *canvas, int is_gzipped) {
    tp_xpm xpm;
    uint32_t width, height;
    xpm.canvas = canvas;
    xpm.inflater = 0;
    xpm.position = xpm.crc = xpm.length = 0;
    xpm.allowance = TP_XPM_MAX_OTHER_BYTES;
    xpm.next = ' ';
    if (is_gzipped && !begin_gzip(&xpm)) return 0;
    take_xpm_char(&xpm);
    if (!read_xpm_signature(&xpm) || !open_xpm_string(&xpm)) return 0;
    width = read_xpm_number(&xpm);
    height = read_xpm_number(&xpm);
    xpm.colour_count = read_xpm_number(&xpm);
    xpm.key_length = read_xpm_number(&xpm);
    if (xpm.colour_count - 1 >= TP_XPM_MAX_COLOURS || xpm.key_length - 1 >= TP_XPM_MAX_KEY_LENGTH) return 0;
    if (!tp_canvas_begin(canvas, width, height) || !close_xpm_string(&xpm)) return 0;
    return read_xpm_colours(&xpm) && draw_xpm_rows(&xpm) && (!is_gzipped || end_gzip(&xpm));
}

#endif
