/* The LM3S6965 evaluation board as QEMU has it: an SSD0323 OLED on the SSI, five keys, and UART 0. */
#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define CLOCK_HERTZ 12500000
#define BAUD 115200
#define KEY_SCAN_MILLISECONDS 10 /* longer than a contact bounces */

enum { CLOCK_GATES_1 = 0x400FE104, UART_AND_SSI = 0x11, CLOCK_GATES_2 = 0x400FE108, PORTS_A_TO_F = 0x3F };

#define TICK_CONTROL 0xE000E010
#define TICK_RELOAD 0xE000E014
enum { TICK_FROM_CORE_WITH_INTERRUPT = 7 };

enum { PORT_A = 0x40004000, PORT_C = 0x40006000, PORT_D = 0x40007000 };
enum { PORT_E = 0x40024000, PORT_F = 0x40025000 };
enum { IS_OUTPUT = 0x400, ON_RISING_EDGE = 0x40C, EDGES_SEEN = 0x414, FORGET_EDGES = 0x41C };
enum { IS_PERIPHERAL = 0x420, PULL_UP = 0x510, IS_DIGITAL = 0x51C };
#define PINS(port, mask) REGISTER((port) + 4 * (mask)) /* the address says which pins are meant */
enum { UART_AND_SSI_PINS = 0x2F /* of A */, IS_DATA_PIN = 0x80 /* of C */, SELECT_PIN = 0x01 /* of D */ };

enum { UART_DATA = 0x4000C000, UART_FLAGS = 0x4000C018, UART_DIVISOR = 0x4000C024 };
enum { UART_FRACTION = 0x4000C028, UART_FORMAT = 0x4000C02C, UART_CONTROL = 0x4000C030 };
enum { NOTHING_TO_READ = 0x10, NO_ROOM = 0x20, EIGHT_BITS_WITH_FIFO = 0x70, SEND_AND_RECEIVE = 0x301 };

enum { SSI_FORMAT = 0x40008000, SSI_CONTROL = 0x40008004, SSI_DATA = 0x40008008, SSI_STATUS = 0x4000800C };
enum { SSI_PRESCALE = 0x40008010, SPI_MODE_3_OF_8_BITS = 0xC7, SSI_ON = 2, HAS_RECEIVED = 4 };

enum { SET_COLUMNS = 0x15, SET_ROWS = 0x75, SET_MAPPING = 0xA0, HIGH_NIBBLE_FIRST = 0x52, DISPLAY_ON = 0xAF };

static const struct key {
    uint32_t port, pin, symbol;
} keys[] = {
    {PORT_E, 1, TP_KEY_BACK_TAB}, /* up */
    {PORT_E, 2, TP_KEY_TAB},      /* down */
    {PORT_E, 4, TP_KEY_BACK_TAB}, /* left */
    {PORT_E, 8, TP_KEY_TAB},      /* right */
    {PORT_F, 2, TP_KEY_ENTER},    /* select */
};
#define END_OF_KEYS (keys + sizeof keys / sizeof keys[0])

static volatile uint32_t milliseconds;

void board_tick(void) { milliseconds++; }
uint32_t board_milliseconds(void) { return milliseconds; }
void board_sleep(void) { __asm__ volatile("wfi"); }

int board_read(void) { return REGISTER(UART_FLAGS) & NOTHING_TO_READ ? -1 : (uint8_t)REGISTER(UART_DATA); }

void board_write(uint8_t byte) {
    while (REGISTER(UART_FLAGS) & NO_ROOM) {}
    REGISTER(UART_DATA) = byte;
}

/* A key acts when it is let go, since in QEMU each reads as pressed until then. The port remembers the
 * edge, so none is missed while the client draws. */
