/* The TBOL library: one function, which carries out a statement. See tbol.h. */
#include "library.h"

#if TP_LIBRARY_TBOL
#include "tbol.h"

#define TP_TBOL_CALL_FUEL 20

TP_INTERNAL tp_outcome tp_library_tbol(tp_machine *m, int code, tp_int *values) {
    tbol_effects effects;
    uint32_t workspace = tp_unsigned(m, values[0]);
    int32_t answer = tbol_execute(m->memory, m->memory_size, workspace, tp_unsigned(m, values[1]), &effects);
    (void)code;
    if (effects.workspace_size) tp_memory_changed(m, workspace, effects.workspace_size);
    if (effects.field_size) tp_memory_changed(m, effects.field, effects.field_size);
    values[0] = tp_wrap(m, (uint32_t)answer);
    tp_spend(m, effects.work + TP_TBOL_CALL_FUEL);
    return TP_OK;
}

#endif
