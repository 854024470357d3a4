// A byte stream to the server over a WebSocket, which the next message opens again if it has closed.

const BITS_PER_BYTE = 10; // as on a serial line, with its start and stop bits
const PIECE_BYTES = 48;

export function socketAddress(path) {
  const address = new URL(path, location.href);
  address.protocol = address.protocol.replace("http", "ws");
  return address;
}

export class Link {
  bitsPerSecond = Infinity;
  bytesSent = 0;
  bytesReceived = 0;
  onBytes = () => {};
  onLost = () => {};
  onNote = () => {}; // of a text message, which only the studio sends

  #address;
  #socket;
  #queue; // whatever happens on the socket waits its turn here

  constructor(path) {
    this.#address = socketAddress(path);
  }

  send(bytes) {
    this.#socket ??= this.#open();
    this.bytesSent += bytes.length;
    this.#carry(this.#socket, bytes.length, (socket) => socket.send(bytes));
  }

  abandon() {
    this.#socket?.close();
    this.#socket = null;
  }

  #open() {
    const socket = new WebSocket(this.#address);
    socket.binaryType = "arraybuffer";
    this.#queue = new Promise((resolve) => (socket.onopen = socket.onerror = resolve));
    socket.onmessage = ({ data }) => {
      if (typeof data === "string") this.#carry(socket, 0, () => this.onNote(JSON.parse(data)));
      else this.#receive(socket, new Uint8Array(data));
    };
    socket.onclose = () =>
      this.#carry(socket, 0, () => {
        this.#socket = null;
        this.onLost();
      });
    return socket;
  }

  #receive(socket, bytes) {
    const step = this.bitsPerSecond < Infinity ? PIECE_BYTES : bytes.length;
    for (let start = 0; start < bytes.length; start += step) {
      const piece = bytes.subarray(start, start + step);
      this.#carry(socket, piece.length, () => {
        this.bytesReceived += piece.length;
        this.onBytes(piece);
      });
    }
  }

  // Acts once this many bytes have had the time to pass, unless the socket has been given up by then.
  #carry(socket, length, act) {
    if (socket !== this.#socket) return;
    const inTurn = async () => {
      const milliseconds = (1000 * BITS_PER_BYTE * length) / this.bitsPerSecond;
      if (milliseconds && socket === this.#socket)
        await new Promise((wake) => setTimeout(wake, milliseconds));
      if (socket === this.#socket) act(socket);
    };
    this.#queue = this.#queue.then(inTurn).catch(reportError);
  }
}