uint32_t board_key(void) {
    static uint32_t scanned_at;
    if (milliseconds - scanned_at < KEY_SCAN_MILLISECONDS) return 0;
    scanned_at = milliseconds;
    for (const struct key *key = keys; key < END_OF_KEYS; key++) {
        if (!(REGISTER(key->port + EDGES_SEEN) & key->pin)) continue;
        REGISTER(key->port + FORGET_EDGES) = key->pin;
        if (PINS(key->port, key->pin)) return key->symbol;
    }
    return 0;
}

static void send_to_display(uint32_t byte) {
    REGISTER(SSI_DATA) = byte;
    while (!(REGISTER(SSI_STATUS) & HAS_RECEIVED)) {}
    (void)REGISTER(SSI_DATA);
}

static void send_commands(const uint8_t *bytes, size_t length) {
    PINS(PORT_C, IS_DATA_PIN) = 0;
    while (length--) send_to_display(*bytes++);
    PINS(PORT_C, IS_DATA_PIN) = IS_DATA_PIN;
}

/* The display has sixteen greys, so a byte is two pixels. */
void board_show_strip(int x, int top, int bottom, const uint32_t *rows) {
    static const uint8_t pairs[] = {0x00, 0xF0, 0x0F, 0xFF};
    const uint8_t window[] = {SET_COLUMNS, x / 2, x / 2 + 15, SET_ROWS, top, bottom - 1};
    send_commands(window, sizeof window);
    for (int y = top; y < bottom; y++)
        for (int bit = 0; bit < 32; bit += 2) send_to_display(pairs[rows[y] >> bit & 3]);
}

static void start_output(uint32_t port, uint32_t pin) {
    REGISTER(port + IS_OUTPUT) |= pin;
    REGISTER(port + IS_DIGITAL) |= pin;
    PINS(port, pin) = pin;
}

void board_start(void) {
    static const uint8_t display_start[] = {SET_MAPPING, HIGH_NIBBLE_FIRST, DISPLAY_ON};
    REGISTER(CLOCK_GATES_1) |= UART_AND_SSI;
    REGISTER(CLOCK_GATES_2) |= PORTS_A_TO_F;
    REGISTER(TICK_RELOAD) = CLOCK_HERTZ / 1000 - 1;
    REGISTER(TICK_CONTROL) = TICK_FROM_CORE_WITH_INTERRUPT;

    REGISTER(PORT_A + IS_PERIPHERAL) = UART_AND_SSI_PINS;
    REGISTER(PORT_A + IS_DIGITAL) = UART_AND_SSI_PINS;
    REGISTER(UART_DIVISOR) = CLOCK_HERTZ / 16 / BAUD;
    REGISTER(UART_FRACTION) = CLOCK_HERTZ * 4 / BAUD % 64;
    REGISTER(UART_FORMAT) = EIGHT_BITS_WITH_FIFO;
    REGISTER(UART_CONTROL) = SEND_AND_RECEIVE;

    for (const struct key *key = keys; key < END_OF_KEYS; key++) {
        REGISTER(key->port + IS_DIGITAL) |= key->pin;
        REGISTER(key->port + ON_RISING_EDGE) |= key->pin;
        REGISTER(key->port + PULL_UP) |= key->pin;
        REGISTER(key->port + FORGET_EDGES) = key->pin;
    }

    REGISTER(SSI_PRESCALE) = 4;
    REGISTER(SSI_FORMAT) = SPI_MODE_3_OF_8_BITS;
    REGISTER(SSI_CONTROL) = SSI_ON;
    start_output(PORT_D, SELECT_PIN); /* low would select the SD card */
    start_output(PORT_C, IS_DATA_PIN);
    send_commands(display_start, sizeof display_start);
}

/* QEMU does not model this chip's flash controller, so RAM that a reset leaves alone plays the flash. */
void board_erase(uint8_t *start, uint32_t length) {
    while (length--) start[length] = 0xFF;
}

void board_program(uint8_t *start, const void *bytes, uint32_t length) {
    while (length--) start[length] &= ((const uint8_t *)bytes)[length];
}
