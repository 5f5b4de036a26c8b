import type { Segment } from "../../../runtime/program.js";
import { alignUp } from "../../kit/bits.js";
import { identify } from "../encoding.js";
import { dataRegions, type Layout, type Region } from "../layouts.js";

/** What a word of text holds. */
export const EMPTY = 0;
export const INSTRUCTION = 1;
export const UNDEFINED = 2;

/** A region, with the place of its first byte in the one buffer that holds them all. */
export interface Window {
  /** Signed, like every address in the processor, so that the engine keeps it in a machine register. */
  readonly first: number;
  readonly size: number;
  readonly offset: number;
}

/** Negative if the address is outside the window. */
function offsetIn({ first, size, offset }: Window, address: number): number {
  const distance = (address - first) | 0;
  return distance >= 0 && distance < size ? offset + distance : -1;
}

/** All of memory, little-endian like the hosts that run it. The host supplies a page only once it is touched. */
export class Memory {
  readonly data: Window;
  readonly stack: Window;
  readonly text: Window;
  readonly bytes: Uint8Array;
  readonly halves: Int16Array;
  readonly words: Int32Array;
  /** Offsets from here up are text, and then kernel text. */
  readonly codeOffset: number;
  /** One entry for each word from `codeOffset` up. */
  readonly contents: Uint8Array;
  private readonly kernelText: Window;
  private readonly others: readonly Window[];

  /** The buffer has `spare` more bytes after those of memory, for the rest of the machine's state. */
  constructor(layout: Layout, image: readonly Segment[], spare: number) {
    let length = 0;
    // An offset is aligned exactly as its address is.
    const open = ({ first, last }: Region): Window => {
      const window = { first: first | 0, size: (last - first + 1) | 0, offset: (length + (first % 8)) | 0 };
      length = alignUp(window.offset + window.size, 8);
      return window;
    };
    this.data = open(layout.data);
    this.stack = open(layout.stack);
    this.others = dataRegions(layout).slice(2).map(open);
    this.text = open(layout.text);
    this.kernelText = open(layout.kernelText);
    this.codeOffset = this.text.offset;
    // Translated code needs a buffer whose size is a power of two.
    const codeWords = (length - this.codeOffset) / 4;
    const buffer = new ArrayBuffer(2 ** Math.ceil(Math.log2(length + spare + codeWords)));
    this.bytes = new Uint8Array(buffer, 0, length);
    this.halves = new Int16Array(buffer, 0, length / 2);
    this.words = new Int32Array(buffer, 0, length / 4);
    this.contents = new Uint8Array(buffer, length + spare, codeWords);
    for (const segment of image) this.load(segment);
  }

  /** The offset of an address in data memory, or a negative number. */
  locateData(address: number): number {
    let offset = offsetIn(this.data, address);
    if (offset < 0) offset = offsetIn(this.stack, address);
    for (let index = 0; offset < 0 && index < this.others.length; index++)
      offset = offsetIn(this.others[index]!, address);
    return offset;
  }

  locateCode(address: number): number {
    const offset = offsetIn(this.text, address);
    return offset < 0 ? offsetIn(this.kernelText, address) : offset;
  }

  locate(address: number): number {
    const offset = this.locateData(address);
    return offset < 0 ? this.locateCode(address) : offset;
  }

  /** The byte at an address. The rest of a word that starts inside a region counts as part of it. */
  offsetOfByte(address: number): number {
    const offset = this.locate(address);
    const start = offset < 0 ? this.locate(address & ~3) : -1;
    return start < 0 ? offset : start + (address & 3);
  }

  /** `EMPTY`, `INSTRUCTION` or `UNDEFINED`, for the word at an offset. Data is whichever it looks like. */
  contentAt(offset: number): number {
    return offset >= this.codeOffset ? this.contents[(offset - this.codeOffset) >> 2]! : this.classify(offset);
  }

  /** The word of text at an address, if one has been put there. */
  codeAt(address: number): number | undefined {
    const offset = address & 3 ? -1 : this.locateCode(address);
    return offset < 0 || this.contentAt(offset) === EMPTY ? undefined : this.words[offset >> 2];
  }

  /** Call it after changing the word at an offset that may be text. */
  changed(offset: number): void {
    if (offset >= this.codeOffset) this.contents[(offset - this.codeOffset) >> 2] = this.classify(offset);
  }

  private classify(offset: number): number {
    return identify(this.words[offset >> 2]!) === undefined ? UNDEFINED : INSTRUCTION;
  }

  private load({ address, units }: Segment): void {
    const start = offsetIn(this.data, address | 0);
    if (start >= 0 && start + units.length <= this.data.size) return this.bytes.set(units, start);
    for (let index = 0; index < units.length; index++) {
      const offset = this.offsetOfByte((address + index) | 0);
      if (offset < 0) continue;
      this.bytes[offset] = units[index]!;
      if ((offset & 3) === 3 || index === units.length - 1) this.changed(offset);
    }
  }
}
