/** One step in the manual's terms: its "Control Unit" signals and its "RTL Micro-Operations". */
import { registerName } from "./disassembler.js";
import { CONSOLE, type Fields, FORMS, immediateBits, Opcode, SIGNALS, SP } from "./instructions.js";

export interface Snapshot {
  readonly pc: number;
  readonly registers: Int32Array;
}

/** What a step did as a whole, and in the three stages that differ from one instruction to the next. */
interface Account {
  readonly effect: string;
  readonly execute?: string;
  readonly memory?: string;
  readonly written?: number;
}

const CONDITIONS: Partial<Record<Opcode, string>> = { [Opcode.BMI]: "<", [Opcode.BPL]: ">", [Opcode.BZ]: "==" };

function place(address: number): string {
  return address === CONSOLE ? "console" : `data[${address}]`;
}

function accountOf({ row, rs, rt, rd, k }: Fields, before: Snapshot, after: Snapshot): Account {
  const [first, second, sp] = [before.registers[rs]!, before.registers[rt]!, before.registers[SP]!];
  const result = (written: number): Account => ({
    effect: `${registerName(written)} = ${after.registers[written]!}`,
    written,
  });
  const alu = (a: number, b: number, out: number): string => `A = ${a}, B = ${b}, alu_out = ${out | 0}`;
  const load = (address: number, written: number, execute: string): Account => {
    const memory = `mar = ${address}, dataout = ${after.registers[written]!}`;
    return { effect: `${result(written).effect} from ${place(address)}`, written, execute, memory };
  };
  const store = (address: number, value: number, execute: string): Account => ({
    effect: `${place(address)} = ${value}`,
    execute,
    memory: `mar = ${address}, datain = ${value}`,
  });

  switch (row.opcode) {
    case Opcode.LD:
    case Opcode.LDSP:
      return load((first + k) | 0, rt, alu(first, k, first + k));
    case Opcode.ST:
    case Opcode.STSP:
      return store((first + k) | 0, second, alu(first, k, first + k));
    case Opcode.PUSH:
      return { ...store(sp - 1, first, alu(sp, -1, sp - 1)), written: SP };
    case Opcode.POP:
      return load(sp, rs, alu(sp, 1, sp + 1));
    case Opcode.CALL:
      return { ...store(sp - 1, before.pc + 1, alu(before.pc, k, after.pc)), effect: `call ${after.pc}`, written: SP };
    case Opcode.RET: {
      const memory = `mar = ${sp}, dataout = ${after.pc}`;
      return { effect: `return to ${after.pc}`, execute: alu(sp, 1, sp + 1), memory, written: SP };
    }
    case Opcode.MOVE:
      return { ...result(rt), execute: `A = ${first}, B = ${second}` };
    case Opcode.BR:
      return { effect: `branch to ${after.pc}`, execute: alu(before.pc, k, after.pc) };
    default:
  }
  if (row.form === "registers") return { ...result(rd), execute: alu(first, second, after.registers[rd]!) };
  if (row.form === "immediate") return { ...result(rs), execute: alu(first, k, after.registers[rs]!) };
  if (row.form === "bare") return { effect: row.opcode === Opcode.HALT ? "halt" : "no effect" };
  const taken = row.opcode === Opcode.BMI ? first < 0 : row.opcode === Opcode.BPL ? first > 0 : first === 0;
  return {
    effect: `${registerName(rs)} is ${first}: ${taken ? `branch to ${after.pc}` : "no branch"}`,
    execute: `${alu(before.pc, k, before.pc + k)}, cond = (${first} ${CONDITIONS[row.opcode] ?? ""} 0) = ${Number(taken)}`,
  };
}

function decodeStage({ row, rs, rt, k }: Fields): string {
  const { type, operands } = FORMS[row.form];
  const parts = [
    type !== "J" && `rReg1 = ${registerName(rs)}`,
    (type === "R" || type === "I1") && `rReg2 = ${registerName(rt)}`,
    /k|target/.test(operands) && `imm${immediateBits(row)} = ${k}`,
  ];
  return parts.filter((part) => part !== false).join(", ") || "-";
}

export function describeStep(fields: Fields, before: Snapshot, after: Snapshot): string[] {
  const { effect, execute = "-", memory, written } = accountOf(fields, before, after);
  const bits = fields.row.signals.split(" ");
  return [
    effect,
    SIGNALS.map((name, index) => `${name}=${bits[index] ?? ""}`).join(" "),
    `IF   npc = ${before.pc + 1}`,
    `ID   ${decodeStage(fields)}`,
    `EX   ${execute}`,
    `MEM  pc = ${after.pc}${memory === undefined ? "" : `, ${memory}`}`,
    `WB   ${written === undefined ? "-" : `wReg = ${registerName(written)}, wVal = ${after.registers[written]!}`}`,
  ];
}
