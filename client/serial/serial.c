/* The device's end of a serial line. One frame is under way in each direction, until it is confirmed. */
#include "serial.h"

enum { TP_FRAME_FLAG = 0x7E, TP_FRAME_ESCAPE = 0x7D, TP_FRAME_FLIP = 0x20, TP_FRAME_CHECK_BYTES = 4 };

/* A control byte is one of these, plus a number. An answer is its question plus TP_FRAME_ANSWER. */
enum {
    TP_FRAME_DATA = 0x00,
    TP_FRAME_ANSWER = 0x20,
    TP_FRAME_OPEN = 0x40,
    TP_FRAME_CLOSED = 0x80,
    TP_FRAME_NUMBERS = 0x1F,
    TP_FRAMING_VERSION = 1 /* the number of an OPEN */
};

enum { TP_LINE_CLOSED, TP_LINE_OPEN, TP_LINE_LOST /* and the machine has not been told */ };

#define TP_FRAME_POLYNOMIAL 0xEDB88320ul
#define TP_CRC_OF_GOOD_FRAME 0x2144DF1Cul /* the CRC-32 of any bytes followed by their own CRC-32 */

static uint32_t tp_check_byte(uint32_t check, unsigned byte) {
    int bit;
    check = ~check ^ byte;
    for (bit = 0; bit < 8; bit++) check = check >> 1 ^ (check & 1 ? TP_FRAME_POLYNOMIAL : 0);
    return ~check;
}

static void tp_write_frame(const tp_serial *serial, unsigned control, int length) {
    void (*write)(uint8_t) = serial->uart->write;
    uint32_t check = 0;
    int index;
    write(TP_FRAME_FLAG);
    for (index = -1; index < length + TP_FRAME_CHECK_BYTES; index++) {
        uint8_t byte = (uint8_t)(index < 0 ? control : index < length ? serial->out[index] : check);
        check = index < length ? tp_check_byte(check, byte) : check >> 8;
        if (byte == TP_FRAME_FLAG || byte == TP_FRAME_ESCAPE) {
            write(TP_FRAME_ESCAPE);
            byte ^= TP_FRAME_FLIP;
        }
        write(byte);
    }
    write(TP_FRAME_FLAG);
}

static unsigned tp_since(const tp_serial *serial, unsigned time) {
    return (uint16_t)(serial->uart->milliseconds() - time);
}

/* Reads up to the end of a good frame and returns the length of its payload, or -1 if none is there.
 * While the machine sends it may still be reading `in`, so then a frame with a payload is let go. */
static int tp_read_frame(tp_serial *serial, int is_sending) {
    int byte;
    while ((byte = serial->uart->read()) >= 0) {
        int length = serial->in_length;
        if (byte == TP_FRAME_FLAG) {
            int is_good = serial->check == TP_CRC_OF_GOOD_FRAME && !serial->is_spoilt;
            serial->check = serial->in_length = serial->is_escaped = serial->is_spoilt = 0;
            length -= 1 + TP_FRAME_CHECK_BYTES;
            if (!is_good || length < 0) continue;
            serial->heard_at = (uint16_t)tp_since(serial, 0);
            return length;
        } else if (byte == TP_FRAME_ESCAPE) {
            serial->is_escaped = TP_FRAME_FLIP;
        } else if (length > (is_sending ? 0 : TP_SERIAL_IN_BYTES) + TP_FRAME_CHECK_BYTES) {
            serial->is_spoilt = 1;
        } else {
            byte ^= serial->is_escaped;
            serial->is_escaped = 0;
            serial->check = tp_check_byte(serial->check, (unsigned)byte);
            serial->in_length++;
            if (!length)
                serial->control = (uint8_t)byte;
            else if (!is_sending && length <= TP_SERIAL_IN_BYTES)
                serial->in[length - 1] = (uint8_t)byte;
        }
    }
    return -1;
}

/* Sends what `out` holds until it is confirmed, and first opens the line if it is closed. */
static void tp_flush_line(tp_serial *serial) {
    int tries = TP_SERIAL_TRIES;
    while (serial->state != TP_LINE_LOST) {
        int is_open = serial->state == TP_LINE_OPEN;
        unsigned control = is_open ? serial->sent : TP_FRAME_OPEN + TP_FRAMING_VERSION;
        unsigned sent_at, answer = 0;
        tp_write_frame(serial, control, is_open ? serial->out_length : 0);
        sent_at = tp_since(serial, 0);
        while (!answer && tp_since(serial, sent_at) < TP_SERIAL_WAIT)
            if (!tp_read_frame(serial, 1) &&
                (serial->control == control + TP_FRAME_ANSWER || (is_open && serial->control == TP_FRAME_CLOSED)))
                answer = serial->control;

        if (!answer || answer == TP_FRAME_CLOSED) {
            /* A server that has started anew can take a message from its beginning. */
            if (answer) serial->state = serial->is_first ? TP_LINE_CLOSED : TP_LINE_LOST;
            if (!--tries) serial->state = TP_LINE_LOST;
        } else if (is_open) {
            serial->sent = (serial->sent + 1) & TP_FRAME_NUMBERS;
            break;
        } else {
            serial->sent = serial->received = 0;
            serial->state = TP_LINE_OPEN;
        }
    }
    serial->out_length = serial->is_first = 0;
    /* The start of a frame that is still arriving was not kept. */
    serial->is_spoilt |= serial->in_length > 1;
}

void tp_serial_begin(void *context, const char *host) {
    tp_serial *serial = (tp_serial *)context;
    (void)host;
    if (serial->state == TP_LINE_LOST) serial->state = TP_LINE_CLOSED;
    serial->is_first = 1;
}

void tp_serial_send(void *context, const uint8_t *bytes, uint32_t length) {
    tp_serial *serial = (tp_serial *)context;
    while (length--) {
        if (serial->out_length == TP_SERIAL_OUT_BYTES) tp_flush_line(serial);
        serial->out[serial->out_length++] = *bytes++;
    }
}

void tp_serial_end(void *context) { tp_flush_line((tp_serial *)context); }

void tp_serial_abandon(void *context) { ((tp_serial *)context)->state = TP_LINE_CLOSED; }

void tp_serial_poll(tp_serial *serial, tp_machine *machine) {
    int length = tp_read_frame(serial, 0);
    if (serial->state == TP_LINE_OPEN) {
        unsigned control = serial->control;
        if (length < 0) {
            if (tp_since(serial, serial->heard_at) > TP_SERIAL_SILENCE) tp_flush_line(serial);
        } else if (control == TP_FRAME_CLOSED) {
            serial->state = TP_LINE_LOST;
        } else if (control <= TP_FRAME_NUMBERS) {
            /* A repeat is confirmed again, since the first answer may have been lost. */
            tp_write_frame(serial, control + TP_FRAME_ANSWER, 0);
            if (control == serial->received) {
                serial->received = (control + 1) & TP_FRAME_NUMBERS;
                tp_receive(machine, serial->in, (uint32_t)length);
            }
        }
    }
    if (serial->state == TP_LINE_LOST) {
        serial->state = TP_LINE_CLOSED;
        tp_link_lost(machine);
    }
}
