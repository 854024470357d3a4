/* The fast interpreter's handlers for the 16-bit modes. */
#include "machine.h"

#if TP_FAST
#define WORD 2
#define NODES tp_nodes16
#include "fast_handlers.h"
#endif
