import { type Configuration, readWord } from "./configuration.js";
import { closesWord, INSTRUCTIONS, LIT_PC_REL, OPCODE_BITS, takesLiteral } from "./instructions.js";
import { hex } from "../kit/bits.js";

export interface Slot {
  readonly opcode: number;
  /** What it pushes, unsigned, if it takes a literal and the literal is there. */
  readonly literal?: bigint | undefined;
}

interface OpcodeWord {
  /** With the NEXT that ends the word, unless its last opcode closes it. */
  readonly slots: readonly Slot[];
  /** The address after its last literal. */
  readonly end: number;
  /** Whether the assembler could have made it. */
  readonly wellFormed: boolean;
}

export function decodeWord(configuration: Configuration, bytes: ArrayLike<number>, address: number): OpcodeWord {
  const { wordSize } = configuration;
  const slots: Slot[] = [];
  let end = address + wordSize;
  let wellFormed = true;
  for (let rest = readWord(configuration, bytes, address); ;) {
    const opcode = Number(BigInt.asUintN(OPCODE_BITS, rest));
    rest >>= BigInt(OPCODE_BITS);
    let literal: bigint | undefined;
    if (takesLiteral(opcode) && end + wordSize <= bytes.length) {
      const base = opcode === LIT_PC_REL ? BigInt(end) : 0n;
      literal = BigInt.asUintN(8 * wordSize, readWord(configuration, bytes, end) + base);
      end += wordSize;
    }
    slots.push({ opcode, literal });
    if (closesWord(opcode) && rest === 0n) return { slots, end, wellFormed };
    if (closesWord(opcode) || opcode >= INSTRUCTIONS.length || takesLiteral(opcode) !== (literal !== undefined)) {
      wellFormed = false;
    }
  }
}

/** Small numbers in decimal, with their sign; the rest in hexadecimal. */
export function showValue({ wordSize }: Configuration, value: bigint): string {
  const signed = BigInt.asIntN(8 * wordSize, value);
  return signed > -0x10000n && signed < 0x10000n
    ? String(signed)
    : `0x${BigInt.asUintN(8 * wordSize, value).toString(16)}`;
}

export function showSlot(configuration: Configuration, { opcode, literal }: Slot): string {
  const mnemonic = INSTRUCTIONS[opcode]?.mnemonic ?? `(opcode 0x${hex(opcode, 2)})`;
  return literal === undefined ? mnemonic : `${mnemonic} ${showValue(configuration, literal)}`;
}
