/* libFuzzer target for the CPTP reader, and for the history and dialogs round it.
 *
 * Input: the kind of device, and then pieces. A byte below 0xF0 is a count of bytes from the server,
 * which follow it. Any other is followed by an action. */
#include "device.h"

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    static const tp_buffer no_cache;
    const uint8_t *end = input + size;
    device d;
    if (size < 1) return 0;
    switch_on(&d, input[0], no_cache, input + 1, size - 1);
    tp_open(d.machine, "10.0.0.1", 1);
    for (input++; input < end;) {
        size_t length = *input++, left = (size_t)(end - input);
        if (length < 0xF0) {
            if (length > left) length = left;
            tp_receive(d.machine, input, (uint32_t)length);
            tp_run(d.machine, FUEL);
            input += length;
        } else if (left >= ACTION_BYTES) {
            act(&d, input);
            input += ACTION_BYTES;
        }
    }
    switch_off(&d);
    return 0;
}
