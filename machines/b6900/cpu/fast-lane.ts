/**
 * The commonest operators on their commonest inputs, with the registers held in local variables. Whenever it meets
 * anything else (a double, a chain of references, a fault) it stops before that operator, and step.ts takes over.
 * So nothing here defines the machine: a test holds it to the same results as the general code.
 */
import type { PlacedArea } from "../areas.js";
import { AREAS } from "../mcp/layout.js";
import { syllablesOf } from "../sweep.js";
import { addSingles, ALU, multiplySingles, singleValue } from "../numbers/singles.js";
import { coupleLevel, maxDelta } from "../words.js";
import type { Cpu } from "./cpu.js";

/** By syllable: the items that the operator pops, or -1 if it is not run here. */
const INPUTS = new Int8Array(256).fill(-1).fill(0, 0x00, 0x80);
for (const code of [0xa2, 0xae, 0xb0, 0xb1, 0xb2, 0xb3, 0xb4, 0xbe]) INPUTS[code] = 0;
for (const code of [0x87, 0xa0, 0xa1]) INPUTS[code] = 1;
for (const code of [0x80, 0x81, 0x82, 0x84, 0x85, 0x90, 0x91, 0xa6, 0xad, 0xb8]) INPUTS[code] = 2;
INPUTS.fill(2, 0x88, 0x8e);

/** For LESS, GREQ, GRTR, LSEQ, EQUL and NEQL: bit 0 is the answer when x < y, bit 1 when x = y, bit 2 when x > y. */
const ANSWERS = Uint8Array.of(0b001, 0b110, 0b100, 0b011, 0b010, 0b101);
/** By a couple's top five bits, once the delta's are masked off: its level. */
export const LEVELS = Uint8Array.from({ length: 32 }, (_, top) => coupleLevel(top << 9, 31));
export const DELTA_MASKS = Uint16Array.from({ length: 32 }, (_, ll) => maxDelta(ll));
const ORIGIN = 6 * AREAS;

/** For each code position from the first area on: its entry in INPUTS, above its syllable and the next two. */
export function predecode(areas: readonly PlacedArea[]): Int32Array {
  const segments = areas.filter(({ kind }) => kind === "code");
  const last = segments.at(-1);
  const predecoded = new Int32Array(last === undefined ? 0 : 6 * (last.address + last.length - AREAS)).fill(-1);
  for (const segment of segments) {
    const read = syllablesOf(segment);
    for (let at = 6 * segment.address, code; (code = read(at)) !== undefined; at++) {
      const following = ((read(at + 1) ?? 0xff) << 8) | (read(at + 2) ?? 0xff);
      predecoded[at - ORIGIN] = (INPUTS[code]! << 24) | (code << 16) | following;
    }
  }
  return predecoded;
}

