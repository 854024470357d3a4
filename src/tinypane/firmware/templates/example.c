/* A whole port, for a device on a serial line. Write the five board_ functions, compile this with
 * tinypane.c, and run: tinypane serve app.py --serial PORT */
#include "tinypane.h"

#define SERVICE 1 /* the first app that the server was given */
#define FUEL 1000 /* about how many instructions run between two looks at the keys and the line */

/* Paints a rectangle, which is inside the screen, in a colour 0xRRGGBB. */
void board_fill(void *context, const tp_box *box, tp_color color);
/* The key that was just pressed, such as TP_KEY_TAB, TP_KEY_BACK_TAB or TP_KEY_ENTER; or 0. */
uint32_t board_key(void);
/* The next byte from the UART, or -1 if none has come. */
int board_read(void);
void board_write(uint8_t byte);
uint32_t board_milliseconds(void);

static uint64_t state[(TP_STATE_BYTES + 7) / 8];
static uint8_t memory[TP_DEVICE_MEMORY_BYTES];
static const tp_uart uart = {board_read, board_write, board_milliseconds};
static tp_serial serial;
static tp_setup setup;

static void describe_device(void) {
    static const tp_profile profile = TP_DEVICE_PROFILE;
    static const tp_link link = TP_SERIAL_LINK(&serial);
    serial.uart = &uart;
    setup.profile = profile;
    setup.link = link;
    setup.display.fill = board_fill;
    setup.memory.bytes = memory;
    setup.memory.size = sizeof memory;
    /* With setup.storage as well, the device keeps its start page and fetches less. */
#if TP_DEVICE_HEAP_BYTES
    static uint8_t heap[TP_DEVICE_HEAP_BYTES];
    setup.heap.bytes = heap;
    setup.heap.size = sizeof heap;
#endif
#if TP_DEVICE_SCRATCH_BYTES
    static uint64_t scratch[TP_DEVICE_SCRATCH_BYTES / 8];
    setup.scratch.bytes = (uint8_t *)scratch;
    setup.scratch.size = sizeof scratch;
#endif
}

int main(void) {
    describe_device();
    tp_machine *machine = tp_init(state, sizeof state, &setup);
    tp_open(machine, "", SERVICE);

    for (uint32_t then = board_milliseconds();;) {
        uint32_t now = board_milliseconds(), key = board_key();
        if (key) {
            tp_key(machine, key, 1);
            tp_key(machine, key, 0);
        }
        /* For a touch screen: tp_button(machine, x, y, TP_LEFT, is_pressed). */
        tp_serial_poll(&serial, machine);
        tp_advance(machine, now - then);
        then = now;
        if (tp_run(machine, FUEL) != TP_BUSY) {
            /* Drawing is done. A display with a buffer of its own is refreshed here. */
        }
    }
}
