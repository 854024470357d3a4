/* The client on a Cortex-M with a one-bit display, three keys and a UART. */
#include "board.h"
#include "records.h"

#define SERVICE 1
#define FUEL 1000
#define COLUMNS (TP_DEVICE_WIDTH / 32)

/* The screen in strips that are one word wide, so that a rectangle is filled 32 pixels at a time. */
static uint32_t columns[COLUMNS][TP_DEVICE_HEIGHT];
static uint8_t first_changed_row, end_of_changed_rows;

static void fill(void *context, const tp_box *box, tp_color color) {
    int is_lit = 299 * (color >> 16) + 587 * (color >> 8 & 255) + 114 * (color & 255) >= 128000;
    int right = box->x + box->width, bottom = box->y + box->height;
    (void)context;
    for (int x = box->x; x < right; x = (x | 31) + 1) {
        uint32_t mask = UINT32_MAX << (x & 31);
        if (right <= (x | 31)) mask &= ~(UINT32_MAX << (right & 31));
        uint32_t ink = is_lit ? mask : 0, *word = columns[x >> 5] + box->y;
        for (int count = box->height; count; count--, word++) *word = (*word & ~mask) | ink;
    }
    if (box->y < first_changed_row) first_changed_row = (uint8_t)box->y;
    if (bottom > end_of_changed_rows) end_of_changed_rows = (uint8_t)bottom;
}

static void refresh(void) {
    if (first_changed_row >= end_of_changed_rows) return;
    for (int column = 0; column < COLUMNS; column++)
        board_show_strip(32 * column, first_changed_row, end_of_changed_rows, columns[column]);
    first_changed_row = TP_DEVICE_HEIGHT;
    end_of_changed_rows = 0;
}

static uint64_t state[(TP_STATE_BYTES + 7) / 8];
static uint8_t memory[TP_DEVICE_MEMORY_BYTES];
static const tp_uart uart = {board_read, board_write, board_milliseconds};
static tp_serial serial;
static const tp_setup setup = {
    .profile = TP_DEVICE_PROFILE,
    .memory = {memory, sizeof memory},
    .display = {.fill = fill},
    .link = TP_SERIAL_LINK(&serial),
    .storage = {.read = read_record, .write = write_record, .capacity = STORE_BYTES},
};

int main(void) {
    board_start();
    serial.uart = &uart;
    tp_machine *machine = tp_init(state, sizeof state, &setup);
    tp_open(machine, "", SERVICE);

    for (uint32_t then = board_milliseconds();;) {
        uint32_t now = board_milliseconds(), key = board_key();
        if (key) {
            tp_key(machine, key, 1);
            tp_key(machine, key, 0);
        }
        tp_serial_poll(&serial, machine);
        tp_advance(machine, now - then);
        then = now;
        tp_status status = tp_run(machine, FUEL);
        if (status != TP_BUSY) refresh();
        if (status != TP_BUSY && status != TP_FETCHING) board_sleep();
    }
}
