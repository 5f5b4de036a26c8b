import { outputText } from "../output-text.js";

const CAPACITY = 1 << 20;

/**
 * What the program's terminal would show: its output, with typed input echoed. It is a ring that is saved with the
 * machine's memory, so going back withdraws output, and a program that prints for ever takes no more room.
 */
export class Transcript {
  readonly memory = new Uint8Array(CAPACITY);
  /** Bytes so far, including those that the ring has lost. */
  length = 0;

  append(bytes: Uint8Array): void {
    for (const byte of bytes) this.memory[this.length++ % CAPACITY] = byte;
  }

  /** The offset of the oldest byte that is still held. */
  get oldest(): number {
    return Math.max(0, this.length - CAPACITY);
  }

  /** From an offset to the end. */
  text(from = 0): string {
    const start = Math.max(from, this.oldest);
    const bytes = new Uint8Array(Math.max(0, this.length - start));
    return outputText(bytes.map((_, index) => this.memory[(start + index) % CAPACITY] ?? 0));
  }
}
