/* The object store: pieces of pages that the device keeps, so that the server need not send them again.
 *
 * The server decides what to keep, for how long and where. The device shows it the labels of what it
 * holds, obeys its orders, and checks whatever it loads. docs/protocol.md has the messages. */
#include "control.h"
#include "draw.h"

#if TP_STORE

#define TP_PREVIEW_FUEL 0x100000 /* far more than any page needs to draw itself */

/* Slot n has record 2n for its label and 2n + 1 for its object. The label of slot 0 is the start page's. */
#define TP_FIRST_RECORD_KEY 2
#define TP_OWNER_KEY 0
#define TP_LABEL_BYTES 24

/* A verb says where some bytes of memory come from, and whether to keep them. */
enum {
    TP_SOURCE = 3,
    TP_TAKE = 1, /* from the link */
    TP_ZERO = 2,
    TP_LOAD = 3,
    TP_KEEP = 4,
    TP_IN_RAM = 8, /* the place is an offset in tp_setup.objects, and not the number of a record */
    TP_RUN = 16,
    TP_END = 32
};

typedef struct tp_order {
    uint32_t verb, place, address, length, check;
} tp_order;

#define TP_ORDER_BYTES(m) (1 + 3 * TP_WORD(m) + 4)

static void tp_decode_order(const tp_machine *m, tp_order *order) {
    const uint8_t *bytes = m->store.order;
    uint32_t word = TP_WORD(m);
    order->verb = *bytes++;
    order->place = tp_read_number(bytes, word);
    order->address = tp_read_number(bytes + word, word);
    order->length = tp_read_number(bytes + 2 * word, word);
    order->check = tp_read_number(bytes + 3 * word, 4);
}

static uint32_t tp_read_record(const tp_machine *m, uint32_t record, uint8_t *bytes, uint32_t capacity) {
    const tp_storage *storage = &m->setup->storage;
    return storage->read(storage->context, TP_FIRST_RECORD_KEY + record, bytes, capacity);
}

static void tp_write_record(const tp_machine *m, uint32_t record, const uint8_t *bytes, uint32_t length) {
    const tp_storage *storage = &m->setup->storage;
    storage->write(storage->context, TP_FIRST_RECORD_KEY + record, bytes, length);
}

static int tp_has_store(const tp_machine *m) {
    return (m->setup->profile.features & TP_HAS_STORE) && m->setup->storage.capacity;
}

#if TP_HOSTS
/* Of `name:port` or `[address]:port`. A server that moves to another port keeps its store. */
static uint32_t tp_name_length(const char *host) {
    uint32_t length, last_colon = 0, colons = 0;
    for (length = 0; host[length] && length < TP_MAX_HOST_BYTES; length++) {
        if (host[length] == ']') return length + 1;
        if (host[length] == ':') last_colon = length, colons++;
    }
    return colons == 1 ? last_colon : length;
}

static int tp_owns_store(const tp_machine *m, const char *host) {
    uint32_t length = tp_name_length(host);
    if (m->store.owner[length]) return 0;
    while (length && m->store.owner[length - 1] == host[length - 1]) length--;
    return !length;
}

/* One server must never run, or read, what another has left. */
static void tp_claim_store(tp_machine *m, const char *host) {
    const tp_storage *storage = &m->setup->storage;
    uint8_t *owner = (uint8_t *)m->store.owner;
    uint32_t record;
    owner[storage->read(storage->context, TP_OWNER_KEY, owner, TP_MAX_HOST_BYTES)] = 0;
    if (tp_owns_store(m, host)) return;
    for (record = 0; record < 2 * TP_STORE_SLOTS; record++) tp_write_record(m, record, owner, 0);
    tp_clear(owner, sizeof m->store.owner);
    tp_copy(owner, host, tp_name_length(host));
    storage->write(storage->context, TP_OWNER_KEY, owner, tp_name_length(host));
}

TP_INTERNAL int tp_uses_store(const tp_machine *m) {
    return tp_has_store(m) && tp_owns_store(m, m->place->host);
}
#else
#define tp_claim_store(m, host) ((void)(host))

TP_INTERNAL int tp_uses_store(const tp_machine *m) { return tp_has_store(m); }
#endif

/* Once it has obeyed a reply to its end, the device knows that this session knows what it holds. */
TP_INTERNAL void tp_announce_store(tp_machine *m) {
    const tp_setup *setup = m->setup;
    int is_known = m->session && m->session == m->store.session;
    uint8_t label[TP_LABEL_BYTES];
    uint32_t slot, length;
    m->store.session = 0;
    if (!tp_uses_store(m)) return;
    tp_send_number(m, 2, TP_ITEM_STORE << 8 | (is_known ? 0 : 8));
    if (is_known) return;
    tp_clear(setup->objects.bytes, setup->objects.size);
    tp_send_number(m, 2, TP_STORE_SLOTS << 8 | m->store.has_missed);
    tp_send_number(m, 2, setup->objects.size);
    tp_send_number(m, 4, setup->storage.capacity);
    for (slot = 0; slot < TP_STORE_SLOTS; slot++) {
        length = tp_read_record(m, 2 * slot, label, sizeof label);
        if (length) tp_send_number(m, 3, (uint32_t)TP_ITEM_LABEL << 16 | (1 + length) << 8 | slot);
        tp_send_bytes(m, label, length);
    }
}

