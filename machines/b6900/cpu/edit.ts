/** Edit mode, which formats numbers as COBOL pictures do: B6900 System Reference Manual, section 9. */
import { Fault } from "../../../runtime/fault.js";
import { hex } from "../../kit/bits.js";
import { operatorFor } from "../operators.js";
import { syllableOf } from "../words.js";
import type { Actions, Cpu } from "./cpu.js";
import { Interrupt } from "./interrupts.js";
import { descriptorIn, destinationPointer, digitZone, minusZone, Pointer, type Pointers } from "./pointers.js";
import { popCount, popPointers, pushPointers } from "./pointers.js";
import { bothForms, type Forms } from "./strings.js";

interface Edit extends Pointers {
  readonly cpu: Cpu;
  readonly count: number;
  /** The characters that follow the operator and its count. The last two of a sign's are minus and plus. */
  readonly inserts: readonly number[];
}

type Step = (edit: Edit) => void;

function repeated(step: Step): Step {
  return (edit) => {
    for (let done = 0; done < edit.count; done++) step(edit);
  };
}

const writeSign: Step = ({ cpu, destination, inserts }) => destination.put(inserts.at(cpu.extf ? -2 : -1)!);

/** FLTF says that the leading zeros are over. */
function suppressingZeros(atFirstDigit?: Step): Step {
  return repeated((edit) => {
    const { cpu, source, destination, inserts } = edit;
    const digit = source.take() & 0xf;
    if (!cpu.fltf && digit !== 0) {
      cpu.fltf = true;
      atFirstDigit?.(edit);
    }
    destination.put(cpu.fltf ? digitZone(destination) | digit : inserts[0]!);
  });
}

const STEPS: Readonly<Record<string, Step>> = {
  MINS: suppressingZeros(),
  MFLT: suppressingZeros(writeSign),
  MCHR: repeated(({ source, destination }) => destination.put(source.take())),
  MVNU: repeated(({ source, destination }) => destination.put(digitZone(destination) | (source.take() & 0xf))),
  SFSC: ({ source, count }) => source.skip(count),
  SRSC: ({ source, count }) => source.skip(-count),
  SFDC: ({ destination, count }) => destination.skip(count),
  SRDC: ({ destination, count }) => destination.skip(-count),
  INSU: repeated(({ destination, inserts }) => destination.put(inserts[0]!)),
  INSC: repeated(({ cpu, destination, inserts }) => destination.put(inserts[Number(cpu.fltf)]!)),
  INSG: writeSign,
  INOP({ cpu, destination }) {
    if (cpu.extf) destination.put(minusZone(destination) | (destination.peek() & 0xf));
    else destination.skip(1);
  },
  RSTF: ({ cpu }) => void (cpu.fltf = false),
  ENDF(edit) {
    if (!edit.cpu.fltf) writeSign(edit);
    edit.cpu.fltf = false;
  },
  HALT: ({ cpu }) => void (cpu.halted = true),
  NVLD() {
    throw new Interrupt("programmed operator", "NVLD was reached among the edit operators");
  },
};

/** Runs the edit operator that `next` reads, and returns its mnemonic. In a table each has its own count. */
function runEditOperator(cpu: Cpu, pointers: Pointers, next: () => number, given?: number): string {
  const code = next();
  const operator = operatorFor(cpu.model, "edit", code);
  if (operator === undefined) {
    const help = given === undefined ? "end the table with ENDE" : "write an edit operator on the next line";
    throw new Fault("opcode", `invalid program word: ${hex(code, 2).toUpperCase()} is not an edit operator`, help);
  }
  const count = given ?? (operator.parameters[0] === "rep" ? next() : 0);
  const inserts = operator.parameters.filter((name) => name !== "rep").map(next);
  STEPS[operator.mnemonic]?.({ cpu, ...pointers, count, inserts });
  return operator.mnemonic;
}

const runTable: Forms = (update) => (cpu) => {
  const item = cpu.pop();
  descriptorIn(item);
  const table = new Pointer(cpu, item, 8);
  const pointers = popPointers(cpu);
  const next = (): number => syllableOf(table.readWord(false), table.index++ % 6);
  let last = "";
  while (last !== "ENDE" && !cpu.halted) last = runEditOperator(cpu, pointers, next);
  if (update) pushPointers(cpu, pointers);
};

const runSingle: Forms = (update) => (cpu) => {
  const count = popCount(cpu);
  const pointers = popPointers(cpu);
  runEditOperator(cpu, pointers, () => cpu.nextSyllable(), count);
  if (update) pushPointers(cpu, pointers);
};

export const EDIT_ACTIONS: Actions = {
  ...bothForms("TEE", runTable),
  ...bothForms("EXS", runSingle),
  EXPU(cpu) {
    const count = popCount(cpu);
    const item = cpu.pop();
    const pointers = { source: destinationPointer(cpu, item), destination: destinationPointer(cpu, item) };
    const mnemonic = runEditOperator(cpu, pointers, () => cpu.nextSyllable(), count);
    cpu.pushA((mnemonic === "SFSC" || mnemonic === "SRSC" ? pointers.source : pointers.destination).updated());
  },
};
