/* The compact interpreter: a switch over the bytes in place, with no RAM of its own.
 * The fast interpreter leaves it every rare instruction and every error. */
#include "interpreter.h"

#define IMMEDIATE(kind) TP_IMMEDIATE_##kind
#define ATTRIBUTE(name) TP_ATTRIBUTE_##name
#define SHAPE(name, pops, pushes, immediate, attributes) {immediate, pushes, attributes, pops},
static const tp_shape tp_shapes[TP_OPCODE_COUNT] = {
#include "cvm-shapes.i"
};
#undef SHAPE

static unsigned missing_modules(const tp_machine *m) {
    (void)m;
    return (TP_ALLOWS_WIDE(m) ? 0 : ATTRIBUTE(wide)) | (TP_ALLOWS_HEAP(m) ? 0 : ATTRIBUTE(heap)) |
           (TP_ALLOWS_TIMER(m) ? 0 : ATTRIBUTE(timer)) | (TP_ALLOWS_MOUSE(m) ? 0 : ATTRIBUTE(mouse));
}

static inline tp_outcome fetch_instruction(const tp_machine *m, uint32_t address, uint32_t depth,
                                           tp_fetched *fetched) {
    const tp_shape *shape;
    uint32_t length;
    if (address >= m->memory_size) return TP_ILLEGAL_MEMORY_ADDRESS;
    fetched->opcode = m->memory[address++];
    if (fetched->opcode >= TP_OPCODE_COUNT) return TP_UNKNOWN_OPCODE;
    fetched->shape = shape = &tp_shapes[fetched->opcode];
    if (shape->attributes && shape->attributes & missing_modules(m)) return TP_UNKNOWN_OPCODE;

    length = shape->immediate & TP_IMMEDIATE_LENGTH;
    fetched->immediate = address;
    if (length) {
        uint32_t sign = shape->immediate & TP_IMMEDIATE_SIGNED ? (uint32_t)1 << (8 * length - 1) : 0;
        if (length > m->memory_size - address) return TP_ILLEGAL_MEMORY_ADDRESS;
        fetched->immediate = (tp_read_number(m->memory + address, length) ^ sign) - sign;
    } else if (shape->immediate == IMMEDIATE(string)) {
        uint32_t start, count;
        if (tp_find_string(m, address, &start, &count) != TP_OK) return TP_ILLEGAL_MEMORY_ADDRESS;
        length = start + count - address;
    }
    fetched->next = address + length;

    if (depth < shape->pops) return TP_REGISTER_STACK_UNDERFLOW;
    depth -= shape->pops;
    if (depth && shape->attributes & ATTRIBUTE(final)) return TP_REGISTER_STACK_STATIC_OVERFLOW;
    return depth + shape->pushes > m->register_limit ? TP_REGISTER_STACK_OVERFLOW : TP_OK;
}

#if TP_FAST
TP_INTERNAL tp_outcome tp_fetch(const tp_machine *m, uint32_t address, uint32_t depth, tp_fetched *fetched) {
    return fetch_instruction(m, address, depth, fetched);
}
#endif

enum { BLUE = 0, GREEN = 8, RED = 16 };

static tp_color with_channel(tp_color color, int channel, uint32_t value) {
    return (color & ~((tp_color)0xFF << channel)) | (value & 0xFF) << channel;
}

static tp_color color_of(uint32_t red, uint32_t green, uint32_t blue) {
    return (red & 0xFF) << RED | (green & 0xFF) << GREEN | (blue & 0xFF) << BLUE;
}

#define WORD TP_WORD(m)
#define SP m->cpu.sp
#define BP m->cpu.bp
#define HERE here
#define MEMORY m->memory
#define MEMORY_SIZE m->memory_size
#define READ_NUMBER tp_read_number
#define WRITE_NUMBER tp_write_number
#define FAIL(error) return error
#define SET_IP(address) (m->cpu.ip = (address))

#define TRY(call)                             \
    {                                         \
        tp_outcome outcome = (call);          \
        if (outcome != TP_OK) return outcome; \
    }
#define LOAD(to, address, size)                                                  \
    {                                                                            \
        REQUIRE(tp_in_memory(m, NAT(address), size), TP_ILLEGAL_MEMORY_ADDRESS); \
        to = tp_read_number(MEMORY + NAT(address), size);                        \
    }
#define STORE(value, address, size) TRY(store_number(m, value, NAT(address), size))

static tp_outcome store_number(tp_machine *m, uint32_t value, uint32_t address, uint32_t size) {
    REQUIRE(tp_in_memory(m, address, size), TP_ILLEGAL_MEMORY_ADDRESS);
    tp_write_number(MEMORY + address, size, value);
    tp_memory_changed(m, address, size);
    return TP_OK;
}

#define LABEL(name) case TP_OPCODE_##name:
#define NEXT return TP_OK
/* Loading the first three operands once, whether or not they exist, makes nearly every case shorter. */
#define r_INPUT(place) (place == 0 ? first : place == 1 ? second : place == 2 ? third : operands[place])
#define r_OUTPUT(place) operands[place]
#define IP_INPUT(place) fetched.immediate
#define vm_Cell2int1(cell, item) ((item) = (cell))
#define vm_Cell2int2 vm_Cell2int1
#define vm_Cell2int3 vm_Cell2int1
#define vm_Cell2int4 vm_Cell2int1
#define vm_Cell2nat1 vm_Cell2int1
#define vm_Cell2nat2 vm_Cell2int1
#define vm_Cell2nat3 vm_Cell2int1
#define vm_Cell2string vm_Cell2int1

static tp_outcome execute_instruction(tp_machine *m, uint32_t here) {
    tp_fetched fetched;
    tp_int *operands, first, second, third;
    uint32_t kept;
    TRY(fetch_instruction(m, here, m->cpu.register_count, &fetched));
    kept = m->cpu.register_count - (uint32_t)fetched.shape->pops;
    operands = m->cpu.registers + kept + 1;
    m->cpu.register_count = (uint8_t)(kept + fetched.shape->pushes);
    m->cpu.ip = fetched.next;
    first = operands[0];
    second = operands[1];
    third = operands[2];
    switch (fetched.opcode) {
#include "cvm-cases.i"
    }
    return TP_UNKNOWN_OPCODE;
}

#if TP_WATCH
static void observe_instruction(tp_observer *observer, uint32_t address) {
    if (observer->before) observer->before();
    if (!observer->counts) return;
    observer->counts[address]++;
    if (address < observer->lowest) observer->lowest = address;
    if (address > observer->highest) observer->highest = address;
}
#endif

TP_INTERNAL tp_outcome tp_step(tp_machine *m, int32_t until) {
    while (m->fuel > until) {
        uint32_t here = m->cpu.ip;
        uint8_t depth = m->cpu.register_count;
        tp_outcome outcome;
#if TP_WATCH
        if (RARELY(m->setup->observer) && here < m->memory_size)
            observe_instruction(m->setup->observer, here);
#endif
        m->fuel--;
        outcome = execute_instruction(m, here);
        if (outcome == TP_OK) continue;
        if (outcome < TP_HALTED) { /* an error leaves the machine as the instruction found it */
            m->cpu.ip = here;
            m->cpu.register_count = depth;
        }
        return outcome;
    }
    return TP_OK;
}

TP_INTERNAL tp_outcome tp_interpret_compact(tp_machine *m) { return tp_step(m, 0); }
