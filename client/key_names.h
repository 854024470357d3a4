/* The X11 names of keys. building/keys.py writes their table, key_table.h. */
#ifndef TP_KEY_NAMES_H
#define TP_KEY_NAMES_H

#include "tinypane.h"

#ifndef TP_INTERNAL
#define TP_INTERNAL
#endif

/* A key's name as XKeysymToString gives it, or null. A character key that has no name of its own
 * is spelt into `spare`, as "U20AC". */
TP_INTERNAL const char *tp_key_name(uint32_t code, char spare[10]);

#endif
