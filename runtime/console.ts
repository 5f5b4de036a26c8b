import { Fault } from "./fault.js";

/** Thrown by a read that needs input which has not been typed yet. Nothing has been consumed. */
export class InputPending extends Error {}

/** How far one read may look for the end of its line or for its number. */
const MAX_READ_BYTES = 1 << 20;

export class ReadTooLong extends Fault {
  constructor() {
    super("input", `the next ${MAX_READ_BYTES >> 20} MB of input holds no complete number or line`);
  }
}

/** Thrown by a write that takes the output past `Console.maxWritten`. */
export class OutputFull extends Error {}

export type Channel = "output" | "error";
/** The bytes are valid only during the call. */
export type Sink = (bytes: Uint8Array, channel: Channel) => void;

export const END_OF_INPUT = -1;
const LINE_FEED = 10;
const RETURN = 13;
const BUFFER_BYTES = 1 << 14;
const encoder = new TextEncoder();

/** A program's input and output, as bytes. Input arrives piece by piece, so any read may throw `InputPending`. */
export class Console {
  /** Bytes read so far, or since `forgetRead`. */
  consumed = 0;
  /** Bytes of output so far. */
  written = 0;
  /** Whether a person types the input while the program runs, so that looking ahead in it would make them wait. */
  interactive = false;
  /** For a host that keeps the output. One instruction can print a great deal, so counting steps would not do. */
  maxWritten = Infinity;

  private input = new Uint8Array(0);
  private inputLength = 0;
  private closed = false;
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private buffered = 0;

  constructor(private readonly sink: Sink) {}

  supply(bytes: Uint8Array): void {
    const needed = this.inputLength + bytes.length;
    if (needed > this.input.length) {
      const larger = new Uint8Array(Math.max(needed, 2 * this.input.length));
      larger.set(this.input);
      this.input = larger;
    }
    this.input.set(bytes, this.inputLength);
    this.inputLength = needed;
  }

  /** Frees the input that has been read, for a host that never winds back. */
  forgetRead(): void {
    this.input.copyWithin(0, this.consumed, this.inputLength);
    this.inputLength -= this.consumed;
    this.consumed = 0;
  }

  closeInput(): void {
    this.closed = true;
  }

  /** A byte that has not been read yet, or `END_OF_INPUT`. Look ahead with this, then `skip` what was used. */
  peekByte(ahead = 0): number {
    if (ahead > MAX_READ_BYTES) throw new ReadTooLong();
    const at = this.consumed + ahead;
    if (at < this.inputLength) return this.input[at] ?? END_OF_INPUT;
    if (this.closed) return END_OF_INPUT;
    throw new InputPending();
  }

  skip(count: number): void {
    this.consumed += count;
  }

  readByte(): number {
    const byte = this.peekByte();
    if (byte !== END_OF_INPUT) this.consumed++;
    return byte;
  }

  /** As many as have arrived, up to `limit`; none only at the end of the input. */
  readBytes(limit: number): Uint8Array {
    if (limit > 0) this.peekByte();
    const bytes = this.input.slice(this.consumed, Math.min(this.consumed + limit, this.inputLength));
    this.consumed += bytes.length;
    return bytes;
  }

  /** A line without its LF, CRLF or CR; nothing at the end of the input. */
  readLine(): Uint8Array | undefined {
    let length = 0;
    let byte = this.peekByte();
    if (byte === END_OF_INPUT) return undefined;
    while (byte !== END_OF_INPUT && byte !== LINE_FEED && byte !== RETURN) byte = this.peekByte(++length);
    const ending = byte === END_OF_INPUT ? 0 : byte === RETURN && this.peekByte(length + 1) === LINE_FEED ? 2 : 1;
    const line = this.input.slice(this.consumed, this.consumed + length);
    this.consumed += length + ending;
    return line;
  }

  writeByte(byte: number): void {
    this.buffer[this.buffered++] = byte;
    this.written++;
    if (this.buffered < BUFFER_BYTES) return;
    this.flush();
    if (this.written > this.maxWritten) throw new OutputFull();
  }

  /** As UTF-8. */
  writeText(text: string): void {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) {
        for (const byte of encoder.encode(text.slice(index))) this.writeByte(byte);
        return;
      }
      this.writeByte(code);
    }
  }

  /** To standard error, which is no part of the program's output. */
  writeError(bytes: Uint8Array): void {
    this.flush();
    this.sink(bytes, "error");
  }

  /** The function returned winds the console back to now: input supplied since is forgotten. */
  save(): () => void {
    this.flush();
    const { consumed, written, inputLength, closed } = this;
    return () => Object.assign(this, { consumed, written, inputLength, closed, buffered: 0 });
  }

  flush(): void {
    const count = this.buffered;
    this.buffered = 0;
    if (count > 0) this.sink(this.buffer.subarray(0, count), "output");
  }
}
