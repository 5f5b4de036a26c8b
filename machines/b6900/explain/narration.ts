/** Says in plain words what one operator did, by comparing the machine before and after. */
import { count, series } from "../../../compiler/text/wording.js";
import type { Program } from "../../../runtime/program.js";
import type { Cpu } from "../cpu/cpu.js";
import { copyRegisters, Registers } from "../cpu/registers.js";
import type { Decoded } from "../decode.js";
import { takesEditOperator } from "../operators.js";
import {
  addressOf,
  decodeCouple,
  dfOf,
  DOUBLE,
  doubleOf,
  INDIRECT,
  isIndexedDescriptor,
  isOperand,
  isProtected,
  isStuffed,
  type Item,
  itemOf,
  showCouple,
  tagOf,
  wordOffsetOf,
} from "../words.js";
import { linkedAddress, mcpName, procedureName, surroundingsOf } from "./memory.js";
import { describeItem, kindOf, showAddress, showPlace, wordText } from "./word-text.js";

const MOST_INPUTS = 7;

interface Step {
  readonly cpu: Cpu;
  readonly program: Program;
  readonly decoded: Decoded;
  readonly before: Registers;
  readonly display: Int32Array;
  /** What was on the stack before, top first. */
  readonly items: readonly Item[];
}

function topItems(cpu: Cpu): Item[] {
  const items: Item[] = [];
  if (cpu.arof) items.push({ word: cpu.a, second: cpu.x });
  if (cpu.brof) items.push({ word: cpu.b, second: cpu.y });
  for (let address = cpu.s; items.length < MOST_INPUTS && address > cpu.settings.bosr; address--) {
    const word = cpu.memory[address] ?? 0;
    items.push(tagOf(word) === DOUBLE ? doubleOf(cpu.memory[--address] ?? 0, word) : itemOf(word));
  }
  return items;
}

function show({ cpu, program }: Step, item: Item = itemOf(0)): string {
  const surroundings = surroundingsOf(cpu, program, item.word);
  const kind = kindOf(item.word);
  if (kind === "IRW") return `an IRW for ${wordText(kind, item, surroundings)}`;
  return kind === "single" ? wordText(kind, item) : describeItem(item, surroundings);
}

function displayChanges({ cpu, before, display }: Step): string[] {
  const levels = Array.from({ length: cpu.ll + 1 }, (_, index) => cpu.ll - index);
  const changed = levels.filter((level) => level > before.ll || cpu.display[level] !== display[level]);
  return changed.map((level) => `D${level} at ${showAddress(cpu.display[level]!)}`);
}

function entry(step: Step): string[] {
  const { cpu, program, decoded, before } = step;
  const { f, ll } = cpu;
  const mscw = cpu.memory[f]!;
  const rcw = cpu.memory[f + 1]!;
  const name = procedureName(program, cpu.position) ?? `the code at ${showPlace(cpu.position)}`;
  const { mnemonic } = decoded.operator;
  const interrupt = cpu.entered?.step === cpu.steps - 1 ? cpu.entered.interrupt : undefined;
  const pointed = `pointed D${ll} at ${showAddress(f)}`;
  let headline = `ENTR built the RCW at ${showAddress(f + 1)}, entered level ${ll} and ${pointed}`;
  if (interrupt !== undefined) headline = `${mnemonic} was interrupted (${interrupt.message}), and will run again`;
  else if (mnemonic !== "ENTR") headline = `${mnemonic} met a PCW in place of a variable, and called ${name}`;
  const chain = Array.from({ length: ll + 1 }, (_, index) => `D${ll - index} ${showAddress(cpu.display[ll - index]!)}`);
  const resume = wordText("RCW", itemOf(rcw), surroundingsOf(cpu, program, rcw));
  return [
    headline,
    `1. The reference at ${showAddress(f + 1)} led to the PCW of ${name}, which runs at level ${ll}`,
    `2. The RCW replaced that reference: it returns ${resume}`,
    `3. The MSCW at ${showAddress(f)} got its static link, ${showAddress(linkedAddress(cpu, mscw))}, the frame ` +
      `that declares ${name}; its DF leads back to ${showAddress(f - dfOf(mscw))}`,
    `4. LL went from ${before.ll} to ${ll}, and the static links gave the display: ${chain.join(", ")}`,
  ];
}

