/** Runs one operator, whatever it is, and turns what goes wrong into a call of the interrupt handler. */
import { Fault } from "../../../runtime/fault.js";
import { hex } from "../../kit/bits.js";
import { INTERRUPT_SLOT, SERVICE_CALL, STOCK_HANDLER } from "../mcp/layout.js";
import { runService } from "../mcp/services.js";
import type { Model } from "../model.js";
import { type Mode, type Operator, operatorFor } from "../operators.js";
import { bitsOf, DOUBLE, irw, itemOf, withTag } from "../words.js";
import { ARRAY_ACTIONS } from "./arrays.js";
import { enterAccidentally } from "./calls.js";
import { CONTROL_ACTIONS } from "./control.js";
import type { Action, Actions, Cpu } from "./cpu.js";
import { DIGIT_ACTIONS } from "./digits.js";
import { EDIT_ACTIONS } from "./edit.js";
import { FIELD_ACTIONS } from "./fields.js";
import { Interrupt, PRESENCE_BIT } from "./interrupts.js";
import { NUMERIC_ACTIONS } from "./numeric.js";
import { REFERENCE_ACTIONS, valueCall } from "./references.js";
import { STRING_ACTIONS } from "./strings.js";
import { SYSTEM_ACTIONS } from "./system.js";
import { fetchAtCouple, repeatVectorWord, storeAtCouple, VECTOR_ACTIONS } from "./vector.js";

const ACTIONS: Actions = {
  ...ARRAY_ACTIONS,
  ...CONTROL_ACTIONS,
  ...DIGIT_ACTIONS,
  ...EDIT_ACTIONS,
  ...FIELD_ACTIONS,
  ...NUMERIC_ACTIONS,
  ...REFERENCE_ACTIONS,
  ...STRING_ACTIONS,
  ...SYSTEM_ACTIONS,
  ...VECTOR_ACTIONS,
};

/** These take an IRW made of the low 6 bits of their code and the next syllable. */
const COUPLE_ACTIONS: Readonly<Record<string, (cpu: Cpu, reference: number) => void>> = {
  VALC: valueCall,
  NAMC: (cpu, reference) => cpu.pushA(itemOf(reference)),
  FTCH: fetchAtCouple,
  STOR: storeAtCouple,
};

const CALLS = ["MKST", "IMKS", "ENTR", "EXIT", "RETN"];
const isCallOrString = ({ mnemonic }: Operator): boolean =>
  CALLS.includes(mnemonic) || [STRING_ACTIONS, DIGIT_ACTIONS, EDIT_ACTIONS].some((actions) => mnemonic in actions);

/** The action for each of the 256 syllables in one mode. `escaped` is for the syllable after VARI. */
function actionTable(model: Model, mode: Mode, escaped = false): Action[] {
  const variants = escaped ? [] : actionTable(model, mode, true);
  return Array.from({ length: 256 }, (_, code): Action => {
    const operator = operatorFor(model, escaped ? "variant" : mode, code);
    if (operator === undefined) return (cpu) => unassigned(cpu, code, escaped);
    const { mnemonic } = operator;
    if (mode === "vector" && isCallOrString(operator)) {
      return () => {
        throw new Interrupt("invalid operand", `${mnemonic} cannot run in vector mode`, "leave it first, with VMEX");
      };
    }
    const withCouple = COUPLE_ACTIONS[mnemonic];
    if (withCouple !== undefined) return (cpu) => withCouple(cpu, irw(((code & 0x3f) << 8) | cpu.nextSyllable()));
    return mnemonic === "VARI" ? (cpu) => variants[cpu.nextSyllable()]!(cpu) : ACTIONS[mnemonic]!;
  });
}

function unassigned(cpu: Cpu, code: number, escaped: boolean): void {
  if (escaped && code === SERVICE_CALL && runService(cpu)) return;
  const name = (escaped ? "95" : "") + hex(code, 2).toUpperCase();
  if (name === "9595") throw new Fault("opcode", "invalid program word: VARI is followed by another VARI");
  throw new Interrupt("programmed operator", `${name} is not an operator of the ${cpu.model.name}`);
}

/** An interrupt is a call of (0,3), with parameters that say what happened. Its RCW names the operator again. */
function enterHandler(cpu: Cpu, interrupt: Interrupt): void {
  const absent = interrupt === PRESENCE_BIT ? cpu.absent : undefined;
  const p1 = 2 ** 24 + (interrupt.bit === undefined ? 0 : 2 ** interrupt.bit);
  cpu.flush();
  const parameters =
    cpu.model.id === "b6500"
      ? [p1, absent?.descriptor ?? 0]
      : [
          withTag(DOUBLE, p1 + 2 ** 27 + (absent?.byValueCall === true ? 2 ** 46 : 0)),
          withTag(DOUBLE, 0),
          absent?.descriptor ?? bitsOf(cpu.read(cpu.s)),
        ];
  enterAccidentally(cpu, irw(INTERRUPT_SLOT), false, parameters);
  cpu.vector = undefined;
  cpu.entered = { interrupt, step: cpu.steps };
}

function recover(cpu: Cpu, thrown: unknown): void {
  cpu.undo();
  // The stock handler knows only how to make an array present. Stopping here instead shows the operator's inputs.
  const stock = cpu.memory[cpu.display[0]! + INTERRUPT_SLOT] === STOCK_HANDLER;
  if (!(thrown instanceof Interrupt) || (stock && thrown !== PRESENCE_BIT)) throw thrown;
  cpu.begin();
  try {
    enterHandler(cpu, thrown);
  } catch (second) {
    cpu.undo();
    if (!(second instanceof Interrupt)) throw second;
    throw new Fault(second.kind, `the handler at (0,3) could not be entered for ${thrown.title}: ${second.message}`);
  }
}

function createStepper(model: Model): Action {
  const primary = actionTable(model, "primary");
  const vector = actionTable(model, "vector");
  return (cpu) => {
    cpu.begin();
    try {
      if (cpu.vector === undefined) {
        primary[cpu.nextSyllable()]!(cpu);
      } else {
        vector[cpu.nextSyllable()]!(cpu);
        repeatVectorWord(cpu);
      }
    } catch (thrown) {
      recover(cpu, thrown);
    }
    cpu.steps++;
  };
}

const steppers = new Map<Model, Action>();

export function stepperFor(model: Model): Action {
  if (!steppers.has(model)) steppers.set(model, createStepper(model));
  return steppers.get(model)!;
}
