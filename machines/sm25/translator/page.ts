/** Turns one page of code into one JavaScript function: a loop round a `switch`, with a case for each unit. */
import { BY_OPCODE } from "../instructions.js";
import type { State } from "../state.js";
import { Tag } from "../tags.js";
import { loadFrame, STORE_FRAME } from "./frame.js";
import { canTranslate, translate } from "./operations.js";
import type { Profile } from "./profile.js";
import { type Operand, Unit } from "./unit.js";

/** Small enough for the JavaScript engine to optimise a page quickly, large enough to hold most loops whole. */
export const PAGE_BYTES = 1024;

/** Executes whole units from pc, for at most `budget` instructions, until it meets one that it cannot do. */
export type PageCode = (budget: number) => void;

export interface Page {
  readonly run: PageCode;
  /** The addresses at which it may be entered. */
  readonly entries: readonly number[];
}

type Maker = (state: State, tags: Uint8Array, values: Float64Array, cases: Int16Array) => PageCode;

export function translatePage(state: State, profile: Profile, start: number): Page {
  const end = Math.min(start + PAGE_BYTES, state.il);
  const inPage = (address: number): boolean => address >= start && address < end;

  // Cases are numbered closely, so that the engine makes a jump table of them.
  const caseNumbers = new Map<number, number>();
  function caseOf(address: number): number {
    if (!caseNumbers.has(address)) caseNumbers.set(address, caseNumbers.size + 1);
    return caseNumbers.get(address)!;
  }

  function goTo({ text, constant }: Operand): string {
    if (constant === undefined) {
      return `pc = ${text}; if (pc < ${start} || pc >= ${end}) break run; next = cases[pc - ${start}]; continue;`;
    }
    return inPage(constant)
      ? `pc = ${constant}; next = ${caseOf(constant)}; continue;`
      : `pc = ${constant}; break run;`;
  }

  /** Gives the address at which the next unit may begin. */
  function fill(unit: Unit, from: number): number {
    let address = from;
    do {
      const row = BY_OPCODE.get(state.opcodes[address]!);
      const site = row && { state, profile, address, row, goTo };
      if (site === undefined || !canTranslate(site, unit)) break;
      translate(site, unit);
      address += 1 + site.row.operandBytes;
    } while (address < end && unit.effect + unit.transfer === "" && profile.arrivals[address] === 0);
    return address;
  }

  const units: { readonly address: number; readonly text: string; readonly following: number }[] = [];
  for (let address = start; address < end;) {
    const unit = new Unit();
    const following = fill(unit, address);
    if (unit.steps > 0) units.push({ address, text: unit.finish(), following });
    address = Math.max(following, address + 1);
  }

  const cases = new Int16Array(PAGE_BYTES);
  const body = units.map(({ address, text, following }, index) => {
    cases[address - start] = caseOf(address);
    const fallsThrough = units[index + 1]?.address === following;
    const onward = fallsThrough ? `pc = ${following};` : goTo({ tag: Tag.ADDR, text: "", constant: following });
    return `case ${caseOf(address)}: {\n${text}\n${onward}\n}`;
  });
  const source = `"use strict"; return (budget) => {
    let pc = state.pc | 0, top = state.top | 0, left = budget | 0, next = cases[pc - ${start}];
    ${loadFrame(state)}
    run: for (;;) switch (next) {\n${body.join("\n")}\ndefault: break run; }
    state.pc = pc; state.top = top; state.steps += budget - left; ${STORE_FRAME}
  };`;
  // The source is made of this folder's own text and of numbers: nothing in a module can reach it as code.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function("state", "tags", "values", "cases", source) as Maker;
  return { run: make(state, state.tags, state.values, cases), entries: units.map(({ address }) => address) };
}
