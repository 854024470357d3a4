/* libFuzzer target for the image decoders. The first byte picks the format, the scratch size and the area. */
#include <stdlib.h>
#include <string.h>

#include "image_decoder.h"

static void check_fill(void *context, int32_t x, int32_t y, int32_t width, int32_t height, uint32_t rgb) {
    const tp_image_job *job = context;
    if (width < 1 || height < 1 || rgb > 0xFFFFFF) abort();
    if (x < job->left || y < job->top || x + width > job->right || y + height > job->bottom) abort();
}

/* Without this, almost every mutation of a PNG would stop at a checksum. */
static void repair_chunks(uint8_t *png, size_t size) {
    size_t start, length, at;
    for (start = 8; start + 12 <= size; start += 12 + length) {
        uint32_t crc = 0;
        for (length = at = 0; at < 4; at++) length = length << 8 | png[start + at];
        if (length > size - start - 12) return;
        for (at = 4; at < 8 + length; at++) crc = tp_crc32(crc, png[start + at]);
        for (at = 0; at < 4; at++) png[start + 8 + length + at] = (uint8_t)(crc >> (24 - 8 * at));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    static const size_t scratch_sizes[] = {TP_IMAGE_SCRATCH_BYTES, 4096, 1700, 40};
    static const int32_t corners[] = {0, -7, INT32_MIN, INT32_MAX};
    tp_image_job job = {0};
    uint8_t *image, *scratch;
    unsigned format;
    if (size < 2) return 0;
    format = input[0] & 3; /* 3 is a PNG as it is, unrepaired */
    job.size = size - 1;
    job.data = image = memcpy(malloc(job.size), input + 1, job.size);
    if (format == TP_IMAGE_PNG) repair_chunks(image, job.size);
    job.scratch_size = scratch_sizes[input[0] >> 2 & 3];
    scratch = malloc(job.scratch_size + 1);
    job.scratch = scratch + 1; /* unaligned */
    job.x = job.y = corners[input[0] >> 4 & 3];
    job.left = job.top = 3;
    job.right = job.bottom = input[0] >> 6 ? 2 * (input[0] >> 6) : 40;
    job.fill = check_fill;
    job.context = &job;
    tp_draw_image(&job, format == 3 ? TP_IMAGE_PNG : (tp_image_format)format);
    free(scratch);
    free(image);
    return 0;
}
