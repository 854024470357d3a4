// Shows a tinypane app that comes over the USB cable: tinypane serve app.py --serial PORT
// Fill in `fill` and `refresh` for your display, and wire three buttons between these pins and ground.
#include <tinypane.h>

const uint32_t SERVICE = 1;  // the first app that the server was given
const int32_t FUEL = 1000;   // about how many instructions run between two looks at the buttons
const uint32_t DEBOUNCE_MILLISECONDS = 20;

struct Button {
    uint8_t pin;
    uint32_t key;
    bool is_down;
} buttons[] = {{2, TP_KEY_BACK_TAB, false}, {3, TP_KEY_TAB, false}, {4, TP_KEY_ENTER, false}};

bool has_drawn;

// Paints a rectangle, which is inside the screen, in a colour 0xRRGGBB. With Adafruit GFX and one bit:
//     display.fillRect(box->x, box->y, box->width, box->height, color != 0);
void fill(void *, const tp_box *box, tp_color color) {
    (void)box, (void)color;
    has_drawn = true;
}

// Called when drawing is done, for a display that has a buffer: display.display();
void refresh() {}

int read_byte() { return Serial.read(); }
void write_byte(uint8_t byte) { Serial.write(byte); }
uint32_t milliseconds() { return millis(); }

const tp_uart uart = {read_byte, write_byte, milliseconds};
tp_serial line;
tp_setup device;
tp_machine *machine;
uint64_t state[(TP_STATE_BYTES + 7) / 8];
uint8_t memory[TP_DEVICE_MEMORY_BYTES];
uint32_t advanced_at, scanned_at;

void setup() {
    Serial.begin(115200);
    for (Button &button : buttons) pinMode(button.pin, INPUT_PULLUP);
    line.uart = &uart;
    device.profile = TP_DEVICE_PROFILE;
    device.link = TP_SERIAL_LINK(&line);
    device.display.fill = fill;
    device.memory = {memory, sizeof memory};
#if TP_DEVICE_HEAP_BYTES
    static uint8_t heap[TP_DEVICE_HEAP_BYTES];
    device.heap = {heap, sizeof heap};
#endif
#if TP_DEVICE_SCRATCH_BYTES
    static uint64_t scratch[TP_DEVICE_SCRATCH_BYTES / 8];
    device.scratch = {(uint8_t *)scratch, sizeof scratch};
#endif
    machine = tp_init(state, sizeof state, &device);
    tp_open(machine, "", SERVICE);
}

void loop() {
    uint32_t now = millis();
    if (now - scanned_at >= DEBOUNCE_MILLISECONDS) {
        scanned_at = now;
        for (Button &button : buttons) {
            bool is_down = digitalRead(button.pin) == LOW;
            if (is_down != button.is_down) tp_key(machine, button.key, is_down);
            button.is_down = is_down;
        }
    }
    tp_serial_poll(&line, machine);
    tp_advance(machine, now - advanced_at);
    advanced_at = now;
    if (tp_run(machine, FUEL) != TP_BUSY && has_drawn) {
        has_drawn = false;
        refresh();
    }
}
