/**
 * Procedure entry and exit. Each frame starts with a mark stack control word (MSCW), which is on two lists: DF leads
 * to the previous mark (the stack history), and its static link leads to the frame of the enclosing block (the
 * addressing environment). The display registers are a copy of the second list.
 */
import { Fault } from "../../../runtime/fault.js";
import { showAddress } from "../explain/word-text.js";
import {
  addressOf,
  codeFields,
  CONTROL,
  dfOf,
  INDIRECT,
  isControlState,
  isEntered,
  lengthOf,
  levelOf,
  linkOf,
  MAX_DF,
  PCW,
  pirOf,
  psrOf,
  sdiOf,
  stackNumberOf,
  tagOf,
} from "../words.js";
import { nextLink, controlWordAt, linkedFrame, linkToLevel, stuff, targetOf } from "./addressing.js";
import type { Cpu } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";

const CALL_FORM = "a call is MKST, NAMC of the procedure, the arguments, ENTR";

export function markStack(cpu: Cpu): void {
  cpu.flush();
  const df = cpu.s + 1 - cpu.f;
  if (df > MAX_DF) throw new Fault("stack", `a frame of ${df} words is more than an MSCW can span, ${MAX_DF}`);
  cpu.pushToMemory(CONTROL * 2 ** 48 + df);
  cpu.f = cpu.s;
}

function updateDisplay(cpu: Cpu, innermost: number): void {
  let frame = innermost;
  for (let level = cpu.ll; level >= 0; level--) {
    const mscw = controlWordAt(cpu, frame, "an MSCW");
    cpu.setDisplay(level, frame);
    if (level > 0) frame = linkedFrame(cpu, mscw);
  }
}

export function jump(cpu: Cpu, pir: number, psr: number): void {
  if (pir < 0 || pir >= cpu.segmentWords || psr > 5) {
    throw new Interrupt("invalid index", `word ${pir}, syllable ${psr} is outside a ${cpu.segmentWords}-word segment`);
  }
  cpu.position = (cpu.pbr + pir) * 6 + psr;
}

/** Makes current the segment that a PCW or an RCW names. */
export function selectSegment(cpu: Cpu, controlWord: number): void {
  cpu.sdi = sdiOf(controlWord);
  cpu.pdr = cpu.display[cpu.sdi >> 13]! + (cpu.sdi & 0x1fff);
  const descriptor = cpu.read(cpu.pdr);
  if (tagOf(descriptor) !== CONTROL)
    throw invalidOperand(`a segment descriptor at ${showAddress(cpu.pdr)}`, descriptor);
  cpu.requirePresent(descriptor);
  cpu.pbr = addressOf(descriptor);
  cpu.segmentWords = lengthOf(descriptor);
}

/** The flip-flops, as bits [47:8] of an RCW hold them. */
export function flipFlops({ extf, offf, tfff, fltf, cmpf, model }: Cpu): number {
  const compared = cmpf && model.id === "b6900";
  return (extf ? 0x80 : 0) | (offf ? 0x40 : 0) | (tfff ? 0x20 : 0) | (fltf ? 0x10 : 0) | (compared ? 0x02 : 0);
}

function returnControlWord(cpu: Cpu): number {
  const place = codeFields(cpu.position - 6 * cpu.pbr, cpu.ncsf, cpu.ll, cpu.sdi);
  return CONTROL * 2 ** 48 + flipFlops(cpu) * 2 ** 40 + place;
}

export function setFlipFlops(cpu: Cpu, flags: number): void {
  cpu.extf = (flags & 0x80) !== 0;
  cpu.offf = (flags & 0x40) !== 0;
  cpu.tfff = (flags & 0x20) !== 0;
  cpu.fltf = (flags & 0x10) !== 0;
  cpu.cmpf = (flags & 0x02) !== 0;
}

