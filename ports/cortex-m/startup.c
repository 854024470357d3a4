/* The vector table and the way to main, for any Cortex-M. */
#include <stdint.h>

extern uint32_t data_start[], data_end[], data_source[], bss_end[], stack_top[];
int main(void);
void board_tick(void);

void reset(void) {
    const uint32_t *source = data_source;
    for (volatile uint32_t *word = data_start; word < bss_end; word++) *word = word < data_end ? *source++ : 0;
    main();
}

static void hang(void) {
    for (;;) {}
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, hang, hang, [14] = board_tick}};
