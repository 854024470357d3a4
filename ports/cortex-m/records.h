/* A tp_storage in the board's flash. */
#ifndef RECORDS_H
#define RECORDS_H

#include "tinypane.h"

#define STORE_BYTES (TP_STORE_SLOTS * TP_DEVICE_MEMORY_BYTES)

uint32_t read_record(void *context, uint32_t key, uint8_t *bytes, uint32_t capacity);
void write_record(void *context, uint32_t key, const uint8_t *bytes, uint32_t length);

#endif
