// A device with pixels: the real client in a frame, with its controls and figures.

import { Device } from "./device.js";
import { connectKeys, connectPointer, hasKeyboard, Key } from "./input.js";
import { makeKnob } from "./knob.js";
import { Link } from "./link.js";
import { Builtin, Status } from "./machine.js";
import { fill, formatBytes, makeCard } from "./parts.js";
import { BrowserStorage } from "./storage.js";

const SLOW_BITS_PER_SECOND = 9600;
const COMFORTABLE_WIDTH = 300; // smaller screens are enlarged, by a whole number
const MAX_SCALE = 4;
const INPUTS = ["", "touch", "encoder", "buttons"]; // by tp_input
const IS_SLOW = 16;

function frameOf({ members }) {
  if (members.features & IS_SLOW) return "paper";
  if (INPUTS[members.input] === "encoder") return "module";
  if (INPUTS[members.input] === "touch") return "panel";
  return members.height < 40 ? "watch" : members.width < 400 ? "handheld" : "window";
}

function summarise(description) {
  const { width, height, depth, input, mouse_buttons } = description.members;
  const means =
    INPUTS[input] ||
    [hasKeyboard(description) && "keys", mouse_buttons && "mouse"].filter(Boolean).join(", ");
  return [`${width}×${height}`, depth === 1 && "1-bit", means].filter(Boolean).join(" · ");
}

export class PixelCard {
  #description;
  #device;
  #link;
  #service;
  #facts;
  #replay = null; // while the page is being loaded again: what the user had done on it

  constructor(description, number) {
    this.#description = description;
    this.#link = new Link(`devices/${number}`);
    this.element = makeCard("pixel-card", description.name, summarise(description));
    this.element.dataset.frame = frameOf(description);
  }

  async start() {
    const { name, members } = this.#description;
    const canvas = this.#part("canvas");
    const scale = Math.min(MAX_SCALE, Math.max(1, Math.floor(COMFORTABLE_WIDTH / members.width)));
    canvas.style.width = `${(members.width * Math.max(1, Math.round(scale * devicePixelRatio))) / devicePixelRatio}px`;
    canvas.setAttribute("aria-label", `${name} screen. Escape leaves it.`);
    this.#device = await Device.create(
      this.#description,
      canvas,
      this.#link,
      new BrowserStorage(`studio/${name}`),
    );
    this.#device.addEventListener("change", () => this.#update());
    this.#device.addEventListener("request", (event) => this.#guardReplay(event));
    this.#link.onNote = (facts) => this.#showFacts(facts);
    this.#connectControls(canvas);
    this.#connectTools(canvas);
  }

  restart(service = this.#service) {
    this.#service = service;
    this.#replay = null;
    this.#device.open(service);
  }

  // The server keeps the session. What was typed and not yet sent is typed again.
  reload() {
    const inputs = this.#replay?.inputs ?? this.#device.inputsOnPage;
    this.#replay = null;
    this.#device.command(Builtin.RELOAD);
    this.#replay = { inputs, hasBegun: false };
  }

  #part(selector) {
    return this.element.querySelector(selector);
  }

  // On the changed page the same keys might press a button, which nobody asked for.
  #guardReplay(event) {
    if (!this.#replay?.hasBegun) return;
    event.preventDefault();
    this.#replay = null;
    this.#device.forgetInputs();
    queueMicrotask(() => this.#device.command(Builtin.RELOAD));
  }

  #update() {
    const { status } = this.#device;
    if (this.#replay && status === Status.IDLE && !this.#device.hasInputs) {
      if (this.#replay.hasBegun) {
        this.#replay = null;
      } else {
        this.#replay.hasBegun = true;
        return this.#device.input(...this.#replay.inputs);
      }
    }
    this.element.setAttribute("aria-busy", status === Status.FETCHING || status === Status.BUSY);
    const { bytesReceived, bytesSent } = this.#link;
    fill(this.element, { ".traffic": `↓${formatBytes(bytesReceived)} ↑${formatBytes(bytesSent)}` });
  }

  #showFacts(facts) {
    this.#facts = facts;
    const share = `${formatBytes(facts.memoryBytes)} / ${formatBytes(this.#description.buffers.memory)}`;
    fill(this.element, { ".packet": formatBytes(facts.packetBytes), ".memory": share });
  }

  #connectControls(canvas) {
    const device = this.#device;
    const press = (code) => device.press(code);
    let turn = (isForward) => press(isForward ? Key.TAB : Key.BACK_TAB);
    if (this.element.dataset.frame === "module") turn = makeKnob(this.#part(".select"), press);
    else this.#part(".select").onclick = () => press(Key.ENTER);
    this.#part(".previous").onclick = () => turn(false);
    this.#part(".next").onclick = () => turn(true);
    connectPointer(device);
    connectKeys(device, canvas);
    // Tab belongs to the device, so another key leads out of it.
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Escape")
        [...this.element.querySelectorAll("button")].find((button) => button.offsetParent).focus();
    });
  }

  #connectTools(canvas) {
    const { name } = this.#description;
    this.#part(".restart").onclick = () => this.restart();
    this.#part(".slow").onclick = ({ currentTarget }) => {
      const isSlow = this.#link.bitsPerSecond === Infinity;
      this.#link.bitsPerSecond = isSlow ? SLOW_BITS_PER_SECOND : Infinity;
      currentTarget.setAttribute("aria-checked", isSlow);
    };
    this.#part(".screenshot").onclick = () =>
      Object.assign(document.createElement("a"), {
        href: canvas.toDataURL(),
        download: `${name}.png`,
      }).click();
    this.#part(".disassemble").onclick = () => {
      const dialog = document.getElementById("listing");
      const size = this.#facts ? `, ${formatBytes(this.#facts.packetBytes)}` : "";
      fill(dialog, {
        h2: `This page on ${name}${size}`,
        pre: this.#facts?.listing ?? "No page has come yet.",
      });
      dialog.showModal();
    };
  }
}
