/* Bytes, numbers and strings. The client uses no C library, so the few helpers it needs are here. */
#include "machine.h"

TP_INTERNAL void tp_copy(void *target, const void *source, size_t length) {
    uint8_t *to = (uint8_t *)target;
    const uint8_t *from = (const uint8_t *)source;
    while (length--) *to++ = *from++;
}

TP_INTERNAL void tp_clear(void *target, size_t length) {
    uint8_t *to = (uint8_t *)target;
    while (length--) *to++ = 0;
}

TP_INTERNAL uint32_t tp_text_length(const char *text) {
    uint32_t length = 0;
    while (text[length]) length++;
    return length;
}

#if TP_HOSTS
TP_INTERNAL int tp_same_text(const char *first, const char *second) {
    while (*first && *first == *second) first++, second++;
    return *first == *second;
}
#endif

#if TP_LIBRARY_VISUAL || TP_BOOKMARKS
TP_INTERNAL char *tp_format_decimal(char *end, uint32_t number) {
    do *--end = (char)('0' + number % 10);
    while (number /= 10);
    return end;
}
#endif

#if TP_OWN_DIVISION
/* For numbers of 16 bits and their sums. */
TP_INTERNAL int32_t tp_divide(int32_t a, int32_t b, int is_modulo) {
    int32_t rest = a < 0 ? -a : a, part = b < 0 ? -b : b, quotient = 0, bit = 1;
    for (; part < rest; part <<= 1) bit <<= 1;
    for (; bit; bit >>= 1, part >>= 1)
        if (rest >= part) rest -= part, quotient |= bit;
    if (is_modulo) return a < 0 ? -rest : rest;
    return (a ^ b) < 0 ? -quotient : quotient;
}
#endif

TP_INTERNAL uint32_t tp_read_number(const uint8_t *bytes, uint32_t length) {
    uint32_t value = 0;
    while (length--) value = value << 8 | *bytes++;
    return value;
}

TP_INTERNAL void tp_write_number(uint8_t *bytes, uint32_t length, uint32_t value) {
    for (; length; value >>= 8) bytes[--length] = (uint8_t)value;
}

TP_INTERNAL tp_outcome tp_find_string(const tp_machine *m, uint32_t address, uint32_t *start,
                                      uint32_t *length) {
    if (address >= m->memory_size) return TP_ILLEGAL_MEMORY_ADDRESS;
    *length = m->memory[address++];
    if (!*length) {
        if (!tp_in_memory(m, address, 2)) return TP_ILLEGAL_MEMORY_ADDRESS;
        *length = tp_read_number(m->memory + address, 2);
        address += 2;
    }
    *start = address;
    return tp_in_memory(m, address, *length) ? TP_OK : TP_ILLEGAL_MEMORY_ADDRESS;
}
