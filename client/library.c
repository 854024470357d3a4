/* The `lib` instruction: finds the function, and checks the register stack for it. */
#include "library.h"

#if TP_LIBRARIES

typedef struct tp_function_entry {
    uint8_t code, library;
    uint8_t operands, results;
    uint8_t is_final; /* static popping: the operands must be all that the register stack holds */
    tp_library_function *run;
} tp_function_entry;

static const tp_function_entry tp_functions[] = {
#if TP_LIBRARY_CORE
    {TP_GET_DATE, TP_CORE_MISC, 0, 3, 0, tp_library_date},
    {TP_SET_DATE, TP_CORE_MISC, 3, 0, 0, tp_library_date},
    {TP_GET_TIME, TP_CORE_MISC, 0, 3, 0, tp_library_time},
    {TP_SET_TIME, TP_CORE_MISC, 3, 0, 0, tp_library_time},
#endif
#if TP_LIBRARY_VISUAL
    {TP_LINE, TP_VISUAL_MISC, 4, 0, 1, tp_library_line},
    {TP_PRINT_INT, TP_VISUAL_MISC, 3, 0, 1, tp_library_print},
    {TP_PRINT_INT_BG, TP_VISUAL_MISC, 3, 0, 1, tp_library_print},
    {TP_PRINT_KEY_NAME, TP_VISUAL_MISC, 3, 0, 1, tp_library_print},
    {TP_RECT_ROUND, TP_VISUAL_MISC, 6, 0, 1, tp_library_round_rect},
    {TP_RECT_ROUND_FILL, TP_VISUAL_MISC, 6, 0, 1, tp_library_round_rect},
    {TP_TRIANGLE, TP_VISUAL_MISC, 6, 0, 1, tp_library_triangle},
    {TP_TRIANGLE_FILL, TP_VISUAL_MISC, 6, 0, 1, tp_library_triangle},
#endif
#if TP_LIBRARY_IMAGE
    {TP_PIXMAP, TP_VISUAL_IMAGE, 5, 0, 1, tp_library_image},
    {TP_PIXMAP_GZ, TP_VISUAL_IMAGE, 5, 0, 1, tp_library_image},
    {TP_PNG, TP_VISUAL_IMAGE, 5, 0, 1, tp_library_image},
#endif
#if TP_LIBRARY_TBOL
    {TP_TBOL_STATEMENT, TP_TBOL, 2, 1, 0, tp_library_tbol},
#endif
    {0, 0, 0, 0, 0, NULL}};

TP_INTERNAL tp_outcome tp_call_library(tp_machine *m, tp_int code) {
    const tp_function_entry *function = tp_functions;
    int kept;
    while (function->code && function->code != code) function++;
    if (!(function->library & TP_ALLOWED_LIBRARIES(m))) return TP_UNKNOWN_LIBRARY_FUNCTION;
    kept = m->cpu.register_count - function->operands;
    if (kept < 0) return TP_REGISTER_STACK_UNDERFLOW;
    if (kept && function->is_final) return TP_REGISTER_STACK_STATIC_OVERFLOW;
    if (kept + function->results > m->register_limit) return TP_REGISTER_STACK_OVERFLOW;
    m->cpu.register_count = (uint8_t)(kept + function->results);
    return function->run(m, function->code, &m->cpu.registers[kept + 1]);
}

#endif
