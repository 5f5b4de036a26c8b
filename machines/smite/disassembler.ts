import { hex } from "../kit/bits.js";
import { imageBytes, readWord, type SmiteProgram } from "./configuration.js";
import { decodeWord, showSlot, showValue, type Slot } from "./decode.js";
import { BRANCH, BRANCHZ, CALL, HALT, INSTRUCTIONS, LIT_PC_REL, NEXT } from "./instructions.js";

const INDENT = 8;
const REMARK_COLUMN = 72;

/** An opcode word with its literals, or a directive. */
type Line = { readonly address: number } & ({ readonly slots: readonly Slot[] } | { readonly directive: string });

function divide(program: SmiteProgram): Line[] {
  const { wordSize } = program;
  const bytes = imageBytes(program);
  const lines: Line[] = [];
  const wholeWords = bytes.length - (bytes.length % wordSize);
  let reached = true;
  for (let address = 0; address < wholeWords;) {
    let end = address;
    while (end < wholeWords && readWord(program, bytes, end) === 0n) end += wordSize;
    if (end > address) lines.push({ address, directive: `.space ${end - address}` });
    else {
      const word = decodeWord(program, bytes, address);
      const last = word.slots.at(-1)?.opcode;
      // A small number decodes as an opcode or two and a NEXT. Where nothing runs into it, it is more likely data.
      const isCode: boolean = word.wellFormed && (reached || last !== NEXT || word.slots.length > 3);
      const value = showValue(program, readWord(program, bytes, address));
      lines.push(isCode ? { address, slots: word.slots } : { address, directive: `.word ${value}` });
      reached = isCode && last !== BRANCH && last !== HALT;
      end = isCode ? word.end : address + wordSize;
    }
    address = end;
  }
  const tail = bytes.subarray(wholeWords);
  if (tail.length > 0) lines.push({ address: wholeWords, directive: `.byte ${tail.join(", ")}` });
  return lines;
}

/** The literal of a slot, if it is used as an address of code. */
function targetOf(slots: readonly Slot[], index: number): number | undefined {
  const { opcode, literal } = slots[index]!;
  const jumps = [BRANCH, BRANCHZ, CALL].includes(slots[index + 1]?.opcode ?? NEXT);
  return literal !== undefined && (jumps || opcode === LIT_PC_REL) ? Number(literal) : undefined;
}

/** One line an opcode word. Each ends in the instruction that closes it, so it packs just as it was. */
export function disassemble(program: SmiteProgram): string {
  const lines = divide(program);
  const starts = new Set(lines.map(({ address }) => address));
  const labels = new Map<number | undefined, string>();
  for (const slots of lines.map((line) => ("slots" in line ? line.slots : []))) {
    for (const target of slots.map((_, index) => targetOf(slots, index))) {
      if (target !== undefined && starts.has(target)) labels.set(target, `L${hex(target, 4)}`);
    }
  }
  for (const [name, address] of program.symbols) if (starts.has(address)) labels.set(address, name);

  const showInLine = (slot: Slot, index: number, slots: readonly Slot[]): string => {
    const label = labels.get(targetOf(slots, index));
    return label === undefined ? showSlot(program, slot) : `${INSTRUCTIONS[slot.opcode]!.mnemonic} ${label}`;
  };
  const rows = lines.map((line) => {
    const label = labels.get(line.address);
    const body = "slots" in line ? line.slots.map(showInLine).join(" ") : line.directive;
    const text = (label === undefined ? "" : `${label}: `).padEnd(INDENT) + body;
    return `${text.padEnd(REMARK_COLUMN - 1)} ; 0x${hex(line.address, 4)}\n`;
  });
  return `; Assemble with --word-size ${program.wordSize}${program.bigEndian ? " --big-endian" : ""}\n${rows.join("")}`;
}
