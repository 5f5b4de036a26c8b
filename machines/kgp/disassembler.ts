import type { Instruction } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";
import { disassembleImage, type DisassemblySyntax } from "../kit/disassembly.js";
import { decode, encode, type Fields, FORMS, SP } from "./instructions.js";

export function registerName(number: number): string {
  return number === SP ? "SP" : `R${number}`;
}

function show(fields: Fields, label?: string): string {
  const { row, k } = fields;
  const operands = FORMS[row.form].operands.replace(/r[dst]|k|target/g, (part) => {
    if (part === "rd" || part === "rs" || part === "rt") return registerName(fields[part]);
    return part === "k" ? String(k) : (label ?? `#${k}`);
  });
  return `${row.mnemonic} ${operands}`.trimEnd();
}

function showWords(words: readonly number[]): string {
  return `.word ${words.map((word) => `0x${hex(word, 8)}`).join(", ")}`;
}

export function describeInstruction(word: number, position: number): Instruction {
  const fields = decode(word);
  const text = fields === undefined ? showWords([word]) : show(fields);
  return {
    position,
    next: position + 1,
    hex: hex(word, 8),
    text,
    summary: fields?.row.summary ?? "Not an instruction.",
  };
}

const DATA: DisassemblySyntax = {
  unitDigits: 8,
  comment: ";",
  labelSuffix: ":",
  dataWidth: 4,
  data: showWords,
  origin: (address) => [`.data ${address}`],
};

const TEXT: DisassemblySyntax = {
  ...DATA,
  dataWidth: 1,
  origin: () => [],
  decode(read, address) {
    const fields = decode(read(address) ?? 0);
    if (fields === undefined) return undefined;
    const target = FORMS[fields.row.form].operands.includes("target") ? address + fields.k : undefined;
    return { units: [encode(fields)], target, text: (label) => show(fields, label) };
  },
};

export function disassemble({ image, data = [], labels }: Program): string {
  return [...disassembleImage(image, TEXT, { labels }), ...disassembleImage(data, DATA), ""].join("\n");
}
