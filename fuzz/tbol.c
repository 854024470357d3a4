/* libFuzzer target for the TBOL run time. The first two bytes size the memory and the workspace.
 * The rest are statements, each after a byte with its length, and pokes into the workspace. */
#include <stdlib.h>
#include <string.h>

#include "tbol_runtime.h"

enum { INPUT_AT = 16, MOST_INPUT = 600, STEPS_AT = 9, STOP_AT = 15, POKE = 0xF0, KEEP_STOPPED = 0x80 };

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t length) {
    if (length < 4 || length > MOST_INPUT) return 0;
    uint32_t size = 1500u + input[0], room = 64u + 3 * input[1], workspace = size - room;
    uint8_t *memory = calloc(size, 1), *before = malloc(size);
    tbol_effects effects;
    memcpy(memory + INPUT_AT, input, length);
    memory[0] = TBOL_OPEN;
    memory[3] = (uint8_t)(room >> 8);
    memory[4] = (uint8_t)room;
    tbol_execute(memory, size, workspace, 0, &effects);
    for (uint32_t at = 2; at + 3 < length; at += input[at] >= POKE ? 3u : 1u + (input[at] & 0x3F)) {
        if (input[at] >= POKE) {
            memory[workspace + (input[at + 1] | (input[at] & 3u) << 8) % room] = input[at + 2];
            continue;
        }
        if (!(input[at] & KEEP_STOPPED)) {
            memory[workspace + STOP_AT] = 0;
            memory[workspace + STEPS_AT] = 1;
        }
        memcpy(before, memory, size);
        tbol_execute(memory, size, workspace, INPUT_AT + at + 1, &effects);
        /* It has written only where it says. */
        memcpy(before + workspace, memory + workspace, effects.workspace_size);
        memcpy(before + effects.field, memory + effects.field, effects.field_size);
        if (memcmp(before, memory, size)) abort();
    }
    free(before);
    free(memory);
    return 0;
}
