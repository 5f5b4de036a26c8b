import { type Configuration, wordBytes } from "./configuration.js";
import { closesWord, OPCODE_BITS } from "./instructions.js";

/** Packs opcodes into words, for the assembler and the shell. Literals follow the word that uses them. */
export class Packer {
  /** The next free address. */
  here = 0;
  private open: { readonly address: number; value: bigint; slots: number } | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly store: (address: number, bytes: readonly number[]) => void,
  ) {}

  /** The test is on the value, so a small opcode may use the short slot at the top of a word. */
  fits(opcode: number): boolean {
    const { open } = this;
    return open !== undefined && opcode * 2 ** (OPCODE_BITS * open.slots) < 2 ** (8 * this.configuration.wordSize);
  }

  /** Says where it went. */
  opcode(opcode: number): { readonly address: number; readonly slot: number } {
    if (this.open === undefined || !this.fits(opcode)) this.open = { address: this.word(0n), value: 0n, slots: 0 };
    const { open } = this;
    const slot = open.slots++;
    open.value |= BigInt(opcode) << BigInt(OPCODE_BITS * slot);
    this.store(open.address, wordBytes(this.configuration, open.value));
    if (closesWord(opcode)) this.close();
    return { address: open.address, slot };
  }

  /** Returns its address. The opcode word stays open. */
  word(value: bigint): number {
    return this.bytes(wordBytes(this.configuration, value));
  }

  bytes(bytes: readonly number[]): number {
    const address = this.here;
    this.store(address, bytes);
    this.here += bytes.length;
    return address;
  }

  /** Emits nothing: the unused zero bits are the NEXT. */
  close(): void {
    this.open = undefined;
  }
}
