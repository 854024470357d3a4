// The browser's keys, mouse and touches, as a device's.

export const Key = { BACK_TAB: 0xfe20, TAB: 0xff09, ENTER: 0xff0d };

const NAMED_KEYS = {
  Backspace: 0xff08,
  Tab: Key.TAB,
  Enter: Key.ENTER,
  Escape: 0xff1b,
  Home: 0xff50,
  ArrowLeft: 0xff51,
  ArrowUp: 0xff52,
  ArrowRight: 0xff53,
  ArrowDown: 0xff54,
  PageUp: 0xff55,
  PageDown: 0xff56,
  End: 0xff57,
  Delete: 0xffff,
};
// A knob or three buttons have nothing but these three keys.
const STEPPING_KEYS = {
  ArrowLeft: Key.BACK_TAB,
  ArrowUp: Key.BACK_TAB,
  ArrowRight: Key.TAB,
  ArrowDown: Key.TAB,
  " ": Key.ENTER,
};
const UNICODE_KEYS = 0x1000000;
const HAS_KEYBOARD = 1;
const [WHEEL_UP, WHEEL_DOWN] = [4, 5];
const WHEEL_STEP = 50; // a notch scrolls at least this far, and a touchpad in many small steps

export function hasKeyboard({ members }) {
  return Boolean(members.features & HAS_KEYBOARD);
}

function characterKey(character) {
  const point = character.codePointAt(0);
  return point > 0xff ? UNICODE_KEYS + point : point;
}

function keyCode(event, description) {
  const isAltGraph = event.getModifierState("AltGraph");
  const isCharacter = [...event.key].length === 1;
  if (event.metaKey || (event.ctrlKey && !isAltGraph) || (event.altKey && !isCharacter)) return undefined;
  if (event.key === "Tab" && event.shiftKey) return Key.BACK_TAB;
  if (!hasKeyboard(description) && event.key in STEPPING_KEYS) return STEPPING_KEYS[event.key];
  return isCharacter ? characterKey(event.key) : NAMED_KEYS[event.key];
}

export function connectKeys(device, element) {
  const held = new Map();
  element.addEventListener("keydown", (event) => {
    const code = keyCode(event, device.description);
    if (!code) return;
    event.preventDefault();
    held.set(event.code, code);
    device.key(code, true);
  });
  element.addEventListener("keyup", (event) => {
    if (held.has(event.code)) device.key(held.get(event.code), false);
    held.delete(event.code);
  });
  document.addEventListener("paste", (event) => {
    if (!element.contains(document.activeElement)) return;
    const text = event.clipboardData.getData("text").replace(/\s/g, " ");
    for (const character of text) device.press(characterKey(character));
  });
}

export function connectPointer(device) {
  const { canvas } = device;
  let heldButton = 0;
  const place = (event) => {
    const box = canvas.getBoundingClientRect();
    const x = ((event.clientX - box.left) * canvas.width) / box.width;
    return [Math.floor(x), Math.floor(((event.clientY - box.top) * canvas.height) / box.height)];
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (heldButton) return;
    canvas.setPointerCapture(event.pointerId);
    heldButton = event.button + 1;
    device.input(["button", ...place(event), heldButton, true]);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (event.isPrimary) device.input(["pointer", ...place(event), heldButton]);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(name, (event) => {
      if (heldButton) device.input(["button", ...place(event), heldButton, false]);
      heldButton = 0;
    });
  }
  connectWheel(canvas, (isForward, event) => {
    const notch = ["button", ...place(event), isForward ? WHEEL_DOWN : WHEEL_UP];
    if (device.description.members.mouse_buttons >= WHEEL_DOWN)
      device.input([...notch, true], [...notch, false]);
    else device.press(isForward ? Key.TAB : Key.BACK_TAB);
  });
}

// The wheel scrolls the browser's page unless the element has the focus.
export function connectWheel(element, step) {
  let travelled = 0;
  const turn = (event) => {
    if (document.activeElement !== element || event.ctrlKey) return;
    event.preventDefault();
    travelled += event.deltaMode ? Math.sign(event.deltaY) * WHEEL_STEP : event.deltaY;
    if (Math.abs(travelled) < WHEEL_STEP) return;
    step(travelled > 0, event);
    travelled = 0;
  };
  element.addEventListener("wheel", turn, { passive: false });
}
