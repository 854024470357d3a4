/* Verifies a packet as its bytes arrive, and writes them straight into memory. */
#include "control.h"

#define TP_PACKET_MAGIC 0x63766D70ul

enum tp_packet_step {
    TP_READ_MAGIC = TP_FIRST_PACKET_STEP,
    TP_READ_ATTRIBUTES,
    TP_READ_DATA_ADDRESS,
    TP_READ_CODE_ADDRESS,
    TP_READ_STACK_ADDRESS,
    TP_READ_DATA_LENGTH,
    TP_READ_CODE_LENGTH,
    TP_READ_DECLARATION,
    TP_READ_COUNT,
    TP_READ_STRING_LENGTH,
    TP_READ_LONG_STRING_LENGTH,
    TP_READ_DATA_BYTE,
    TP_READ_EVENT_CODE,
    TP_READ_EVENT_ADDRESS,
    TP_READ_INTEGER,
    TP_READ_CODE_BYTE
};

/* A family's code is that of its one-byte member; the wider ones follow it. */
enum tp_declaration {
    TP_DECLARE_BYTES = 1,
    TP_DECLARE_ZEROS = 5,
    TP_DECLARE_EVENT_TABLE = 9,
    TP_DECLARE_INT = 10,
    TP_DECLARE_ZERO_INT = 14,
    TP_DECLARE_NAT = 15,
    TP_DECLARE_STRING = 18
};

TP_INTERNAL void tp_expect(tp_machine *m, int step, uint32_t length) {
    m->reader.step = (uint8_t)step;
    m->reader.missing = (uint8_t)length;
    m->reader.value = 0;
}

TP_INTERNAL int tp_completes_field(tp_reader *reader, uint8_t byte) {
    reader->value = reader->value << 8 | byte;
    return !--reader->missing;
}

TP_INTERNAL void tp_begin_packet(tp_machine *m) { tp_expect(m, TP_READ_MAGIC, 4); }

/* The functions below answer 0 for a malformed packet. */

static int tp_read_next(tp_machine *m, int step, uint32_t length) {
    tp_expect(m, step, length);
    return 1;
}

/* Zeros are a number like any other, however many bytes they take. */
static int tp_store_declared(tp_machine *m, uint32_t length, uint32_t value) {
    tp_reader *reader = &m->reader;
    if (length > reader->limit - reader->cursor) return 0;
    tp_write_number(m->memory + reader->cursor, length, value);
    reader->cursor += length;
    return 1;
}

static int tp_read_code(tp_machine *m) {
    if (m->reader.cursor == m->reader.limit) return tp_read_next(m, TP_PACKET_LOADED, 0);
    return tp_read_next(m, TP_READ_CODE_BYTE, 1);
}

static int tp_read_declarations(tp_machine *m) {
    tp_reader *reader = &m->reader;
    /* The code is aligned, so padding cannot reach into it. */
    while (reader->cursor & (TP_WORD(m) - 1)) m->memory[reader->cursor++] = 0;
    if (reader->cursor < reader->limit) return tp_read_next(m, TP_READ_DECLARATION, 1);
    reader->cursor = reader->code_address;
    reader->limit = reader->code_address + reader->code_length;
    return tp_read_code(m);
}

static int tp_read_data_bytes(tp_machine *m, uint32_t count) {
    m->reader.count = count;
    if (count > m->reader.limit - m->reader.cursor) return 0;
    return count ? tp_read_next(m, TP_READ_DATA_BYTE, 1) : tp_read_declarations(m);
}

static int tp_begin_declaration(tp_machine *m, uint32_t code) {
    uint32_t word = TP_WORD(m), width;
    m->reader.kind = (uint8_t)code;
    if (code == TP_DECLARE_EVENT_TABLE) return tp_read_next(m, TP_READ_EVENT_CODE, 1);
    if (code < TP_DECLARE_EVENT_TABLE) {
        width = (code - TP_DECLARE_BYTES) % 4 + 1;
        return code && width <= word && tp_read_next(m, TP_READ_COUNT, width);
    }
    /* The rest are for the emulated modes. */
    if (!(m->setup->profile.mode & 1)) return 0;
    if (code == TP_DECLARE_STRING) return tp_read_next(m, TP_READ_STRING_LENGTH, 1);
    if (code == TP_DECLARE_ZERO_INT) return tp_store_declared(m, word, 0) && tp_read_declarations(m);
    width = code - (code < TP_DECLARE_NAT ? TP_DECLARE_INT : TP_DECLARE_NAT) + 1;
    return width + (code >= TP_DECLARE_NAT) <= word && tp_read_next(m, TP_READ_INTEGER, width);
}

