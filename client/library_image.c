/* The VisualImage library: lends the decoders of image.h memory, scratch space and the screen. */
#include "draw.h"
#include "library.h"

#if TP_LIBRARY_IMAGE
#include "image.h"

static void tp_fill_image_run(void *context, int32_t x, int32_t y, int32_t width, int32_t height,
                              uint32_t rgb) {
    tp_machine *m = (tp_machine *)context;
    m->graphics.color = rgb;
    tp_fill(m, x, y, x + width, y + height);
}

TP_INTERNAL tp_outcome tp_library_image(tp_machine *m, int code, tp_int *values) {
    uint32_t address = tp_unsigned(m, values[4]);
    tp_color foreground = m->graphics.color;
    tp_image_job job;
    tp_area area;
    int is_drawn;
    if (address >= m->memory_size) return TP_ILLEGAL_MEMORY_ADDRESS;
    tp_find_area(m, &area, values[0], values[1], values[2], values[3]);
    tp_clear(&job, sizeof job);
    job.data = m->memory + address;
    job.size = m->memory_size - address;
    job.scratch = m->setup->scratch.bytes;
    job.scratch_size = m->setup->scratch.size;
    job.x = (int32_t)area.left;
    job.y = (int32_t)area.top;
    /* An image that cannot be seen is decoded all the same: whether it fails must not depend on that. */
    if (tp_clip_area(m, &area)) {
        job.left = (int32_t)area.left;
        job.top = (int32_t)area.top;
        job.right = (int32_t)area.right;
        job.bottom = (int32_t)area.bottom;
    }
    job.fill = tp_fill_image_run;
    job.context = m;
    is_drawn = tp_draw_image(&job, code == TP_PNG      ? TP_IMAGE_PNG
                                   : code == TP_PIXMAP ? TP_IMAGE_XPM
                                                       : TP_IMAGE_XPM_GZIP);
    m->graphics.color = foreground;
    tp_spend(m, job.work);
    return is_drawn ? TP_OK : TP_IMAGE_LOAD_FAILURE;
}

#endif
