// One instance of the C client. ports/wasm/port.c is the other half; client/tinypane.h says what it offers.

export const Status = { IDLE: 0, BUSY: 1, FETCHING: 2, FAILED: 3, OFF: 4 };
export const Builtin = { BACK: 3, FORWARD: 4, RELOAD: 5, ENTER_HOST: 6, BOOKMARKS: 13, HOME: 14 };

const INBOX_BYTES = 4096;
const GLYPH_FIELDS = 7;

let compiled;

export class Machine {
  // `link` has send(bytes) and abandon(); `storage` has get(key) and set(key, bytes).
  static async create(description, link, storage) {
    compiled ??= WebAssembly.compileStreaming(fetch(new URL("client.wasm", import.meta.url)));
    const machine = new Machine();
    const instance = await WebAssembly.instantiate(await compiled, {
      host: machine.#callbacks(link, storage),
    });
    machine.#start(instance.exports, description);
    return machine;
  }

  #wasm;
  #pointer;
  #inbox;
  #pixels;

  #start(wasm, { members, buffers }) {
    this.#wasm = wasm;
    this.#inbox = wasm.allocate(INBOX_BYTES);
    for (const [name, value] of Object.entries(members)) {
      if (value) wasm[`set_${name}`](typeof value === "number" ? value : this.#copyIn(value));
    }
    for (const [name, size] of Object.entries(buffers)) wasm[`lend_${name}`](size);
    this.resize(members.width, members.height);
    this.#pointer = wasm.start();
    if (!this.#pointer) throw new Error("The client cannot be this device.");
  }

  // The screen is blank afterwards, until the page is loaded again.
  resize(width, height) {
    Object.assign(this, { width, height });
    this.#wasm.set_width(width);
    this.#wasm.set_height(height);
    this.#pixels = this.#wasm.attach_screen();
  }

  // Any function of tinypane.h, by its name without "tp_".
  call(name, ...values) {
    return this.#wasm[`tp_${name}`](this.#pointer, ...values);
  }

  open(service) {
    this.#bytes(this.#inbox, 1)[0] = 0; // the host's name is empty: there is only one
    this.call("open", this.#inbox, service);
  }

  receive(bytes) {
    for (let start = 0; start < bytes.length; start += INBOX_BYTES) {
      const piece = bytes.subarray(start, start + INBOX_BYTES);
      this.#bytes(this.#inbox, piece.length).set(piece);
      this.call("receive", this.#inbox, piece.length);
    }
  }

  get changes() {
    return this.#wasm.screen_changes();
  }

  get pointerShape() {
    return this.#wasm.pointer_shape();
  }

  image() {
    const pixels = new Uint8ClampedArray(
      this.#wasm.memory.buffer,
      this.#pixels,
      4 * this.width * this.height,
    );
    return new ImageData(pixels, this.width, this.height);
  }

  // What can be read on the screen in the device's own fonts, line by line.
  text() {
    const lines = new Map();
    for (let index = 0, count = this.#wasm.count_glyphs(); index < count; index++) {
      const address = this.#wasm.visible_glyph(index);
      const [code, x, , width, , baseline] = new Int32Array(this.#wasm.memory.buffer, address, GLYPH_FIELDS);
      if (!address || code < 0) continue;
      if (!lines.has(baseline)) lines.set(baseline, []);
      lines.get(baseline).push({ code, x, width });
    }
    return [...lines]
      .sort(([above], [below]) => above - below)
      .map(([, glyphs]) => readLine(glyphs))
      .join("\n");
  }

  #bytes(address, length) {
    return new Uint8Array(this.#wasm.memory.buffer, address, length);
  }

  #copyIn(value) {
    const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
    const address = this.#wasm.allocate(bytes.length + 1);
    this.#bytes(address, bytes.length).set(bytes);
    return address;
  }

  #callbacks(link, storage) {
    let message = [];
    return {
      begin: () => (message = []),
      send: (_, address, length) => this.#bytes(address, length).forEach((byte) => message.push(byte)),
      end: () => link.send(Uint8Array.from(message)),
      abandon: () => link.abandon(),
      read: (_, key, address, capacity) => {
        const record = storage.get(key >>> 0).subarray(0, capacity);
        this.#bytes(address, record.length).set(record);
        return record.length;
      },
      write: (_, key, address, length) => storage.set(key >>> 0, this.#bytes(address, length).slice()),
      clock: () => BigInt(Math.floor(Date.now() / 1000) - 60 * new Date().getTimezoneOffset()),
    };
  }
}

// Bold text is each glyph twice, a pixel apart.
function readLine(glyphs) {
  let text = "";
  let last;
  for (const glyph of glyphs.sort((left, right) => left.x - right.x)) {
    if (last && glyph.code === last.code && glyph.x - last.x <= 1) continue;
    if (last && glyph.x - last.x - last.width > 1) text += " ";
    text += String.fromCodePoint(glyph.code);
    last = glyph;
  }
  return text;
}
