/** Runs a long program faster, by translating its hot loops to JavaScript. The interpreter does all the rest. */
import { type Core, fix } from "../core.js";
import { decode, type Fields, readFloat, sizeOf, writeFloat } from "../encoding.js";
import { findBlocks } from "./region.js";
import { isTranslatable } from "./templates.js";
import { SCOPE, translate } from "./translate.js";

/** Runs from the core's PC, and returns what is left of the budget. */
type Region = (budget: number) => number;

/** Arrivals at an address that make it worth translating. */
const HOT = 250;
/** A region returns this often, so that the host optimises it once, whole, and not a second time in mid-loop. */
const BURST = 4000;

export class Accelerator {
  /** By the address of each of their blocks. */
  private readonly regions = new Map<number, Region>();
  private readonly heat: Uint8Array;
  /** For each byte: whether a region was made from it, and whether the program has changed it since one was. */
  private readonly translated: Uint8Array;
  private readonly rewritten: Uint8Array;

  constructor(
    private readonly core: Core,
    private readonly hot = HOT,
  ) {
    const { length } = core.bytes;
    [this.heat, this.translated, this.rewritten] = [
      new Uint8Array(length),
      new Uint8Array(length),
      new Uint8Array(length),
    ];
    core.onWrite = (address, size) => this.noticeWrite(address, size);
  }

  execute(budget: number): boolean {
    const { core, regions, heat } = this;
    const last = core.steps + budget;
    while (core.steps < last) {
      const { pc } = core;
      const region = regions.get(pc);
      if (region !== undefined) {
        const allowed = Math.min(last - core.steps, BURST) | 0;
        const done = allowed - region(allowed);
        core.steps += done;
        if (done > 0) continue;
      } else if (++heat[pc]! >= this.hot) {
        heat[pc] = 1;
        this.translateFrom(pc);
      }
      if (core.interpret(last - core.steps, true)) return true;
    }
    return false;
  }

  /** Code that has once changed itself is left to the interpreter from then on. */
  private noticeWrite(address: number, size: number): void {
    for (let at = address; at < address + size; at++) {
      if (this.translated[at] === 0) continue;
      this.rewritten.fill(1, address, address + size);
      this.translated.fill(0);
      this.regions.clear();
    }
  }

  private fetch(address: number): Fields | undefined {
    const { model, bytes } = this.core;
    const read = (at: number): number | undefined =>
      at < model.memoryBytes && this.rewritten[at] === 0 ? bytes[at] : undefined;
    const fields = decode(model, read, address);
    if (fields === undefined || !isTranslatable(fields)) return undefined;
    return this.rewritten.subarray(address, address + sizeOf(fields)).includes(1) ? undefined : fields;
  }

  private translateFrom(entry: number): void {
    const { core, translated, heat } = this;
    const blocks = findBlocks(entry, {
      fetch: (address) => this.fetch(address),
      visited: (address) => (heat[address] ?? 0) > 0,
    });
    if (blocks.length === 0) return;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- making code is this file's job
    const make = new Function(...SCOPE, translate(blocks, core.model.memoryBytes)) as (...scope: unknown[]) => Region;
    const region = make(core, new DataView(translated.buffer), readFloat, writeFloat, fix);
    for (const block of blocks) {
      this.regions.set(block[0]?.address ?? entry, region);
      for (const { address, next } of block) translated.fill(1, address, next);
    }
  }
}

/** A browser's content security policy may forbid making code. */
export function canAccelerate(): boolean {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- only to see whether it is allowed
    return typeof new Function("") === "function";
  } catch {
    return false;
  }
}
