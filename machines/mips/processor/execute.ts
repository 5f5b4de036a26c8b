/** The plain interpreter: what each valid instruction word does. `instructions.ts` has the codes. */
import { branchTarget, jumpTarget } from "../encoding.js";
import { BAD_ADDRESS, CAUSE, EPC, HI, LO, RA, STATUS } from "../registers.js";
import { loadByte, readable, store, writable } from "./access.js";
import { CALL, type Cpu, JUMP, RETURN } from "./cpu.js";
import { breakError, EXCEPTION_LEVEL, overflowError, trapError } from "./exceptions.js";
import { evenRegister, flagAgrees, operateOnFloats } from "./float.js";

/** Bits 63-32 of a product whose low half is known. The double's error is far below 2^31, so rounding cures it. */
function highProduct(left: number, right: number, low: number): number {
  return Math.floor((left * right - (low >>> 0)) / 2 ** 32 + 0.5) | 0;
}

/** Puts a product in hi:lo, or with a `sign` adds it to them or takes it away. */
function multiply({ registers }: Cpu, left: number, right: number, sign: -1 | 0 | 1 = 0): void {
  const low = Math.imul(left, right);
  const high = highProduct(left, right, low);
  const sum = sign === 0 ? low >>> 0 : (registers[LO]! >>> 0) + sign * (low >>> 0);
  registers[HI] = sign === 0 ? high : registers[HI]! + sign * high + Math.floor(sum / 2 ** 32);
  registers[LO] = sum;
}

function divide({ registers }: Cpu, left: number, right: number): void {
  if (right === 0) return;
  registers[HI] = left % right;
  registers[LO] = left / right;
}

function checked(cpu: Cpu, left: number, sign: "+" | "-", right: number): number {
  const exact = sign === "+" ? left + right : left - right;
  if ((exact | 0) !== exact) throw overflowError(cpu, left, sign, right);
  return exact;
}

function branchIf(cpu: Cpu, taken: boolean, kind = JUMP): void {
  if (!taken) return;
  if (kind === CALL) cpu.registers[RA] = cpu.returnAddress(cpu.pc);
  const { farBranches } = cpu.program;
  cpu.jump(kind, (farBranches.size > 0 ? farBranches.get(cpu.pc >>> 0) : undefined) ?? branchTarget(cpu.pc, cpu.word));
}

/** The low three bits of a trap's code choose its test. */
function trapIf(cpu: Cpu, test: number, signedLeft: number, signedRight: number): void {
  const left = test & 1 ? signedLeft >>> 0 : signedLeft;
  const right = test & 1 ? signedRight >>> 0 : signedRight;
  const holds = test < 2 ? left >= right : test < 4 ? left < right : test === 4 ? left === right : left !== right;
  if (holds) throw trapError(cpu, left, right);
}

/** Op 0. Returns the new value of rd, if it has one. */
function special(cpu: Cpu, word: number, s: number, t: number): number | undefined {
  const { registers } = cpu;
  const sa = (word >> 6) & 31;
  // prettier-ignore
  switch (word & 0x3f) {
    case 0x00: /* sll */ return t << sa;
    case 0x01: /* movf, movt */ return flagAgrees(cpu, word) ? s : undefined;
    case 0x02: /* srl */ return (t >>> sa) | 0;
    case 0x03: /* sra */ return t >> sa;
    case 0x04: /* sllv */ return t << s;
    case 0x06: /* srlv */ return (t >>> s) | 0;
    case 0x07: /* srav */ return t >> s;
    case 0x08: /* jr */ cpu.jump(RETURN, s); break;
    case 0x09: /* jalr */ callRegister(cpu, (word >> 11) & 31, (word >> 21) & 31); break;
    case 0x0a: /* movz */ return t === 0 ? s : undefined;
    case 0x0b: /* movn */ return t === 0 ? undefined : s;
    case 0x0d: /* break */ throw breakError(cpu);
    case 0x10: /* mfhi */ return registers[HI];
    case 0x11: /* mthi */ registers[HI] = s; break;
    case 0x12: /* mflo */ return registers[LO];
    case 0x13: /* mtlo */ registers[LO] = s; break;
    case 0x18: /* mult */ multiply(cpu, s, t); break;
    case 0x19: /* multu */ multiply(cpu, s >>> 0, t >>> 0); break;
    case 0x1a: /* div */ divide(cpu, s, t); break;
    case 0x1b: /* divu */ divide(cpu, s >>> 0, t >>> 0); break;
    case 0x20: /* add */ return checked(cpu, s, "+", t);
    case 0x21: /* addu */ return (s + t) | 0;
    case 0x22: /* sub */ return checked(cpu, s, "-", t);
    case 0x23: /* subu */ return (s - t) | 0;
    case 0x24: /* and */ return s & t;
    case 0x25: /* or */ return s | t;
    case 0x26: /* xor */ return s ^ t;
    case 0x27: /* nor */ return ~(s | t);
    case 0x2a: /* slt */ return s < t ? 1 : 0;
    case 0x2b: /* sltu */ return s >>> 0 < t >>> 0 ? 1 : 0;
    default: /* tge to tne */ trapIf(cpu, word & 7, s, t);
  }
  return undefined;
}

