// A device's records, in the browser's localStorage. Where that is full or forbidden, it just forgets.

export class BrowserStorage {
  #prefix;

  constructor(name) {
    this.#prefix = `tinypane/1/${name}/`;
  }

  get(key) {
    try {
      return Uint8Array.from(atob(localStorage.getItem(this.#prefix + key) ?? ""), (char) =>
        char.charCodeAt(0),
      );
    } catch {
      return new Uint8Array();
    }
  }

  set(key, bytes) {
    try {
      localStorage.removeItem(this.#prefix + key);
      const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
      if (text) localStorage.setItem(this.#prefix + key, btoa(text));
    } catch {
      // The client checks its records, and fetches what is missing.
    }
  }
}
