// A machine with a canvas, a link and a clock.

import { Builtin, Machine, Status } from "./machine.js";

const GET = 3; // the method of CPTP that asks for a page
const FUEL = 200_000;
const BUSY_MILLISECONDS = 8; // then the browser gets a turn
const TEXT_MILLISECONDS = 60; // the text is read once drawing has paused this long
const MAX_WAITING_INPUTS = 4096;
const CURSORS = { 34: "crosshair", 58: "pointer", 60: "pointer", 150: "wait", 152: "text" }; // by X11's codes

// Fires "change" whenever it has run, and "request" before it asks for a page.
export class Device extends EventTarget {
  status = Status.IDLE;

  static async create(description, canvas, link, storage) {
    const device = new Device();
    const outlet = {
      send: (bytes) => {
        if (bytes[0] !== GET || device.dispatchEvent(new Event("request", { cancelable: true })))
          link.send(bytes);
      },
      abandon: () => link.abandon(),
    };
    const machine = await Machine.create(description, outlet, storage);
    Object.assign(device, { description, canvas, link, machine });
    link.onBytes = (bytes) => device.#act(() => machine.receive(bytes));
    link.onLost = () => device.#act(() => machine.call("link_lost"));
    device.#fitCanvas();
    return device;
  }

  // What the user has done since the page came, each as the arguments of Machine.call.
  inputsOnPage = [];
  #waitingInputs = [];
  #advancedAt = performance.now();
  #shownChanges;
  #wakeTimer;
  #textTimer;

  open(service) {
    this.forgetInputs();
    this.#act(() => this.machine.open(service));
  }

  key(code, isPressed) {
    this.input(["key", code, isPressed]);
  }

  press(code) {
    this.key(code, true);
    this.key(code, false);
  }

  command(builtin) {
    this.#act(() => this.machine.call("command", builtin));
  }

  // The machine drops what comes while it fetches, so keys that are typed ahead wait here.
  input(...calls) {
    for (const call of calls) {
      const isStale = call[0] !== "key" && this.status === Status.FETCHING;
      if (!isStale && this.#waitingInputs.length < MAX_WAITING_INPUTS) this.#waitingInputs.push(call);
    }
    this.#act();
  }

  get hasInputs() {
    return this.#waitingInputs.length > 0;
  }

  forgetInputs() {
    this.#waitingInputs = [];
  }

  resize(width, height) {
    this.machine.resize(width, height);
    this.#fitCanvas();
    this.command(Builtin.RELOAD);
  }

  #fitCanvas() {
    this.canvas.width = this.machine.width;
    this.canvas.height = this.machine.height;
    this.#shownChanges = null;
  }

  #act(action) {
    const passed = Math.floor(performance.now() - this.#advancedAt);
    this.#advancedAt += passed;
    this.machine.call("advance", passed);
    action?.();
    this.#run();
    this.#show();
    clearTimeout(this.#wakeTimer);
    const isReady = this.status === Status.BUSY || (this.hasInputs && this.status !== Status.FETCHING);
    const due = this.machine.call("timer_due");
    if (isReady || due) this.#wakeTimer = setTimeout(() => this.#act(), isReady ? 0 : due);
    this.dispatchEvent(new Event("change"));
  }

  #run() {
    for (const deadline = performance.now() + BUSY_MILLISECONDS; ;) {
      this.status = this.machine.call("run", FUEL);
      if (this.status === Status.FETCHING) {
        this.inputsOnPage = [];
        return;
      }
      const input = this.#waitingInputs.shift();
      if (input) {
        // The last value says whether a key or button is down. What comes before the first press is
        // the pointer passing by, or the release of the key that led here.
        if (input.at(-1) || (this.inputsOnPage.length && input[0] !== "pointer"))
          this.inputsOnPage.push(input);
        this.machine.call(...input);
        this.status = Status.BUSY;
      }
      if (this.status !== Status.BUSY || performance.now() > deadline) return;
    }
  }

  #show() {
    if (this.machine.changes === this.#shownChanges) return;
    this.#shownChanges = this.machine.changes;
    this.canvas.getContext("2d").putImageData(this.machine.image(), 0, 0);
    this.canvas.style.cursor = CURSORS[this.machine.pointerShape] ?? "";
    // A canvas's content is what a screen reader finds.
    this.#textTimer ??= setTimeout(() => {
      this.#textTimer = null;
      this.canvas.textContent = this.machine.text();
    }, TEXT_MILLISECONDS);
  }
}