/* CRC-32, as in zlib. */
static uint32_t tp_checksum(const uint8_t *bytes, uint32_t length) {
    uint32_t crc = 0xFFFFFFFFul, bit;
    while (length--)
        for (crc ^= *bytes++, bit = 8; bit; bit--) crc = crc >> 1 ^ (0xEDB88320ul & (0 - (crc & 1)));
    return ~crc;
}

/* Answers 0 if the order cannot be obeyed: its object is damaged or gone, or it names no place. */
static int tp_obey(tp_machine *m, const tp_order *order) {
    const tp_buffer *ram = &m->setup->objects;
    uint8_t *bytes = m->memory + order->address;
    uint32_t place = order->place, length = order->length, source = order->verb & TP_SOURCE;
    if (source == TP_ZERO) tp_clear(bytes, length);
    if (order->verb & TP_IN_RAM) {
        if (place >= ram->size || length > ram->size - place) return 0;
        if (source == TP_LOAD) tp_copy(bytes, ram->bytes + place, length);
        if (order->verb & TP_KEEP) tp_copy(ram->bytes + place, bytes, length);
    } else {
        if (place >= 2 * TP_STORE_SLOTS) return 0;
        if (source == TP_LOAD) tp_read_record(m, place, bytes, length);
        if (order->verb & TP_KEEP) tp_write_record(m, place, bytes, length);
    }
    tp_memory_changed(m, order->address, length);
    return source != TP_LOAD || tp_checksum(bytes, length) == order->check;
}

static int tp_set_stack(tp_machine *m, uint32_t address) {
    if (address >= m->memory_size || address & (TP_WORD(m) - 1)) return 0;
    m->stack_start = address;
    return 1;
}

/* A run order's place is the entry, and its check the packet's number. Without TP_END, more is on offer. */
static tp_outcome tp_end_orders(tp_machine *m, const tp_order *order) {
    tp_expect_reply(m);
    m->store.is_fetching_ahead = m->store.has_missed = 0;
    m->store.session = m->session;
    if (!(order->verb & TP_RUN)) return TP_OK;
    if (!tp_set_stack(m, order->address)) return TP_MALFORMED_CVM_PACKET;
    m->place->address = (tp_nat)order->place;
    m->place->packet = (tp_nat)order->check;
    m->is_loaded = 1;
    m->cpu.state = TP_STATE_INIT;
    if (!(order->verb & TP_END)) {
        m->store.is_fetching_ahead = 1;
        m->store.session = 0;
        tp_send_header(m, TP_METHOD_ORDERS);
    }
    return TP_OK;
}

TP_INTERNAL tp_outcome tp_take_order_byte(tp_machine *m, uint8_t byte) {
    uint32_t size = TP_ORDER_BYTES(m), count = ++m->reader.count;
    tp_order order;
    tp_expect(m, TP_READ_ORDERS, 1);
    if (count <= size) m->store.order[count - 1] = byte;
    if (count < size) return TP_OK;

    tp_decode_order(m, &order);
    if (!tp_in_memory(m, order.address, order.length)) return TP_MALFORMED_CVM_PACKET;
    if (count > size) m->memory[order.address + (count - size - 1)] = byte;
    if ((order.verb & TP_SOURCE) == TP_TAKE && count - size < order.length) return TP_OK;
    m->reader.count = 0;
    if (order.verb >= TP_RUN) return tp_end_orders(m, &order);
    if (tp_obey(m, &order)) return TP_OK;
    /* The server is asked again, and then loads nothing; so a second miss is its fault. */
    if (m->store.has_missed) return TP_MALFORMED_CVM_PACKET;
    m->store.has_missed = 1;
    tp_load_place(m);
    return TP_LEFT_PAGE;
}

/* The start page's label is the order that loads it, with a check that holds for one service and screen.
 * Kept out of line, so that its variables are off the stack while the page runs. */
#ifdef __GNUC__
__attribute__((noinline))
#endif
static int tp_load_start_page(tp_machine *m, uint32_t service) {
    const tp_profile *profile = &m->setup->profile;
    tp_order order;
    tp_read_record(m, 0, m->store.order, TP_ORDER_BYTES(m));
    tp_decode_order(m, &order);
    order.check ^=
        service + order.address + ((uint32_t)profile->width << 10) + ((uint32_t)profile->height << 20);
    return order.verb == TP_LOAD && order.length && tp_in_memory(m, order.address, order.length) &&
           tp_obey(m, &order) && tp_set_stack(m, order.address + order.length);
}

/* A kept page ends in its entry. It only draws itself here: it cannot be used without a session. */
TP_INTERNAL void tp_open_store(tp_machine *m, const char *host, uint32_t service) {
    if (m->history_length || !tp_has_store(m)) return;
    tp_claim_store(m, host);
    if (!tp_load_start_page(m, service)) return;
    tp_begin_page(m, tp_read_number(m->memory + m->stack_start - TP_WORD(m), TP_WORD(m)));
    m->fuel = TP_PREVIEW_FUEL;
    tp_interpret_compact(m);
}

#endif
