/* Announces what the host allows and this build has. An item at its default is left out. */
#include "control.h"

enum tp_profile_item {
    TP_ITEM_AUDIO = 1,
    TP_ITEM_DNS,
    TP_ITEM_FONTS,
    TP_ITEM_HEAP,
    TP_ITEM_KEY_CODE_SET,
    TP_ITEM_LIBRARIES,
    TP_ITEM_MEASURE,
    TP_ITEM_HIGHEST_ADDRESS,
    TP_ITEM_MOUSE_BUTTONS,
    TP_ITEM_REGISTERS,
    TP_ITEM_CHARACTER_BLOCKS,
    TP_ITEM_LANGUAGE,
    TP_ITEM_HEIGHT,
    TP_ITEM_HEIGHT_MM,
    TP_ITEM_WIDTH,
    TP_ITEM_WIDTH_MM,
    TP_ITEM_TIMER,
    /* Extensions, whose code is followed by the length of their value. */
    TP_ITEM_DEPTH = 128,
    TP_ITEM_INPUT,
    TP_ITEM_SLOW,
    TP_ITEM_PUSH,
    TP_ITEM_DEVICE_KEY = 133
};

#define TP_DEFAULT_REGISTERS 10
#define TP_DEFAULT_FONTS 0xFFFFFEul

static void tp_send_item(tp_machine *m, enum tp_profile_item item, uint32_t length, uint32_t value) {
    tp_send_number(m, 1, item);
    if (item >= TP_ITEM_DEPTH) tp_send_number(m, 1, length);
    tp_send_number(m, length, value);
}

/* For the items whose default is zero. One of length 0 is a flag. */
static void tp_send_if_set(tp_machine *m, enum tp_profile_item item, uint32_t length, uint32_t value) {
    if (value) tp_send_item(m, item, length, value);
}

static void tp_send_fonts(tp_machine *m) {
    uint32_t fonts = tp_allowed_fonts(m), code = 0;
    if (fonts == TP_DEFAULT_FONTS) return;
    if (!((fonts + 2) & fonts)) { /* every code from 1 up to some code */
        while (fonts >>= 1) code++;
        tp_send_item(m, TP_ITEM_FONTS, 2, code);
        return;
    }
    tp_send_item(m, TP_ITEM_FONTS, 2, 0);
    for (; fonts; fonts >>= 1, code++)
        if (fonts & 1) tp_send_number(m, 2, code);
    tp_send_number(m, 2, 0);
}

static void tp_send_libraries(tp_machine *m) {
    static const uint8_t codes[] = {1, 2, 3, 128}; /* of the tp_library bits, from the lowest */
    unsigned libraries = TP_ALLOWED_LIBRARIES(m), bit;
    if (!libraries) return;
    tp_send_item(m, TP_ITEM_LIBRARIES, 1, 1);
    for (bit = 0; bit < sizeof codes; bit++)
        if (libraries >> bit & 1) tp_send_number(m, 1, codes[bit]);
    tp_send_number(m, 1, 0);
}

static void tp_send_items(tp_machine *m) {
    const tp_profile *profile = &m->setup->profile;
    tp_send_if_set(m, TP_ITEM_AUDIO, 0, profile->features & TP_HAS_AUDIO);
    tp_send_if_set(m, TP_ITEM_DNS, 0, profile->features & TP_HAS_DNS);
    tp_send_fonts(m);
    if (TP_ALLOWS_HEAP(m)) tp_send_item(m, TP_ITEM_HEAP, 0, 0);
    if (profile->features & TP_HAS_KEYBOARD) tp_send_item(m, TP_ITEM_KEY_CODE_SET, 2, profile->key_code_set);
    tp_send_libraries(m);
    if (TP_POINTS) tp_send_if_set(m, TP_ITEM_MEASURE, 2, profile->measure);
    tp_send_item(m, TP_ITEM_HIGHEST_ADDRESS, TP_WORD(m), m->memory_size - 1);
    if (TP_MOUSE) tp_send_if_set(m, TP_ITEM_MOUSE_BUTTONS, 1, profile->mouse_buttons);
    if (m->register_limit != TP_DEFAULT_REGISTERS) tp_send_item(m, TP_ITEM_REGISTERS, 1, m->register_limit);
    if (profile->character_blocks) {
        tp_send_item(m, TP_ITEM_CHARACTER_BLOCKS, 0, 0);
        tp_send_bytes(m, profile->character_blocks, tp_text_length(profile->character_blocks) + 1);
    }
    tp_send_if_set(m, TP_ITEM_LANGUAGE, 2, profile->language);
    tp_send_if_set(m, TP_ITEM_HEIGHT, 2, profile->height);
    tp_send_if_set(m, TP_ITEM_HEIGHT_MM, 2, profile->height_mm);
    tp_send_if_set(m, TP_ITEM_WIDTH, 2, profile->width);
    tp_send_if_set(m, TP_ITEM_WIDTH_MM, 2, profile->width_mm);
    tp_send_if_set(m, TP_ITEM_TIMER, 0, TP_ALLOWS_TIMER(m));
    tp_send_if_set(m, TP_ITEM_DEPTH, 1, profile->depth);
    tp_send_if_set(m, TP_ITEM_INPUT, 1, profile->input);
    tp_send_if_set(m, TP_ITEM_SLOW, 0, profile->features & TP_IS_SLOW);
    if (TP_PUSH) tp_send_if_set(m, TP_ITEM_PUSH, 0, profile->features & TP_HAS_PUSH);
}

TP_INTERNAL void tp_send_profile(tp_machine *m, int is_in_full) {
    const tp_profile *profile = &m->setup->profile;
    tp_send_number(m, 1, profile->mode);
    tp_send_number(m, 4, is_in_full ? 0 : profile->id);
    if (is_in_full) tp_send_items(m);
    tp_announce_store(m);
    if (profile->device_key) {
        tp_send_number(m, 2, TP_ITEM_DEVICE_KEY << 8 | TP_DEVICE_KEY_BYTES);
        tp_send_bytes(m, profile->device_key, TP_DEVICE_KEY_BYTES);
    }
    tp_send_number(m, 1, 0);
}
