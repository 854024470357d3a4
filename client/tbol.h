/* The TBOL run time: strings, decimals and variables, as one CVM library function. */

#ifndef TINYPANE_TBOL_H
#define TINYPANE_TBOL_H

#include <stdint.h>

#include "machine.h"

typedef struct {
    uint32_t work;              /* the cost, counted roughly in instructions */
    uint32_t workspace_size;    /* it has written only in so much of the workspace, */
    uint32_t field, field_size; /* and here */
} tbol_effects;

/* Carries out the statement at one address of the machine's memory, on the variables in the
 * workspace at another, and gives its answer. Any bytes at all are safe. */
TP_INTERNAL int32_t tbol_execute(uint8_t *memory, uint32_t size, uint32_t workspace, uint32_t statement,
                                 tbol_effects *effects);

#endif
