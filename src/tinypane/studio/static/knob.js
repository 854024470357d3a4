// A button as a rotary encoder: drag it round, scroll, or use the arrow keys; a click presses it.

import { connectWheel, Key } from "./input.js";

const DETENT_DEGREES = 24;

export function makeKnob(button, press) {
  let angle = 0;
  let grip = null; // the pointer's angle at the last detent
  let hasTurned = false;

  const turn = (isForward) => {
    angle += isForward ? DETENT_DEGREES : -DETENT_DEGREES;
    button.style.setProperty("--angle", `${angle}deg`);
    press(isForward ? Key.TAB : Key.BACK_TAB);
  };
  const pointerAngle = (event) => {
    const { left, top, width, height } = button.getBoundingClientRect();
    const [x, y] = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    return Math.hypot(x, y) < width / 4 ? null : (Math.atan2(y, x) * 180) / Math.PI;
  };

  button.title = "Drag round or scroll to turn; click to press";
  button.addEventListener("pointerdown", (event) => {
    button.setPointerCapture(event.pointerId);
    [grip, hasTurned] = [pointerAngle(event), false];
  });
  button.addEventListener("pointermove", (event) => {
    const now = pointerAngle(event);
    if (now === null || !button.hasPointerCapture(event.pointerId)) return;
    grip ??= now;
    const travelled = ((now - grip + 540) % 360) - 180;
    if (Math.abs(travelled) < DETENT_DEGREES) return;
    [grip, hasTurned] = [now, true];
    turn(travelled > 0);
  });
  button.addEventListener("click", () => {
    if (!hasTurned) press(Key.ENTER);
    hasTurned = false;
  });
  button.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    turn(event.key === "ArrowRight" || event.key === "ArrowDown");
  });
  connectWheel(button, turn);
  return turn;
}