/** Returns how many operators it ran, which may be none. */
export function runFastLane(cpu: Cpu, predecoded: Int32Array, budget: number): number {
  const { memory, display, onWrite, ll, pbr, segmentWords } = cpu;
  if ((cpu.arof && cpu.x !== 0) || (cpu.brof && cpu.y !== 0)) return 0;
  const deltaMask = DELTA_MASKS[ll]!;
  const ceiling = Math.min(cpu.settings.losr, AREAS) - 4;
  let { a, b, s, position, arof, brof, cmpf, floor } = cpu;
  let done = 0;

  lane: for (; done < budget && s < ceiling; done++) {
    if (position < ORIGIN || position - ORIGIN >= predecoded.length) break;
    const syllables = predecoded[position - ORIGIN]!;
    if (syllables < 0) break;
    const inputs = syllables >> 24;
    const code = (syllables >> 16) & 0xff;

    // The inputs are popped on trial: `top`, `inA` and `inB` replace S, AROF and BROF only if all goes well.
    let top = s;
    let inA = arof;
    let inB = brof;
    let x = 0;
    let y = 0;
    if (inputs > 0) {
      y = inA ? a : inB ? b : memory[top--]!;
      inB &&= inA;
      inA = false;
      if (inputs > 1) {
        x = inB ? b : memory[top--]!;
        inB = false;
      }
      if (top < s && top < floor) break;
    }
    let next = position + 1;
    let result = 0;
    let pushTo: 0 | 1 | 2 | 3 = 1; // Nowhere, A, B, or only flush.

    if (code < 0x40) {
      // VALC
      const level = LEVELS[((syllables >> 8) & 0x3fff & ~deltaMask) >> 9]!;
      const address = display[level]! + ((syllables >> 8) & deltaMask);
      if (level > ll || address > s) break;
      result = memory[address]!;
      if (result >= 2 ** 48) break;
      next++;
    } else if (code < 0x80) {
      // NAMC
      result = 2 ** 48 + ((syllables >> 8) & 0x3fff);
      next++;
    } else {
      switch (code) {
        case 0x80: // ADD
        case 0x81: // SUBT
        case 0x82: // MULT
          if (x >= 2 ** 48 || y >= 2 ** 48) break lane;
          result = code === 0x80 ? x + y : code === 0x81 ? x - y : x * y;
          if (x >= 2 ** 39 || y >= 2 ** 39 || result >= 2 ** 39 || result < 0) {
            ALU[0] = x;
            ALU[1] = y;
            if (code === 0x82) multiplySingles();
            else addSingles(code === 0x81);
            result = ALU[0];
            if (result < 0) break lane;
          }
          pushTo = 2;
          break;
        case 0x84: // IDIV
        case 0x85: {
          // RDIV
          if (x >= 2 ** 39 || y >= 2 ** 39 || y === 0) break lane;
          const quotient = Math.floor(x / y);
          result = code === 0x84 ? quotient : x - quotient * y;
          pushTo = 2;
          break;
        }
        case 0x87: // NTGR
          if (y >= 2 ** 39 && !(y > 2 ** 46 && y < 2 ** 46 + 2 ** 39)) break lane;
          result = y;
          pushTo = 2;
          break;
        case 0x88:
        case 0x89:
        case 0x8a:
        case 0x8b:
        case 0x8c:
        case 0x8d: {
          // The relations
          if (x >= 2 ** 48 || y >= 2 ** 48) break lane;
          const difference = x < 2 ** 39 && y < 2 ** 39 ? x - y : singleValue(x) - singleValue(y);
          result = (ANSWERS[code - 0x88]! >> (difference < 0 ? 0 : difference === 0 ? 1 : 2)) & 1;
          cmpf = code < 0x8c ? difference === 0 : difference > 0;
          pushTo = 2;
          break;
        }
        case 0x90: // LAND
        case 0x91: // LOR
          if (x >= 2 ** 31 || y >= 2 ** 31) break lane;
          result = code === 0x90 ? x & y : x | y;
          pushTo = 2;
          break;
        case 0xa0: // BRFL
        case 0xa1: // BRTR
        case 0xa2: // BRUN
          if (y >= 2 ** 48) break lane;
          next += 2;
          if (code === 0xa2 || (y & 1) === (code & 1)) {
            if ((syllables & 0x1fff) >= segmentWords || (syllables & 0xe000) >= 0xc000) break lane;
            next = (pbr + (syllables & 0x1fff)) * 6 + ((syllables >> 13) & 7);
          }
          pushTo = 0;
          break;
        case 0xa6: // INDX
        case 0xad: // NXLV
        case 0xb8: {
          // STOD. Each takes a single on top of a reference.
          if (y >= 2 ** 48) break lane;
          const head = (x / 2 ** 40) | 0;
          let address: number;
          if (head === 0x100) {
            const level = LEVELS[(x & 0x3fff & ~deltaMask) >> 9]!;
            address = display[level]! + (x & deltaMask);
            if (level > ll || address > top) break lane;
          } else if (head === 0x5e0 && code === 0xb8) {
            // A present, indexed, writable descriptor of singles.
            address = (x & 0xfffff) + ((x / 2 ** 20) & 0xfffff);
          } else break lane;
          if (address >= memory.length) break lane;
          const found = memory[address]!;

          if (code === 0xb8) {
            if (found >= 2 ** 48) break lane;
            memory[address] = y;
            onWrite?.(address, 1);
            pushTo = 0;
            break;
          }
          // A present descriptor of singles, mother or copy.
          if (((found / 2 ** 40) | 0x40) !== 0x5c0 || y >= ((found / 2 ** 20) & 0xfffff)) break lane;
          const base = found & 0xfffff;
          if (code === 0xa6) result = 0x5e0 * 2 ** 40 + y * 2 ** 20 + base;
          else if (base + y < memory.length && memory[base + y]! < 2 ** 48) result = memory[base + y]!;
          else break lane;
          break;
        }
        case 0xae: // MKST, whose word is written below, once the registers have been.
          if (s < cpu.f || s - cpu.f > 0x3ff0) break lane;
          pushTo = 3;
          break;
        case 0xb0: // ZERO
        case 0xb1: // ONE
          result = code & 1;
          break;
        case 0xb2: // LT8
          result = (syllables >> 8) & 0xff;
          next++;
          break;
        case 0xb3: // LT16
          result = syllables & 0xffff;
          next += 2;
          break;
        case 0xb4: // PUSH
          pushTo = 3;
          break;
        case 0xbe: // LT48
          next = 6 * ((position / 6) | 0) + 12;
          result = memory[next / 6 - 1]! - 3 * 2 ** 48;
          break;
      }
    }

    if (pushTo !== 0) {
      if (inB && (inA || pushTo !== 1)) {
        memory[++top] = b;
        onWrite?.(top, 1);
        inB = false;
      }
      if (pushTo === 1) {
        if (inA) b = a;
        inB ||= inA;
        a = result;
        inA = true;
      } else {
        if (inA) {
          memory[++top] = a;
          onWrite?.(top, 1);
          inA = false;
        }
        inB = pushTo === 2;
        if (inB) b = result;
        if (code === 0xae) {
          memory[top + 1] = 3 * 2 ** 48 + (top + 1 - cpu.f);
          cpu.f = ++top;
          floor = cpu.floor;
          onWrite?.(top, 1);
        }
      }
    }
    s = top;
    arof = inA;
    brof = inB;
    position = next;
  }

  if (done === 0) return 0;
  cpu.a = a;
  cpu.b = b;
  cpu.x = cpu.y = 0;
  cpu.s = s;
  cpu.position = position;
  cpu.arof = arof;
  cpu.brof = brof;
  cpu.cmpf = cmpf;
  cpu.steps += done;
  return done;
}
