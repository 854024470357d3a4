/* The fast interpreter's handlers for the 32-bit modes. */
#include "machine.h"

#if TP_FAST && TP_WIDE
#define WORD 4
#define NODES tp_nodes32
#include "fast_handlers.h"
#endif
