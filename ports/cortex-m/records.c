/* Each record has sectors of its own, and starts with its length. The store's even keys are labels,
 * which fit one sector; its odd keys are objects, which are smaller than the machine's memory. */
#include "records.h"

#include "board.h"

#define FIRST_KEY 2 /* those below belong to modules that this board leaves out */

static uint8_t *record_of(uint32_t key) {
    uint32_t slot = (key - FIRST_KEY) / 2;
    return board_flash + slot * (BOARD_SECTOR_BYTES + TP_DEVICE_MEMORY_BYTES) + key % 2 * BOARD_SECTOR_BYTES;
}

static uint32_t room_of(uint32_t key) { return key % 2 ? TP_DEVICE_MEMORY_BYTES : BOARD_SECTOR_BYTES; }

uint32_t read_record(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity) {
    const uint8_t *record = record_of(key);
    uint32_t length = *(const uint32_t *)record;
    (void)context;
    if (length > room_of(key) - sizeof length) return 0; /* as when it is erased */
    if (length > capacity) length = capacity;
    for (uint32_t index = 0; index < length; index++) bytes[index] = record[sizeof length + index];
    return length;
}

/* The length goes last, so a record that a power cut leaves unfinished is no record. */
void write_record(void *context, uint32_t key, const uint8_t *bytes, uint32_t length) {
    uint8_t *record = record_of(key);
    (void)context;
    board_erase(record, room_of(key));
    if (length > room_of(key) - sizeof length) return;
    board_program(record + sizeof length, bytes, length);
    board_program(record, &length, sizeof length);
}
