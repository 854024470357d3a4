/* The client as a POSIX program: TCP to the server, keys from standard input, the screen in a PPM file.
 *
 *     pane HOST PORT SERVICE SCREEN.ppm [CACHE]
 *
 * CACHE is a folder that exists, for the records of the device.
 */
#define _POSIX_C_SOURCE 200809L
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "tinypane.h"

#define FUEL 100000
#define TICK_MILLISECONDS 20
#define STORE_BYTES (1024 * 1024)

static const char *host, *port;
static int server = -1;
static uint8_t pixels[TP_DEVICE_HEIGHT][TP_DEVICE_WIDTH][3];
static int has_drawn;

static void fill(void *context, const tp_box *box, tp_color color) {
    (void)context;
    for (int y = box->y; y < box->y + box->height; y++)
        for (int x = box->x; x < box->x + box->width; x++)
            for (int part = 0; part < 3; part++) pixels[y][x][part] = (uint8_t)(color >> (16 - 8 * part));
    has_drawn = 1;
}

/* Under another name first, so that a viewer never reads half a picture. */
static void save_screen(const char *path) {
    char partial[4096];
    snprintf(partial, sizeof partial, "%s.partial", path);
    FILE *file = fopen(partial, "wb");
    if (file) {
        fprintf(file, "P6 %d %d 255\n", TP_DEVICE_WIDTH, TP_DEVICE_HEIGHT);
        fwrite(pixels, sizeof pixels, 1, file);
    }
    if (!file || fclose(file) || rename(partial, path)) {
        perror(path);
        exit(1);
    }
    has_drawn = 0;
}

static void hang_up(void *context) {
    (void)context;
    if (server >= 0) close(server);
    server = -1;
}

static void connect_if_need_be(void *context, const char *named_host) {
    struct addrinfo wanted = {.ai_socktype = SOCK_STREAM}, *found;
    (void)named_host;
    if (server >= 0 || getaddrinfo(host, port, &wanted, &found)) return;
    for (const struct addrinfo *address = found; address && server < 0; address = address->ai_next) {
        server = socket(address->ai_family, address->ai_socktype, address->ai_protocol);
        if (server >= 0 && connect(server, address->ai_addr, address->ai_addrlen)) hang_up(context);
    }
    freeaddrinfo(found);
}

/* A message comes in pieces of a few bytes, which are gathered so that it leaves in one segment. */
static uint8_t outgoing[1400];
static size_t outgoing_length;

static void flush_message(void *context) {
    if (send(server, outgoing, outgoing_length, MSG_NOSIGNAL) != (ssize_t)outgoing_length) hang_up(context);
    outgoing_length = 0;
}

static void send_bytes(void *context, const uint8_t *bytes, uint32_t length) {
    while (length--) {
        if (outgoing_length == sizeof outgoing) flush_message(context);
        outgoing[outgoing_length++] = *bytes++;
    }
}

static void receive_bytes(tp_machine *machine) {
    uint8_t bytes[1024];
    ssize_t length = recv(server, bytes, sizeof bytes, 0);
    if (length > 0) {
        tp_receive(machine, bytes, (uint32_t)length);
    } else {
        hang_up(NULL);
        tp_link_lost(machine);
    }
}

static FILE *open_record(const char *folder, uint32_t key, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%08lx.record", folder, (unsigned long)key);
    return fopen(path, mode);
}

static uint32_t read_record(void *folder, uint32_t key, uint8_t *bytes, uint32_t capacity) {
    FILE *file = open_record(folder, key, "rb");
    if (!file) return 0;
    size_t length = fread(bytes, 1, capacity, file);
    fclose(file);
    return (uint32_t)length;
}

/* The client checks its records, so a write may fail. */
static void write_record(void *folder, uint32_t key, const uint8_t *bytes, uint32_t length) {
    FILE *file = open_record(folder, key, "wb");
    if (!file) return;
    fwrite(bytes, 1, length, file);
    fclose(file);
}

/* Returns 0 at the end of the input. */
static int take_key(tp_machine *machine) {
    uint8_t byte;
    if (read(STDIN_FILENO, &byte, 1) != 1) return 0;
    uint32_t key = byte;
    if (byte == '\t') key = TP_KEY_TAB;
    if (byte == '\n' || byte == '\r') key = TP_KEY_ENTER;
    if (byte == '\b' || byte == 0x7F) key = TP_KEY_BACKSPACE;
    tp_key(machine, key, 1);
    tp_key(machine, key, 0);
    return 1;
}

static uint32_t milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000 + (uint32_t)(now.tv_nsec / 1000000);
}

static uint64_t state[(TP_STATE_BYTES + 7) / 8];
static uint8_t memory[TP_DEVICE_MEMORY_BYTES];
static uint64_t heap[TP_DEVICE_HEAP_BYTES / 8 + 1], scratch[TP_DEVICE_SCRATCH_BYTES / 8 + 1];
static tp_setup setup = {
    .profile = TP_DEVICE_PROFILE,
    .memory = {memory, sizeof memory},
    .heap = {(uint8_t *)heap, TP_DEVICE_HEAP_BYTES},
    .scratch = {(uint8_t *)scratch, TP_DEVICE_SCRATCH_BYTES},
    .display = {.fill = fill},
    .link = {.begin = connect_if_need_be, .send = send_bytes, .end = flush_message, .abandon = hang_up},
};

int main(int count, char **words) {
    if (count != 5 && count != 6) {
        fprintf(stderr, "usage: %s HOST PORT SERVICE SCREEN.ppm [CACHE]\n", words[0]);
        return 2;
    }
    host = words[1], port = words[2];
    if (count == 6) setup.storage = (tp_storage){words[5], read_record, write_record, STORE_BYTES};
    tp_machine *machine = tp_init(state, sizeof state, &setup);
    tp_open(machine, host, (uint32_t)atol(words[3]));

    for (uint32_t then = milliseconds();;) {
        tp_status status = tp_run(machine, FUEL);
        int is_settled = status != TP_BUSY && status != TP_FETCHING;
        if (is_settled && has_drawn) save_screen(words[4]);
        if (status == TP_FETCHING && server < 0) tp_link_lost(machine);

        /* Keys wait for the page that they are meant for. */
        struct pollfd sources[] = {{server, POLLIN, 0}, {is_settled ? STDIN_FILENO : -1, POLLIN, 0}};
        poll(sources, 2, status == TP_BUSY ? 0 : TICK_MILLISECONDS);
        if (sources[0].revents) receive_bytes(machine);
        if (sources[1].revents && !take_key(machine)) return status == TP_FAILED;

        uint32_t passed = milliseconds() - then;
        then += passed;
        tp_advance(machine, passed);
    }
}
