import type { Program } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";
import { disassembleImage, type DisassemblySyntax } from "../kit/disassembly.js";
import { PROGRAM_ROM } from "./board.js";
import { decode } from "./decode.js";

function data(words: readonly number[]): string {
  return `dw ${words.map((word) => `0x${hex(word, 4)}`).join(",")}`;
}

const SYNTAX: DisassemblySyntax = {
  unitDigits: 4,
  comment: ";",
  labelSuffix: ":",
  dataWidth: 4,
  decode(read, address) {
    const { words, target } = decode(read, address);
    const text = (label: string | undefined): string => {
      const decoded = decode(read, address, label);
      return decoded.exact ? decoded.text : data(words);
    };
    return { units: words, target: words.length > 1 ? target : undefined, text };
  },
  data,
  origin: (address, previousEnd) =>
    address === PROGRAM_ROM && previousEnd === undefined ? [] : [`/org 0x${hex(address, 4)}`],
};

export function disassemble(program: Program): string {
  return `${disassembleImage(program.image, SYNTAX, program).join("\n")}\n`;
}