/** `forValue` sets the V bit: a value call is waiting for the result. */
export function enter(cpu: Cpu, forValue: boolean): void {
  cpu.flush();
  const { f } = cpu;
  const mark = controlWordAt(cpu, f, "an MSCW");
  if (isEntered(mark)) throw new Interrupt("sequence error", "ENTR found no new mark on the stack", CALL_FORM);
  if (cpu.s <= f) throw new Interrupt("invalid operand", "nothing above the mark names a procedure", CALL_FORM);

  // The procedure's environment is the frame in which its PCW lies: the one that the last IRW names.
  let pcw = cpu.read(f + 1);
  let last = 0;
  for (let links = 0; tagOf(pcw) === INDIRECT; links = nextLink(links)) {
    last = pcw;
    pcw = cpu.read(targetOf(cpu, last));
  }
  if (tagOf(pcw) !== PCW)
    throw invalidOperand("a PCW", pcw, "declare a procedure with MPCW, and PUSH before calling it");
  const level = levelOf(pcw);
  if (last === 0 && (cpu.model.id === "b6500" || level === 0 || level > cpu.ll + 1)) {
    throw invalidOperand("an IRW that leads to a PCW", pcw, CALL_FORM);
  }
  const link = last === 0 ? linkToLevel(cpu, level - 1) : linkOf(stuff(cpu, last));
  const outer = levelOf(controlWordAt(cpu, linkedFrame(cpu, link), "an MSCW"));
  if (level !== outer + 1) {
    const cause = `a procedure declared at level ${outer} runs at level ${outer + 1}, but its PCW says ${level}`;
    throw new Interrupt("invalid operand", cause, "correct the level in its .proc");
  }

  const otherStack = stackNumberOf(link) === cpu.settings.snr ? 0 : 2 ** 47;
  const low = (forValue ? 0x80000 : 0) | (level << 14) | dfOf(mark);
  cpu.writeStack(f + 1, returnControlWord(cpu));
  cpu.writeStack(f, CONTROL * 2 ** 48 + otherStack + 2 ** 46 + link + low);
  cpu.ll = level;
  cpu.ncsf = isControlState(pcw);
  setFlipFlops(cpu, 0);
  updateDisplay(cpu, f);
  selectSegment(cpu, pcw);
  jump(cpu, pirOf(pcw), psrOf(pcw));
  cpu.depth++;
  cpu.callSites[f & 0xffff] = cpu.start;
  cpu.entries[f & 0xffff] = cpu.position;
}

/** A call that no ENTR asked for: of a thunk, which an operator met in place of a variable, or of an interrupt handler. */
export function enterAccidentally(cpu: Cpu, reference: number, forValue: boolean, parameters: number[] = []): void {
  markStack(cpu);
  for (const word of [reference, ...parameters]) cpu.pushToMemory(word);
  // A value call is finished by RETN. Any other operator runs again.
  if (!forValue) cpu.position = cpu.start;
  enter(cpu, forValue);
}

/** Says whether there was a caller to return to. Leaving the outer block ends the run. */
export function exit(cpu: Cpu): boolean {
  const frame = cpu.display[cpu.ll]!;
  const mscw = controlWordAt(cpu, frame, "an MSCW");
  const rcw = controlWordAt(cpu, frame + 1, "an RCW");
  if (frame - dfOf(mscw) <= cpu.settings.bosr) {
    cpu.undo();
    cpu.halted = true;
    return false;
  }
  cpu.arof = cpu.brof = false;
  cpu.s = frame - 1;
  cpu.f = frame - dfOf(mscw);
  setFlipFlops(cpu, (rcw / 2 ** 40) | 0);
  cpu.ncsf = isControlState(rcw);
  cpu.ll = levelOf(rcw);
  updateDisplay(cpu, enteredFrame(cpu, cpu.f));
  // Only now: a procedure of level 1 had displaced D1, through which the segment is found.
  selectSegment(cpu, rcw);
  cpu.position = (cpu.pbr + pirOf(rcw)) * 6 + psrOf(rcw);
  cpu.depth--;
  return true;
}

/** Passes over marks that still wait for their ENTR, as f's does during the call of g in `f(g(x))`. */
export function enteredFrame(cpu: Cpu, newest: number): number {
  for (let frame = newest; ;) {
    const mscw = controlWordAt(cpu, frame, "an MSCW");
    if (isEntered(mscw)) return frame;
    if (dfOf(mscw) === 0) throw new Interrupt("sequence error", `the mark at ${showAddress(frame)} leads nowhere`);
    frame -= dfOf(mscw);
  }
}
