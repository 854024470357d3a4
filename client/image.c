/* Draws pixels as they are decoded, into every visible tile, so that no image is ever held in memory. */
#include "image_decoder.h"

#if TP_LIBRARY_IMAGE

#define TP_SCRATCH_ALIGNMENT 8

void *tp_canvas_take(tp_canvas *canvas, size_t size) {
    size_t padding = (0 - (uintptr_t)canvas->spare) % TP_SCRATCH_ALIGNMENT;
    uint8_t *taken;
    if (canvas->spare_size < padding || canvas->spare_size - padding < size) return 0;
    taken = canvas->spare + padding;
    canvas->spare = taken + size;
    canvas->spare_size -= padding + size;
    return taken;
}

int tp_canvas_begin(tp_canvas *canvas, uint32_t width, uint32_t height) {
    if (width - 1 >= TP_IMAGE_MAX_SIDE || height - 1 >= TP_IMAGE_MAX_SIDE) return 0;
    canvas->width = (int32_t)width;
    canvas->height = (int32_t)height;
    return width * height <= TP_IMAGE_MAX_PIXELS;
}

/* Along one axis, where a piece of the image shows in the area. Places count from the area's edge. */
typedef struct {
    int32_t first, length, step, end;
} tp_repeats;

static tp_repeats find_repeats(int32_t corner, int32_t edge, int32_t end, int32_t period, int32_t start,
                               int32_t length) {
    tp_repeats repeats;
    repeats.end = end - edge;
    if (length == period) { /* the repeats touch, so one fill does for all */
        repeats.first = 0;
        repeats.length = repeats.step = repeats.end;
        return repeats;
    }
    repeats.first = (corner % period - edge % period + 2 * period + start + length - 1) % period - (length - 1);
    repeats.length = length;
    repeats.step = period;
    return repeats;
}

static void draw_run(tp_canvas *canvas) {
    tp_image_job *job = canvas->job;
    tp_repeats across, down;
    int32_t x, y;
    if (!canvas->run_length || canvas->run_colour == TP_TRANSPARENT) return;
    if (job->right <= job->left || job->bottom <= job->top) return;
    down = find_repeats(job->y, job->top, job->bottom, canvas->height, canvas->run_y, 1);
    if (down.first >= down.end) return;
    across = find_repeats(job->x, job->left, job->right, canvas->width, canvas->run_x, canvas->run_length);
    for (x = across.first; x < across.end; x += across.step) {
        int32_t left = x < 0 ? 0 : x;
        int32_t right = x + across.length < across.end ? x + across.length : across.end;
        for (y = down.first; y < down.end; y += down.step) {
            job->fill(job->context, job->left + left, job->top + y, right - left, down.length, canvas->run_colour);
            job->work += (uint32_t)(right - left) * (uint32_t)down.length;
        }
    }
}

void tp_canvas_put(tp_canvas *canvas, int32_t x, int32_t y, uint32_t colour) {
    canvas->job->work++;
    if (colour != canvas->run_colour || y != canvas->run_y || x != canvas->run_x + canvas->run_length) {
        draw_run(canvas);
        canvas->run_x = x;
        canvas->run_y = y;
        canvas->run_length = 0;
        canvas->run_colour = colour;
    }
    canvas->run_length++;
}

int tp_draw_image(tp_image_job *job, tp_image_format format) {
    tp_canvas canvas;
    int is_sound;
    canvas.job = job;
    canvas.spare = (uint8_t *)job->scratch;
    canvas.spare_size = job->scratch ? job->scratch_size : 0;
    canvas.run_x = canvas.run_y = canvas.run_length = 0;
    canvas.run_colour = TP_TRANSPARENT;
    job->work = 0;
    is_sound = format == TP_IMAGE_PNG ? tp_decode_png(&canvas) : tp_decode_xpm(&canvas, format == TP_IMAGE_XPM_GZIP);
    if (is_sound) draw_run(&canvas);
    return is_sound;
}

#endif