function exit(step: Step): string[] {
  const { cpu, decoded, before, display } = step;
  const frame = display[before.ll]!;
  const { mnemonic } = decoded.operator;
  const result = mnemonic === "RETN" ? ` with ${show(step, topItems(cpu)[0])}` : "";
  const changes = displayChanges(step);
  return [
    `${mnemonic} dropped the frame at ${showAddress(frame)} and returned to level ${cpu.ll}${result}`,
    `1. S fell below the MSCW at ${showAddress(frame)}, and its DF took F back to ${showAddress(cpu.f)}`,
    `2. The RCW at ${showAddress(frame + 1)} restored the flip-flops and LL, and resumed at ${showPlace(cpu.position)}`,
    `3. The caller's static links ${changes.length > 0 ? `pointed ${series(changes, "and")}` : "left the display as it was"}`,
  ];
}

/** Where a reference points, without following it further. */
function placeOf({ cpu, before, display }: Step, reference: number): [name: string, address: number] {
  if (tagOf(reference) === INDIRECT && !isStuffed(reference)) {
    const couple = decodeCouple(reference, before.ll);
    const address = display[couple.level]! + couple.delta;
    return [`${showCouple(couple)}, at ${showAddress(address)}`, address];
  }
  const address = isIndexedDescriptor(reference)
    ? addressOf(reference) + wordOffsetOf(reference)
    : linkedAddress(cpu, reference) + (reference & 0x1fff);
  return [showAddress(address), address];
}

/** Most operators are told by what their row of the table says that they take and leave. */
function exchange(step: Step): string {
  const { cpu, decoded, items } = step;
  const [taken = 0, left = 0] = decoded.operator.effect.split("--").map((side) => side.match(/\S+/g)?.length ?? 0);
  const list = (some: readonly Item[], length: number): string =>
    series(
      some
        .slice(0, length)
        .reverse()
        .map((item) => show(step, item)),
      "and",
    );
  const results = list(topItems(cpu), left) + (left === 1 ? ` in ${cpu.arof ? "A" : "B"}` : "");
  if (taken === 0) return left === 0 ? "left the stack as it was" : `put ${results}`;
  return `took ${list(items, taken)}${left === 0 ? "" : `, and left ${results}`}`;
}

function deed(step: Step): string {
  const { cpu, decoded, before, items } = step;
  const [top = itemOf(0), under = itemOf(0)] = items;
  const jumped = cpu.position !== decoded.next && !takesEditOperator(decoded.operator);
  switch (decoded.operator.mnemonic) {
    case "VALC": {
      const [name, address] = placeOf(step, 2 ** 48 + decoded.values[0]!);
      const way = isOperand(cpu.memory[address] ?? 0) ? "from" : "by following";
      return `fetched ${show(step, topItems(cpu)[0])} into A ${way} ${name}`;
    }
    case "STOD":
    case "STON": {
      const [reference, value] = isProtected(top.word) ? [top, under] : [under, top];
      const [name, address] = placeOf(step, reference.word);
      return `stored ${show(step, value)} ${isProtected(cpu.memory[address] ?? 0) ? "by following" : "in"} ${name}`;
    }
    case "MKST":
    case "IMKS":
      return `wrote an MSCW at ${showAddress(cpu.f)}, whose DF leads back to ${showAddress(before.f)}`;
    case "PUSH":
      return `moved ${count(cpu.s - before.s, "word")} from the registers into memory`;
    case "BRUN":
    case "DBUN":
      return `went to ${showPlace(cpu.position)}`;
    case "BRTR":
    case "BRFL":
      return `took ${show(step, top)}, and ${jumped ? `went to ${showPlace(cpu.position)}` : "did not branch"}`;
    default:
      return exchange(step) + (jumped ? `, and went to ${showPlace(cpu.position)}` : "");
  }
}

export function narrate(cpu: Cpu, program: Program, decoded: Decoded | undefined): () => string[] {
  const before = new Registers();
  copyRegisters(cpu, before);
  const step = decoded && { cpu, program, decoded, before, display: cpu.display.slice(), items: topItems(cpu) };
  return () => {
    const service = before.position % 6 === 0 ? mcpName(before.position) : undefined;
    if (service !== undefined)
      return [`The MCP ${service === "interrupt" ? "made the array present" : `ran ${service}`}`];
    if (step === undefined) return [];
    const { mnemonic } = step.decoded.operator;
    if (cpu.halted)
      return [`${mnemonic} ${/EXIT|RETN/.test(mnemonic) ? "left the outer block, which ends" : "ended"} the run`];
    if (cpu.depth > before.depth) return entry(step);
    if (mnemonic === "EXIT" || mnemonic === "RETN") return exit(step);
    const spilled = cpu.s > before.s && !/MKS|PUSH/.test(mnemonic);
    const details = spilled ? [`To make room, the stack in memory grew to ${showAddress(cpu.s)}`] : [];
    return [`${mnemonic} ${deed(step)}`, ...details];
  };
}
