// The page: a card for each device, which follow the app's files.

import { socketAddress } from "./link.js";
import { fill, fromTemplate, remembered } from "./parts.js";
import { PhoneCard } from "./phone-card.js";
import { PixelCard } from "./pixel-card.js";

const RECONNECT_MILLISECONDS = 1000;

function showStatus(kind, text) {
  document.getElementById("status").className = kind;
  fill(document, { "#status": text });
}

function showProblems(problems) {
  const articles = problems.map(({ place, message, hint, line, quote: [text, caret], isWarning }) => {
    const article = fromTemplate("problem");
    const gutter = `${line} │ `;
    const quote = [text && gutter + text, caret && " ".repeat(gutter.length) + caret]
      .filter(Boolean)
      .join("\n");
    fill(article, { ".place": place, ".message": message, ".quote": quote, ".hint": hint });
    article.classList.toggle("warning", isWarning);
    return article;
  });
  document.getElementById("problems").replaceChildren(...articles);
}

function follow(cards) {
  const socket = new WebSocket(socketAddress("events"));
  let shown;
  socket.onmessage = ({ data }) => {
    const state = JSON.parse(data);
    const isNew = state.service !== shown?.service || (state.version && !shown.version);
    if (isNew) cards.forEach((card) => card.restart(state.service));
    else if (state.version !== shown.version) cards.forEach((card) => card.reload());
    shown = state;
    document.title = `${state.title} · tinypane studio`;
    fill(document, { "#title": state.title });
    showProblems(state.problems);
    if (state.isStale)
      showStatus("bad", state.version ? "Showing the last version that loaded" : "Does not load");
    else showStatus("good", state.version > 1 ? "Reloaded" : "Reloads on save");
  };
  socket.onclose = () => {
    showStatus("bad", "No server; trying again");
    setTimeout(rejoin, RECONNECT_MILLISECONDS, cards);
  };
}

// The studio that comes back may have been started with other devices.
async function rejoin(cards) {
  const text = await fetch("setup.json").then(
    (response) => response.text(),
    () => setupText,
  );
  if (text === setupText) follow(cards);
  else location.reload();
}

function addChip(name, card) {
  const chip = Object.assign(document.createElement("button"), { textContent: name });
  const show = (isShown) => {
    card.hidden = !isShown;
    chip.setAttribute("aria-pressed", isShown);
  };
  chip.onclick = () => show(card.hidden);
  show(true);
  document.getElementById("chips").append(chip);
}

function connectTheme(button) {
  const choose = (theme) => {
    if (theme) document.documentElement.dataset.theme = theme;
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    button.setAttribute("aria-pressed", isDark);
    button.onclick = () => choose(remembered("theme", isDark ? "light" : "dark"));
  };
  choose(remembered("theme"));
}

connectTheme(document.getElementById("theme"));
const setupText = await (await fetch("setup.json")).text();
const setup = JSON.parse(setupText);
fill(document, { "#file": setup.file });
const cards = setup.devices.map((device, number) => {
  const card = new (device.members ? PixelCard : PhoneCard)(device, number);
  document.querySelector("main").append(card.element);
  addChip(device.name, card.element);
  return card;
});
await Promise.all(cards.map((card) => card.start()));
document.getElementById("restart").onclick = () => cards.forEach((card) => card.restart());
follow(cards);
