/* libFuzzer target for the loader and the interpreters, which must also agree with each other.
 *
 * Input: the kind of device, a count of actions, the actions, and a packet. If the kind's top bit is
 * set, the packet is bare code that is given a header here. */
#include "device.h"

static size_t add_header(uint8_t *packet, uint8_t mode, size_t code_length) {
    size_t stack = (code_length + 3) & ~(size_t)3;
    uint8_t header[] = {'c',        'v',   'm', 'p', 0x10 | mode,      0,          0, 0, 0,
                        stack >> 8, stack, 0,   0,   code_length >> 8, code_length};
    memcpy(packet, header, sizeof header);
    return sizeof header;
}

static void check_alike(const device *compact, const device *fast) {
    tp_view first, second;
    memset(&first, 0, sizeof first);
    memset(&second, 0, sizeof second);
    tp_inspect(compact->machine, &first);
    tp_inspect(fast->machine, &second);
    CHECK(tp_last_error(compact->machine) == tp_last_error(fast->machine));
    CHECK(first.state == second.state && first.ip == second.ip && compact->sent == fast->sent);
    CHECK(!memcmp(compact->setup.memory.bytes, fast->setup.memory.bytes, fast->setup.memory.size));
    CHECK(!memcmp(compact->screen->pixels, fast->screen->pixels, 4 * WIDTH * HEIGHT));
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    static tp_buffer cache, no_cache;
    device devices[2], *d;
    size_t start, length = 0, action;
    uint8_t *packet;
    if (size < 2 || size < (start = 2 + ACTION_BYTES * (size_t)(input[1] & 31))) return 0;
    if (!cache.size) cache = allocate((uint32_t)tp_cache_size());

    packet = malloc(size - start + 15 * (input[0] >> 7));
    if (input[0] >> 7) length = add_header(packet, input[0] & 3, size - start);
    memcpy(packet + length, input + start, size - start);
    length += size - start;
    for (d = devices; d < devices + 2; d++) {
        switch_on(d, input[0], d == devices ? no_cache : cache, packet, length);
        tp_load(d->machine, packet, (uint32_t)length);
        tp_run(d->machine, FUEL);
        for (action = 2; action < start; action += ACTION_BYTES) act(d, input + action);
    }
    check_alike(&devices[0], &devices[1]);
    for (d = devices; d < devices + 2; d++) switch_off(d);
    free(packet);
    return 0;
}