static int tp_take_header_field(tp_machine *m, uint32_t value) {
    tp_reader *reader = &m->reader;
    int is_valid = 1;
    if (reader->step > TP_READ_ATTRIBUTES && value & (TP_WORD(m) - 1)) return 0;
    switch (reader->step) {
    case TP_READ_MAGIC:
        return value == TP_PACKET_MAGIC && tp_read_next(m, TP_READ_ATTRIBUTES, 1);
    case TP_READ_ATTRIBUTES:
        reader->address_bytes = (uint8_t)((value >> 4 & 3) + 1);
        is_valid = (value & 3) == m->setup->profile.mode && reader->address_bytes <= TP_WORD(m);
        break;
    case TP_READ_DATA_ADDRESS:
        reader->cursor = value;
        break;
    case TP_READ_CODE_ADDRESS:
        reader->code_address = value;
        is_valid = value >= reader->cursor;
        break;
    case TP_READ_STACK_ADDRESS:
        m->stack_start = value;
        is_valid = value >= reader->code_address && value < m->memory_size;
        break;
    default:
        reader->limit = reader->cursor + value;
        is_valid = value <= reader->code_address - reader->cursor;
    }
    return is_valid && tp_read_next(m, reader->step + 1, reader->address_bytes);
}

TP_INTERNAL int tp_take_packet_field(tp_machine *m) {
    tp_reader *reader = &m->reader;
    uint32_t value = reader->value, word = TP_WORD(m);
    switch (reader->step) {
    case TP_READ_CODE_LENGTH:
        if (value > m->stack_start - reader->code_address) return 0;
        reader->code_length = value;
        /* From here on the old page is being overwritten, and its request's data with it. */
        m->data_address = m->data_length = 0;
        tp_memory_changed(m, 0, m->memory_size);
        return tp_read_declarations(m);
    case TP_READ_DECLARATION:
        return tp_begin_declaration(m, value);
    case TP_READ_COUNT:
        if (reader->kind < TP_DECLARE_ZEROS) return tp_read_data_bytes(m, value);
        return tp_store_declared(m, value, 0) && tp_read_declarations(m);
    case TP_READ_STRING_LENGTH:
        return tp_store_declared(m, 1, value) &&
               (value ? tp_read_data_bytes(m, value) : tp_read_next(m, TP_READ_LONG_STRING_LENGTH, 2));
    case TP_READ_LONG_STRING_LENGTH:
        return tp_store_declared(m, 2, value) && tp_read_data_bytes(m, value);
    case TP_READ_DATA_BYTE:
        return tp_store_declared(m, 1, value) && tp_read_data_bytes(m, reader->count - 1);
    case TP_READ_EVENT_CODE:
        return tp_store_declared(m, word, value) &&
               (value ? tp_read_next(m, TP_READ_EVENT_ADDRESS, reader->address_bytes)
                      : tp_read_declarations(m));
    case TP_READ_EVENT_ADDRESS:
        return !(value >> 31) && tp_store_declared(m, word, value) && tp_read_next(m, TP_READ_EVENT_CODE, 1);
    case TP_READ_INTEGER:
        if (reader->kind < TP_DECLARE_NAT) {
            uint32_t sign = (uint32_t)0x80 << 8 * (reader->kind - TP_DECLARE_INT);
            value = (value ^ sign) - sign;
        }
        return tp_store_declared(m, word, value) && tp_read_declarations(m);
    case TP_READ_CODE_BYTE:
        return tp_store_declared(m, 1, value) && tp_read_code(m);
    default:
        return tp_take_header_field(m, value);
    }
}
