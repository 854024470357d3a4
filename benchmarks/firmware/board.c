/* A board for ports/cortex-m/main.c that plays a script. It has no line: the page is in flash. */
#include "script.h" /* `reply` and `keys` */

#include "board.h"

static int has_step; /* the client has something new to do */

/* The client's entries are wrapped, to leave out the serial line. */
void __wrap_tp_serial_end(void *serial) { (void)serial; }
void __wrap_tp_serial_send(void *serial, const uint8_t *bytes, uint32_t length) {
    (void)serial, (void)bytes, (void)length;
}
void __wrap_tp_serial_poll(tp_serial *serial, tp_machine *machine) {
    static int has_replied;
    (void)serial;
    if (!has_replied++) tp_receive(machine, reply, sizeof reply);
}

/* Its storage keeps nothing. */
uint32_t read_record(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity) {
    (void)context, (void)key, (void)bytes, (void)capacity;
    return 0;
}
void write_record(void *context, uint32_t key, const uint8_t *bytes, uint32_t length) {
    (void)context, (void)key, (void)bytes, (void)length;
}

uint32_t board_key(void) {
    static unsigned next;
    if (!has_step) return 0;
    has_step = 0;
    if (next == sizeof keys / sizeof keys[0]) *(volatile uint32_t *)0xE000ED0C = 0x05FA0004; /* resets */
    return keys[next++];
}

/* The trace is cut at each call of this. */
void board_sleep(void) { has_step = 1; }

void board_start(void) {}
void board_tick(void) {}
uint32_t board_milliseconds(void) { return 0; }
int board_read(void) { return -1; }
void board_write(uint8_t byte) { (void)byte; }
void board_show_strip(int x, int top, int bottom, const uint32_t *rows) {
    (void)x, (void)top, (void)bottom, (void)rows;
}