/** MARS links before it reads the target, which shows when the two registers are one. */
function callRegister(cpu: Cpu, rd: number, rs: number): void {
  if (rd !== 0) cpu.registers[rd] = cpu.returnAddress(cpu.pc);
  cpu.jump(CALL, cpu.registers[rs]!);
}

/** Op 0x1c. Returns the new value of rd, if it has one. */
function special2(cpu: Cpu, word: number, s: number, t: number): number | undefined {
  // prettier-ignore
  switch (word & 0x3f) {
    case 0x00: /* madd */ multiply(cpu, s, t, 1); break;
    case 0x01: /* maddu */ multiply(cpu, s >>> 0, t >>> 0, 1); break;
    case 0x02: /* mul */ multiply(cpu, s, t); return cpu.registers[LO];
    case 0x04: /* msub */ multiply(cpu, s, t, -1); break;
    case 0x05: /* msubu */ multiply(cpu, s >>> 0, t >>> 0, -1); break;
    case 0x20: /* clz */ return Math.clz32(s);
    case 0x21: /* clo */ return Math.clz32(~s);
  }
  return undefined;
}

/** Op 1: bit 3 of rt makes it a trap; otherwise bit 0 inverts the test, and bit 4 links. */
function regimm(cpu: Cpu, rt: number, s: number, immediate: number): void {
  if (rt & 0x08) trapIf(cpu, rt & 7, s, immediate);
  else branchIf(cpu, rt & 0x01 ? s >= 0 : s < 0, rt & 0x10 ? CALL : JUMP);
}

/** Returns the new value of rt, if it has one. */
function coprocessor0(cpu: Cpu, rs: number, rd: number, t: number): number | undefined {
  const { control } = cpu;
  if (rs === 0x00) return control[rd];
  if (rs === 0x10) {
    control[STATUS]! &= ~EXCEPTION_LEVEL;
    cpu.next = control[EPC]!;
  } else if (rd === BAD_ADDRESS || rd === STATUS || rd === CAUSE || rd === EPC) {
    control[rd] = t;
  }
  return undefined;
}

/** Returns the new value of rt, if it has one. */
function coprocessor1(cpu: Cpu, word: number, rs: number, t: number): number | undefined {
  const fs = (word >> 11) & 31;
  if (rs === 0x00) return cpu.floatBits[fs];
  if (rs === 0x04) cpu.floatBits[fs] = t;
  else if (rs === 0x08) branchIf(cpu, flagAgrees(cpu, word));
  else operateOnFloats(cpu, word, t);
  return undefined;
}

/** `lwl`, `lwr`, `swl` and `swr`: the bytes from the address down to its word's start, or up to its end. */
function partOfWord(cpu: Cpu, address: number, value: number, side: "left" | "right", storing: boolean): number {
  // MARS takes a signed remainder, so from 0x80000000 up it moves the wrong bytes.
  const count = side === "left" ? (address % 4) + 1 : 4 - (address % 4);
  let result = value;
  for (let index = 0; index < count; index++) {
    const at = side === "left" ? address - index : address + index;
    const shift = 8 * (side === "left" ? 3 - index : index);
    if (storing) store(cpu, at, 1, value >> shift);
    else result = (result & ~(0xff << shift)) | (loadByte(cpu, at) << shift);
  }
  return result;
}

