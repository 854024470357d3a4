#include "key_names.h"

#if TP_LIBRARY_VISUAL

/* tp_key_codes, and tp_key_names: their names in the same order, each ending in a zero byte. */
#include "key_table.h"

#define TP_UNICODE_KEYS 0x1000000ul

const char *tp_key_name(uint32_t code, char spare[10]) {
    const char *name = tp_key_names;
    unsigned number, digits;
    for (number = 0; number < sizeof tp_key_codes / sizeof tp_key_codes[0]; number++) {
        if (tp_key_codes[number] == code) return name;
        while (*name++) {}
    }
    if (code < TP_UNICODE_KEYS + 0x100 || code > TP_UNICODE_KEYS + 0x10FFFF) return 0;
    code -= TP_UNICODE_KEYS;
    digits = code > 0xFFFF ? 8 : 4;
    spare[0] = 'U';
    spare[digits + 1] = 0;
    for (; digits; digits--, code >>= 4) spare[digits] = "0123456789ABCDEF"[code & 15];
    return spare;
}

#endif
