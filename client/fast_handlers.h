/* The fast interpreter's handlers. A file that includes this defines WORD, and NODES to name them by. */
#include "fast.h"

#define STATE ip, r, memory, sp, bp, rTOS, m, last_word, fuel
#define GO(handler) __attribute__((musttail)) return handler(STATE)
/* A handler that starts a cache line runs at the same speed wherever the linker puts it. */
#define HANDLER(name) \
    __attribute__((aligned(64))) static TP_HANDLER_CALL const tp_cell *handle_##name(TP_HANDLER_PARAMETERS)
#define NEXT GO(ip->handler)
#define NEXT_AFTER_JUMP                    \
    if (RARELY(fuel < 0)) GO(handle_stop); \
    NEXT

/* Gives the state back to the machine, which stands at the start of this cell. */
__attribute__((noinline, cold)) HANDLER(stop) {
    (void)memory, (void)last_word;
    *r = rTOS;
    m->cpu.register_count = (uint8_t)(r - m->cpu.registers);
    m->cpu.sp = (uint32_t)sp;
    m->cpu.bp = bp;
    m->fuel = fuel + TP_FUEL_RESERVE;
    return ip;
}

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define BIG_ENDIAN16(value) (value)
#define BIG_ENDIAN32(value) (value)
#else
#define BIG_ENDIAN16 __builtin_bswap16
#define BIG_ENDIAN32 __builtin_bswap32
#endif

static inline uint32_t read_number(const uint8_t *bytes, int size) {
    uint32_t four;
    uint16_t two;
    if (size == 1) return *bytes;
    if (size == 2) return __builtin_memcpy(&two, bytes, 2), BIG_ENDIAN16(two);
    return __builtin_memcpy(&four, bytes, 4), BIG_ENDIAN32(four);
}

static inline void write_number(uint8_t *bytes, int size, uint32_t value) {
    uint32_t four = BIG_ENDIAN32(value);
    uint16_t two = BIG_ENDIAN16((uint16_t)value);
    if (size == 1) *bytes = (uint8_t)value;
    if (size == 2) __builtin_memcpy(bytes, &two, 2);
    if (size == 4) __builtin_memcpy(bytes, &four, 4);
}

static inline const tp_cell *find_block(tp_cache *cache, uint32_t address, uint32_t depth) {
    const tp_slot *slot = cache->slots + tp_first_slot(address, depth);
    if (!RARELY(slot->key != tp_block_key(address, depth))) return slot->block;
    cache->missing.address = address;
    return &cache->missing;
}

/* While a part's code runs, ip has already moved to the next cell. */
#define INC_IP(cells) (ip += (cells))
#define IP_INPUT(place) ip->with.operands[place]
#define vm_Cell2k(cell, item) ((item) = (cell))
#define HERE ip[-1].address
#define STRIDE ((uint32_t)ip[-1].small.stride)
#define SET_IP(address) (fuel -= ip[-1].spent + 1, ip = find_block(m->decoded.cache, address, ip[-1].depth))
#define BRANCH (fuel -= ip[-1].small.cost, ip = ip[-1].with.target)
#define FAIL(error)      \
    {                    \
        UNDO_PART;       \
        ip--;            \
        GO(handle_stop); \
    }

#define SP sp
#define BP bp
#define MEMORY memory
#define MEMORY_SIZE (last_word + WORD)
#define READ_NUMBER read_number
#define WRITE_NUMBER write_number
#define IS_IN_MEMORY(address, size) ((int64_t)(address) + (size) <= MEMORY_SIZE)
#define IS_NEAR_CODE(address) ((address) - m->decoded.first_unsafe < m->decoded.unsafe_count)
#define LOAD(to, address, size)                                               \
    {                                                                         \
        REQUIRE(IS_IN_MEMORY(NAT(address), size), TP_ILLEGAL_MEMORY_ADDRESS); \
        to = read_number(memory + NAT(address), size);                        \
    }
#define STORE(value, address, size)                                           \
    {                                                                         \
        REQUIRE(IS_IN_MEMORY(NAT(address), size), TP_ILLEGAL_MEMORY_ADDRESS); \
        REQUIRE(!IS_NEAR_CODE(NAT(address)), TP_OK);                          \
        write_number(memory + NAT(address), size, value);                     \
    }

#if !TP_HEAP
#define tp_heap_at(m, address) NULL
#endif

#include "fast-handlers.i"

#define HANDLER_ADDRESS(name) handle_##name
#define NODE(name, first_child, child_count, handler) {TP_FORM_##name, child_count, first_child, handler},
const tp_node NODES[] = {
#include "fast-trie.i"
};
