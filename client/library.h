/* The library functions. To add one, write it in its library's file and list it in library.c. */
#ifndef TP_LIBRARY_H
#define TP_LIBRARY_H

#include "machine.h"

enum tp_function_code {
    TP_GET_DATE = 1,
    TP_SET_DATE,
    TP_GET_TIME,
    TP_SET_TIME,
    TP_LINE,
    TP_PRINT_INT,
    TP_PRINT_INT_BG,
    TP_PRINT_KEY_NAME,
    TP_RECT_ROUND,
    TP_RECT_ROUND_FILL,
    TP_TRIANGLE,
    TP_TRIANGLE_FILL,
    TP_PIXMAP,
    TP_PIXMAP_GZ,
    TP_PNG,
    TP_TBOL_STATEMENT = 128
};

/* `values` holds the operands, first pushed first, and takes the results in the same way. */
typedef tp_outcome tp_library_function(tp_machine *m, int code, tp_int *values);

#if TP_LIBRARY_CORE
TP_INTERNAL tp_library_function tp_library_date, tp_library_time;
#endif
#if TP_LIBRARY_VISUAL
TP_INTERNAL tp_library_function tp_library_line, tp_library_print, tp_library_round_rect, tp_library_triangle;
#endif
#if TP_LIBRARY_IMAGE
TP_INTERNAL tp_library_function tp_library_image;
#endif
#if TP_LIBRARY_TBOL
TP_INTERNAL tp_library_function tp_library_tbol;
#endif

#endif
