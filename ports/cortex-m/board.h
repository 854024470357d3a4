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

/* Sends the display a row, in which the lowest bit of the first byte is the leftmost pixel. */
void board_show_row(int y, const uint8_t *bits);

/* Flash for the object store, which can be read like memory. It is erased to ones, in whole sectors. */
#define BOARD_SECTOR_BYTES 1024
extern uint8_t board_flash[];
void board_erase(uint8_t *start, uint32_t length);
void board_program(uint8_t *start, const void *bytes, uint32_t length);

#endif