function moveDouble(cpu: Cpu, ft: number, address: number, storing: boolean): void {
  const { floatBits, memory } = cpu;
  evenRegister(cpu, ft);
  (storing ? writable : readable)(cpu, address, 8);
  for (let half = 0; half < 2; half++) {
    if (storing) store(cpu, address + 4 * half, 4, floatBits[ft + half]!);
    else floatBits[ft + half] = memory.words[readable(cpu, (address + 4 * half) | 0, 4) >> 2]!;
  }
}

/** Every op but 0 and 0x1c. Returns the new value of rt, if it has one. */
function general(cpu: Cpu, word: number, s: number, t: number): number | undefined {
  const { memory } = cpu;
  const rt = (word >> 16) & 31;
  const immediate = (word << 16) >> 16;
  const address = (s + immediate) | 0;
  // prettier-ignore
  switch (word >>> 26) {
    case 0x01: regimm(cpu, rt, s, immediate); break;
    case 0x02: /* j */ cpu.jump(JUMP, jumpTarget(cpu.pc, word)); break;
    case 0x03: /* jal */ cpu.registers[RA] = cpu.returnAddress(cpu.pc); cpu.jump(CALL, jumpTarget(cpu.pc, word)); break;
    case 0x04: /* beq */ branchIf(cpu, s === t); break;
    case 0x05: /* bne */ branchIf(cpu, s !== t); break;
    case 0x06: /* blez */ branchIf(cpu, s <= 0); break;
    case 0x07: /* bgtz */ branchIf(cpu, s > 0); break;
    case 0x08: /* addi */ return checked(cpu, s, "+", immediate);
    case 0x09: /* addiu */ return address;
    case 0x0a: /* slti */ return s < immediate ? 1 : 0;
    case 0x0b: /* sltiu */ return s >>> 0 < immediate >>> 0 ? 1 : 0;
    case 0x0c: /* andi */ return s & (word & 0xffff);
    case 0x0d: /* ori */ return s | (word & 0xffff);
    case 0x0e: /* xori */ return s ^ (word & 0xffff);
    case 0x0f: /* lui */ return word << 16;
    case 0x10: /* mfc0, mtc0, eret */ return coprocessor0(cpu, (word >> 21) & 31, (word >> 11) & 31, t);
    case 0x11: return coprocessor1(cpu, word, (word >> 21) & 31, t);
    case 0x20: /* lb */ return (loadByte(cpu, address) << 24) >> 24;
    case 0x21: /* lh */ return memory.halves[readable(cpu, address, 2) >> 1];
    case 0x22: /* lwl */ return partOfWord(cpu, address, t, "left", false);
    case 0x23: /* lw */
    case 0x30: /* ll */ return memory.words[readable(cpu, address, 4) >> 2];
    case 0x24: /* lbu */ return loadByte(cpu, address);
    case 0x25: /* lhu */ return memory.halves[readable(cpu, address, 2) >> 1]! & 0xffff;
    case 0x26: /* lwr */ return partOfWord(cpu, address, t, "right", false);
    case 0x28: /* sb */ store(cpu, address, 1, t); break;
    case 0x29: /* sh */ store(cpu, address, 2, t); break;
    case 0x2a: /* swl */ partOfWord(cpu, address, t, "left", true); break;
    case 0x2b: /* sw */ store(cpu, address, 4, t); break;
    case 0x2e: /* swr */ partOfWord(cpu, address, t, "right", true); break;
    case 0x31: /* lwc1 */ cpu.floatBits[rt] = memory.words[readable(cpu, address, 4) >> 2]!; break;
    case 0x35: /* ldc1 */ moveDouble(cpu, rt, address, false); break;
    case 0x38: /* sc */ store(cpu, address, 4, t); return 1;
    case 0x39: /* swc1 */ store(cpu, address, 4, cpu.floatBits[rt]!); break;
    case 0x3d: /* sdc1 */ moveDouble(cpu, rt, address, true); break;
  }
  return undefined;
}

/** Carries out `cpu.word`, which is any instruction but `syscall`. */
export function execute(cpu: Cpu): void {
  const { registers, word } = cpu;
  const op = word >>> 26;
  const s = registers[(word >> 21) & 31]!;
  const t = registers[(word >> 16) & 31]!;
  const result =
    op === 0 ? special(cpu, word, s, t) : op === 0x1c ? special2(cpu, word, s, t) : general(cpu, word, s, t);
  const destination = (op === 0 || op === 0x1c ? word >> 11 : word >> 16) & 31;
  if (result !== undefined && destination !== 0) registers[destination] = result;
}
