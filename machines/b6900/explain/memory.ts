/** Reads the stack and memory as a person would. None of this may fail, however damaged they are. */
import { labelAt, originAt } from "../../../runtime/debug-info.js";
import type { Frame, Word } from "../../../runtime/processor.js";
import type { Program } from "../../../runtime/program.js";
import type { Cpu } from "../cpu/cpu.js";
import { DICTIONARY, INTERRUPT_SLOT, INTRINSIC_NAMES, MCP_CODE, MCP_SEGMENT_SLOTS } from "../mcp/layout.js";
import { AREAS, FIRST_DELTA, STACK_BASE, STACK_VECTOR } from "../mcp/layout.js";
import {
  addressOf,
  CONTROL,
  dfOf,
  displacementOf,
  DOUBLE,
  isEntered,
  type Item,
  itemOf,
  levelOf,
  pirOf,
  psrOf,
  sdiOf,
  stackNumberOf,
  tagOf,
} from "../words.js";
import { explainWord } from "./layouts.js";
import { type Kind, kindOf, showPlace, type Surroundings } from "./word-text.js";

const wordAt = (cpu: Cpu, address: number): number => cpu.memory[address] ?? 0;

/** The stack-history list: the address of every mark, newest first. */
function* marks(cpu: Cpu): Generator<number> {
  for (let mark = cpu.f; mark > cpu.settings.bosr && tagOf(wordAt(cpu, mark)) === CONTROL;) {
    yield mark;
    if (dfOf(wordAt(cpu, mark)) === 0) return;
    mark -= dfOf(wordAt(cpu, mark));
  }
}

export function linkedAddress(cpu: Cpu, link: number): number {
  return addressOf(wordAt(cpu, STACK_VECTOR + stackNumberOf(link))) + displacementOf(link);
}

export function mcpName(position: number): string | undefined {
  const slot = Math.floor(position / 6) - MCP_CODE;
  return slot === INTERRUPT_SLOT ? "interrupt" : INTRINSIC_NAMES.get(slot);
}

export const procedureName = (program: Program, entry: number): string | undefined =>
  mcpName(entry) ?? originAt(program, entry)?.routine?.name ?? labelAt(program, entry);

export function framesOf(cpu: Cpu, program: Program): Frame[] {
  const bases = [...marks(cpu)].filter((mark) => isEntered(wordAt(cpu, mark)));
  if (bases.length === 0) bases.push(cpu.f);
  return bases.map((base, index) => {
    const callee = bases[index - 1];
    const dynamicLink = bases[index + 1];
    const entry = dynamicLink === undefined ? program.entry : cpu.entries[base & 0xffff]!;
    return {
      position: callee === undefined ? cpu.position : cpu.callSites[callee & 0xffff]!,
      entry,
      base,
      dynamicLink,
      staticLink: linkedAddress(cpu, wordAt(cpu, base)),
      level: levelOf(wordAt(cpu, base)),
      name: mcpName(entry),
    };
  });
}

export function surroundingsOf(cpu: Cpu, program: Program, word: number, level = cpu.ll): Surroundings {
  const sdi = sdiOf(word);
  const segment = wordAt(cpu, (sdi >> 13) * DICTIONARY + (sdi & 0x1fff));
  const position = (addressOf(segment) + pirOf(word)) * 6 + psrOf(word);
  const name = kindOf(word) === "PCW" ? procedureName(program, position) : undefined;
  const destination = tagOf(segment) === CONTROL ? (name ?? showPlace(position)) : undefined;
  return { level, linked: linkedAddress(cpu, word), destination };
}

/** Outside the job's stack, the place of a tag-3 word says what it is. */
function fixedKind(address: number): Kind {
  if (address % DICTIONARY < FIRST_DELTA && address <= DICTIONARY + 1) return address % 2 === 0 ? "MSCW" : "RCW";
  if (MCP_SEGMENT_SLOTS.some((slot) => slot === address)) return "segment";
  if (address >= AREAS || (address >= MCP_CODE && address < DICTIONARY)) return "code";
  return address === STACK_BASE ? "TOSCW" : address > DICTIONARY && address < STACK_BASE ? "segment" : "control";
}

/** Doubles lie in pairs, so the count of tag-2 words under one says which half it is. */
function isSecondWord(cpu: Cpu, address: number): boolean {
  let first = address;
  while (tagOf(wordAt(cpu, first - 1)) === DOUBLE) first--;
  return (address - first) % 2 === 1;
}

/** `count` words, from `top` downward. Within the stack it takes a walk along the marks to tell control words apart. */
export function wordsFrom(cpu: Cpu, program: Program, top: number, count: number): Word[] {
  const inStack = (address: number): boolean => address > cpu.settings.bosr && address <= cpu.s;
  const history: number[] = [];
  for (const mark of inStack(top) ? marks(cpu) : []) {
    if (mark <= top) history.push(mark);
    if (mark <= top - count && isEntered(wordAt(cpu, mark))) break;
  }
  let nearest = 0;
  let second = false;
  return Array.from({ length: count }, (_, depth) => {
    const address = top - depth;
    while ((history[nearest] ?? 0) > address) nearest++;
    let owner = nearest;
    while (owner < history.length && !isEntered(wordAt(cpu, history[owner]!))) owner++;
    const level = owner < history.length ? levelOf(wordAt(cpu, history[owner]!)) : cpu.ll;

    const word = wordAt(cpu, address);
    let kind = kindOf(word);
    second = kind === "double" && !second && isSecondWord(cpu, address);
    if (second) kind = "double+";
    if (kind === "control") {
      kind = address === history[nearest] ? "MSCW" : address - 1 === history[owner] ? "RCW" : fixedKind(address);
    }
    const item: Item = kind === "double" ? { word, second: wordAt(cpu, address + 1) } : itemOf(word);
    return { address, size: 1, ...explainWord(kind, item, { ...surroundingsOf(cpu, program, word, level), address }) };
  });
}
