/* The client on a Cortex-M with a one-bit display, three keys and a UART. */
#include "board.h"
#include "records.h"

#define SERVICE 1
#define FUEL 1000
#define ROW_BYTES ((TP_DEVICE_WIDTH + 7) / 8)

static uint8_t rows[TP_DEVICE_HEIGHT][ROW_BYTES];
static int first_changed_row, end_of_changed_rows;

static void fill(void *context, const tp_box *box, tp_color color) {
    int is_lit = 299 * (color >> 16) + 587 * (color >> 8 & 255) + 114 * (color & 255) >= 128000;
    int right = box->x + box->width, bottom = box->y + box->height;
    (void)context;
    for (int x = box->x; x < right; x = (x | 7) + 1) {
        unsigned mask = 0xFFu << (x & 7);
        if (right <= (x | 7)) mask &= ~(0xFFu << (right & 7));
        for (int y = box->y; y < bottom; y++)
            rows[y][x >> 3] = (uint8_t)(is_lit ? rows[y][x >> 3] | mask : rows[y][x >> 3] & ~mask);
    }
    if (box->y < first_changed_row) first_changed_row = box->y;
    if (bottom > end_of_changed_rows) end_of_changed_rows = bottom;
}

static void refresh(void) {
    for (int y = first_changed_row; y < end_of_changed_rows; y++) board_show_row(y, rows[y]);
    first_changed_row = TP_DEVICE_HEIGHT;
    end_of_changed_rows = 0;
}

static uint64_t state[TP_STATE_BYTES / 8 + 1];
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
