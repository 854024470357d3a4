// The whole window as one device. The address may say ?service=2, and #key=HEX for a device key.

import { Device } from "./device.js";
import { connectKeys, connectPointer } from "./input.js";
import { Link } from "./link.js";
import { Builtin, Status } from "./machine.js";
import { BrowserStorage } from "./storage.js";

const RESIZE_MILLISECONDS = 150;
const [MIN_SIDE, MAX_SIDE] = [32, 3200]; // what pages are laid out for
const LANGUAGE_NUMBERS = { en: 1, de: 2 }; // any other is its two letters

// Each of the device's pixels is a whole number of the display's, so that they stay sharp.
function measure() {
  const [width, height] = [innerWidth * devicePixelRatio, innerHeight * devicePixelRatio];
  const scale = Math.max(Math.round(devicePixelRatio), Math.ceil(Math.max(width, height) / MAX_SIDE), 1);
  const side = (length) => Math.max(MIN_SIDE, Math.floor(length / scale));
  return { width: side(width), height: side(height), scale };
}

function show(canvas, { width, height, scale }) {
  canvas.style.width = `${(width * scale) / devicePixelRatio}px`;
  canvas.style.height = `${(height * scale) / devicePixelRatio}px`;
}

function languageNumber() {
  const [code] = navigator.language.toLowerCase().split("-");
  return LANGUAGE_NUMBERS[code] ?? (code.length === 2 ? (code.charCodeAt(0) << 8) | code.charCodeAt(1) : 0);
}

function deviceKey() {
  const digits = location.hash.match(/key=([0-9a-f]{32})/i)?.[1];
  return digits && Uint8Array.from(digits.match(/../g), (pair) => parseInt(pair, 16));
}

// A new layout would lose what was typed and not yet sent, so then it waits for the next page.
function followWindow(device) {
  let timer;
  const fit = () => {
    const size = measure();
    if (size.width !== device.machine.width || size.height !== device.machine.height) {
      if (device.status !== Status.IDLE || device.inputsOnPage.length) return;
      device.resize(size.width, size.height);
    }
    show(device.canvas, size);
  };
  const fitSoon = () => {
    timer ??= setTimeout(() => {
      timer = null;
      fit();
    }, RESIZE_MILLISECONDS);
  };
  addEventListener("resize", fitSoon);
  device.addEventListener("change", fitSoon);
}

const setup = await (await fetch("setup.json")).json();
const service = Number(new URLSearchParams(location.search).get("service") ?? setup.service) || 0;
const description = setup.devices[matchMedia("(pointer: coarse)").matches ? "touch" : "pointer"];
const size = measure();
Object.assign(description.members, {
  width: size.width,
  height: size.height,
  language: languageNumber(),
  device_key: deviceKey(),
});

const canvas = document.querySelector("canvas");
const device = await Device.create(
  description,
  canvas,
  new Link("cptp"),
  new BrowserStorage(location.pathname),
);
if (service === setup.service) document.title = setup.title;
show(canvas, size);
connectKeys(device, document.body);
connectPointer(device);
followWindow(device);
addEventListener("keydown", (event) => {
  const builtin = { b: Builtin.BACK, f: Builtin.FORWARD, h: Builtin.HOME }[event.key];
  if (!event.ctrlKey || !builtin) return;
  event.preventDefault();
  device.command(builtin);
});
canvas.focus();
device.open(service);
