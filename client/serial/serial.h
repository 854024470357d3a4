/* A tp_link over a serial line, in frames with a checksum. docs/firmware.md gives the format.
 *
 * Make the setup's link with TP_SERIAL_LINK, and call tp_serial_poll in the main loop. Unlike the rest
 * of the client, sending waits: for each frame until the server confirms it, and with no server
 * TP_SERIAL_TRIES times TP_SERIAL_WAIT in all.
 */
#ifndef TP_SERIAL_H
#define TP_SERIAL_H

#include "tinypane.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifndef TP_SERIAL_WAIT /* milliseconds; two frames pass in 120 at 9,600 bit/s */
#define TP_SERIAL_WAIT 200
#endif
#ifndef TP_SERIAL_TRIES
#define TP_SERIAL_TRIES 8
#endif
#define TP_SERIAL_SILENCE 3000 /* milliseconds before asking whether the server is still there */
#define TP_SERIAL_IN_BYTES 48  /* a frame of this payload fits the 64-byte buffer of an Arduino */
#define TP_SERIAL_OUT_BYTES 20

/* What the host provides. It can be constant. */
typedef struct tp_uart {
    int (*read)(void); /* the next byte, or -1 if none has come; bytes may be lost */
    void (*write)(uint8_t byte);
    uint32_t (*milliseconds)(void);
} tp_uart;

/* Set `uart` and leave the rest zero. */
typedef struct tp_serial {
    const tp_uart *uart;
    uint32_t check;    /* of the frame that is arriving */
    uint16_t heard_at; /* when the last good frame came */
    uint8_t state;
    uint8_t sent, received; /* the numbers of the next frames */
    uint8_t is_escaped, is_spoilt, is_first;
    uint8_t control, in_length, out_length;
    uint8_t out[TP_SERIAL_OUT_BYTES];
    uint8_t in[TP_SERIAL_IN_BYTES];
} tp_serial;

#define TP_SERIAL_LINK(serial) \
    { serial, tp_serial_begin, tp_serial_send, tp_serial_end, tp_serial_abandon, NULL }

/* Hands the machine what has come, and tells it when the server is gone. */
TP_API void tp_serial_poll(tp_serial *serial, tp_machine *machine);

TP_API void tp_serial_begin(void *serial, const char *host);
TP_API void tp_serial_send(void *serial, const uint8_t *bytes, uint32_t length);
TP_API void tp_serial_end(void *serial);
TP_API void tp_serial_abandon(void *serial);

#ifdef __cplusplus
}
#endif

#endif
