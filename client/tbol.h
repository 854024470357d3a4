/* The TBOL run time: strings, decimals and variables, as one CVM library function. */

#ifndef TINYPANE_TBOL_H
#define TINYPANE_TBOL_H

#include <stdint.h>

#include "machine.h"

/* Carries out the statement at one address of the machine's memory, on the variables in the
 * workspace at another, and gives its answer. Any bytes at all are safe. `work` is set to the
 * cost, counted roughly in instructions. */
TP_INTERNAL int32_t tbol_execute(uint8_t *memory, uint32_t size, uint32_t workspace, uint32_t statement,
                                 uint32_t *work);

#endif
