/**
 * The instruction formats, most significant bit first:
 *
 *     SIC       opcode:8      x        address:15
 *     Format 1  opcode:8
 *     Format 2  opcode:8      r1:4 r2:4
 *     Format 3  opcode:6 n i  x b p 0  displacement:12
 *     Format 4  opcode:6 n i  x 0 0 1  address:20
 */
/* eslint-disable @typescript-eslint/no-unsafe-enum-assignment -- decoding is turning bits into enums */
import { toSigned } from "../kit/bits.js";
import { type Model, Register, type Row, rowOf } from "./instructions.js";

/** The bits n and i. The SIC format has neither. */
export enum Use {
  Sic,
  Immediate,
  Indirect,
  Simple,
}

/** The bits b, p and e. */
export enum Reach {
  Direct = 0,
  Extended = 1,
  PcRelative = 2,
  BaseRelative = 4,
}

export interface Operand {
  readonly use: Use;
  readonly indexed: boolean;
  readonly reach: Reach;
  /** The address or the displacement; signed if it is relative to PC. */
  readonly field: number;
}

export interface Fields {
  readonly row: Row;
  /** Format 2 has these, and formats 3 and 4 an operand. */
  readonly r1?: number;
  readonly r2?: number;
  readonly operand?: Operand;
}

export function sizeOf({ row, operand }: Fields): number {
  return operand?.reach === Reach.Extended ? 4 : row.format;
}

export function encode({ row, r1 = 0, r2 = 0, operand }: Fields): number[] {
  const opcode = row.op * 4;
  if (operand === undefined) return row.format === 1 ? [opcode] : [opcode, (r1 << 4) | r2];
  const { use, indexed, reach, field } = operand;
  const flags = (indexed ? 0x80 : 0) | (reach << 4);
  if (reach === Reach.Extended) return [opcode | use, flags | ((field >> 16) & 15), (field >> 8) & 255, field & 255];
  return [opcode | use, flags | ((field >> 8) & (use === Use.Sic ? 0x7f : 15)), field & 255];
}

function decodeOperand(word: number): Operand | undefined {
  const use: Use = (word >> 24) & 3;
  const reach: Reach = (word >> 20) & 7;
  const indexed = (word & 0x800000) !== 0;
  if (use === Use.Sic) return { use, indexed, reach: Reach.Direct, field: (word >> 8) & 0x7fff };
  if (!(reach in Reach) || (indexed && use === Use.Immediate)) return undefined;
  const field = reach === Reach.Extended ? word & 0xfffff : (word >> 8) & 0xfff;
  return { use, indexed, reach, field: reach === Reach.PcRelative ? toSigned(field, 12) : field };
}

/** Nothing unless a whole, valid instruction lies at `address`. */
export function decode(
  model: Model,
  read: (address: number) => number | undefined,
  address: number,
): Fields | undefined {
  const word = [0, 1, 2, 3].reduce((bits, index) => (bits << 8) | (read(address + index) ?? 0), 0);
  const row = rowOf(model, word >>> 24);
  if (row === undefined) return undefined;
  let fields: Fields = { row };
  if (row.format === 3) {
    const operand = decodeOperand(word);
    if (operand === undefined) return undefined;
    fields = { row, operand };
  } else if (row.format === 2) {
    const [r1, r2] = [(word >> 20) & 15, (word >> 16) & 15];
    if ((row.operands !== "n" && !(r1 in Register)) || (row.operands === "r1,r2" && !(r2 in Register)))
      return undefined;
    fields = { row, r1, r2: row.operands.includes(",") ? r2 : 0 };
  }
  return read(address) === undefined || read(address + sizeOf(fields) - 1) === undefined ? undefined : fields;
}

const scratch = new DataView(new ArrayBuffer(8));

/** A float is the top 48 bits of an IEEE 754 double, as it is in SicTools. */
export function readFloat(memory: DataView, address: number): number {
  scratch.setInt32(0, memory.getInt32(address));
  scratch.setInt32(4, memory.getUint16(address + 4) << 16);
  return scratch.getFloat64(0);
}

export function writeFloat(memory: DataView, address: number, value: number): void {
  // Hosts disagree about the bits of a NaN.
  if (Number.isNaN(value)) scratch.setBigUint64(0, 0x7ff8n << 48n);
  else scratch.setFloat64(0, value);
  memory.setInt32(address, scratch.getInt32(0));
  memory.setUint16(address + 4, scratch.getUint16(4));
}

export function floatToBytes(value: number): number[] {
  const bytes = new Uint8Array(6);
  writeFloat(new DataView(bytes.buffer), 0, value);
  return [...bytes];
}

export function floatFromBytes(bytes: readonly number[]): number {
  return readFloat(new DataView(Uint8Array.from(bytes).buffer), 0);
}
