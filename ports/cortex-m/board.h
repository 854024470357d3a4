/* What main.c needs of a board. lm3s6965evb.c has it for one. */
#ifndef BOARD_H
#define BOARD_H

#include "tinypane.h"

void board_start(void);
uint32_t board_milliseconds(void);
void board_sleep(void); /* until the next interrupt, which is a millisecond at most */

int board_read(void); /* the next byte from the UART, or -1 */
void board_write(uint8_t byte);

uint32_t board_key(void); /* the key that was just used, or 0 */

/* Shows rows[top] up to rows[bottom - 1], each of 32 pixels. The lowest bit is the pixel at x. */
void board_show_strip(int x, int top, int bottom, const uint32_t *rows);

/* Flash for the object store, which can be read like memory. It is erased to ones, in whole sectors. */
#define BOARD_SECTOR_BYTES 1024
extern uint8_t board_flash[];
void board_erase(uint8_t *start, uint32_t length);
void board_program(uint8_t *start, const void *bytes, uint32_t length);

#endif
