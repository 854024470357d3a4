// A phone on a USSD call, with a count of the screen's characters.

import { socketAddress } from "./link.js";
import { fill, makeCard } from "./parts.js";

export class PhoneCard {
  #number;
  #socket;
  #opening;
  #hasEnded = false;

  constructor({ name, characters }, number) {
    this.#number = number;
    this.element = makeCard("phone-card", name, `${characters} characters · typed replies`);
  }

  start() {
    const input = this.element.querySelector("input");
    this.element.querySelector(".restart").onclick = () => this.restart();
    this.element.querySelector("form").onsubmit = (event) => {
      event.preventDefault();
      this.#ask(this.#hasEnded ? "dial" : `send ${input.value}`);
      input.value = "";
    };
  }

  restart() {
    this.#ask("dial");
  }

  reload() {
    this.#ask("refresh");
  }

  async #ask(message) {
    const isNewCall = !this.#socket;
    if (isNewCall) this.#connect();
    this.element.setAttribute("aria-busy", true);
    await this.#opening;
    this.#socket?.send(isNewCall ? "dial" : message);
  }

  #connect() {
    const socket = (this.#socket = new WebSocket(socketAddress(`devices/${this.#number}`)));
    this.#opening = new Promise((resolve) => (socket.onopen = resolve));
    socket.onmessage = ({ data }) => this.#show(JSON.parse(data));
    socket.onclose = () => {
      this.#socket = null;
      this.#show({ text: "No server. Trying again.", ends: true, used: 0, limit: 0, alphabet: "–" });
    };
  }

  #show({ text, ends, asksSecret, used, limit, alphabet }) {
    this.#hasEnded = ends;
    fill(this.element, {
      ".screen": text,
      ".characters": limit ? `${used}/${limit}` : "–",
      ".alphabet": alphabet,
      ".reply button": ends ? "Dial" : "Send",
    });
    const input = this.element.querySelector("input");
    Object.assign(input, { type: asksSecret ? "password" : "text", readOnly: ends });
    input.placeholder = ends ? "Call ended" : "Reply";
    this.element.querySelector(".gauge span").style.width = `${(100 * used) / (limit || 1)}%`;
    this.element.setAttribute("aria-busy", false);
  }
}
