import type { Instruction } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { hexOfUnits } from "../kit/bits.js";
import { type Decoded, disassembleImage, type DisassemblySyntax } from "../kit/disassembly.js";
import { decode, encode, type Fields, type Operand, Reach, sizeOf, Use } from "./encoding.js";
import { type Model, Op, Register } from "./instructions.js";
import { showAddress, upperHex } from "./sections.js";

type Read = (address: number) => number | undefined;

/**
 * What B holds is not known until the program runs, so a base-relative operand is written as an offset from this
 * symbol. It lies beyond memory, where no other kind of addressing could reach.
 */
const BASE = "BASE";
const BASE_PREAMBLE = [
  `${BASE}    EQU     0x800000            . stands for whatever B holds`,
  `        BASE    ${BASE}`,
];

function statement(mnemonic: string, operands: string): string {
  return `${mnemonic.padEnd(7)} ${operands}`.trimEnd();
}

function showBytes(bytes: readonly number[]): string {
  return statement("BYTE", `X'${hexOfUnits(bytes, 2).toUpperCase()}'`);
}

function fromHere(distance: number): string {
  return distance === 0 ? "*" : `*${distance > 0 ? "+" : ""}${distance}`;
}

function showOperand({ use, indexed, reach, field }: Operand, label: string | undefined): string {
  const number = use === Use.Immediate ? String(field) : showAddress(field);
  const place =
    label ??
    (reach === Reach.PcRelative ? fromHere(field + 3) : reach === Reach.BaseRelative ? `${BASE}+${field}` : number);
  return `${use === Use.Immediate ? "#" : use === Use.Indirect ? "@" : ""}${place}${indexed ? ",X" : ""}`;
}

function show({ row, r1 = 0, r2 = 0, operand }: Fields, label?: string): string {
  const first = Register[r1] ?? "";
  const operands = {
    "": "",
    m: operand === undefined ? "" : showOperand(operand, label),
    n: String(r1),
    r1: first,
    "r1,r2": `${first},${Register[r2] ?? ""}`,
    "r1,n": `${first},${r2 + 1}`,
  };
  return statement(`${operand?.reach === Reach.Extended ? "+" : ""}${row.mnemonic}`, operands[row.operands]);
}

/** The address that an instruction names, where a label would assemble to the same bytes. */
function targetOf(model: Model, { row, operand }: Fields, address: number): number | undefined {
  if (operand === undefined || row.operands === "") return undefined;
  if (operand.reach === Reach.PcRelative) return address + 3 + operand.field;
  return !model.xe || (operand.reach === Reach.Extended && operand.use !== Use.Immediate) ? operand.field : undefined;
}

/** Whether the assembler can be made to choose this very encoding. */
function isWritable(model: Model, { row, operand }: Fields): boolean {
  if (operand === undefined) return true;
  const { use, indexed, reach, field } = operand;
  if ((model.xe && use === Use.Sic) || (indexed && use === Use.Indirect)) return false;
  const plain = !indexed && field === 0 && (use === Use.Simple || use === Use.Sic) && reach <= Reach.Extended;
  return row.op !== Op.RSUB || plain;
}

export function describeInstruction(
  model: Model,
  read: Read,
  position: number,
  labelAt: (address: number) => string | undefined,
): Instruction | undefined {
  const first = read(position);
  if (first === undefined) return undefined;
  const fields = decode(model, read, position);
  const bytes = Array.from({ length: fields === undefined ? 1 : sizeOf(fields) }, (_, at) => read(position + at) ?? 0);
  const target = fields && targetOf(model, fields, position);
  const text =
    fields === undefined ? showBytes(bytes) : show(fields, target === undefined ? undefined : labelAt(target));
  const summary = fields?.row.summary ?? "Not an instruction.";
  return { position, next: position + bytes.length, hex: hexOfUnits(bytes, 2), text: text.replace(/ +/, " "), summary };
}

function decodeStatement(model: Model, read: Read, address: number): Decoded | undefined {
  const fields = decode(model, read, address);
  if (fields === undefined) return undefined;
  const units = encode(fields);
  if (isWritable(model, fields))
    return { units, target: targetOf(model, fields, address), text: (label) => show(fields, label) };
  // On the XE, bytes that read as a SIC-format LDA are far more likely a small number.
  if (units[0] === 0) return { units, text: () => statement("WORD", String(units[1]! * 256 + units[2]!)) };
  return { units, text: () => `${showBytes(units)} . ${show(fields).replace(/ +/, " ")}` };
}

function usableNames({ symbols, labels, placements }: Program): Map<string, number> {
  const starts = new Set(placements.map(({ address }) => address));
  const places = [...symbols].filter(([name, value]) => labels.has(name) || starts.has(value));
  return new Map(places.filter(([name]) => /^[A-Za-z_]\w*$/.test(name) && name !== BASE));
}

export function disassemble(model: Model, program: Program): string {
  const { image, entry, placements } = program;
  const labels = usableNames(program);
  const given = new Map([...labels].map(([name, address]) => [address, name]));
  /** Places that have no statement to carry a label, as reserved space has not, are named by equates. */
  const equates = new Map<string, number>();

  function equate(address: number | undefined): string | undefined {
    if (address === undefined || address < 0) return undefined;
    const name = given.get(address) ?? `V${upperHex(address, 4)}`;
    if ((labels.get(name) ?? address) !== address) return undefined;
    equates.set(name, address);
    return name;
  }

  const syntax: DisassemblySyntax = {
    unitDigits: 2,
    comment: ".",
    labelSuffix: "",
    dataWidth: 6,
    decode(read, address) {
      const decoded = decodeStatement(model, read, address);
      return decoded && { ...decoded, text: (label) => decoded.text(label ?? equate(decoded.target)) };
    },
    data: showBytes,
    origin: (address, previousEnd) => [
      previousEnd === undefined
        ? statement("START", `0x${upperHex(address, 1)}`)
        : statement("RESB", String(address - previousEnd)),
    ],
  };
  const lines = disassembleImage(image, syntax, { labels, placements });
  const start = image[0]?.address ?? 0;
  return [
    ...lines.slice(0, 1),
    ...Array.from(equates, ([name, address]) => `${name.padEnd(7)} ${statement("EQU", fromHere(address - start))}`),
    ...(lines.some((line) => line.includes(`${BASE}+`)) ? BASE_PREAMBLE : []),
    ...lines.slice(1),
    `        ${statement("END", showAddress(entry))}\n`,
  ].join("\n");
}
