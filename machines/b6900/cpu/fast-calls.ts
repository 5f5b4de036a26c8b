/**
 * ENTR, EXIT and RETN in their ordinary cases: calls.ts again, arranged so that every check comes before any change
 * and no word is passed to a function, which would box it. Anything unusual is left to calls.ts, which is the one to read.
 */
import { AREAS, DICTIONARY, installMcp, JOB_STACK, OUTER_LEVEL, STACK_BASE, STACK_VECTOR } from "../mcp/layout.js";
import { flipFlops, setFlipFlops } from "./calls.js";
import type { Cpu } from "./cpu.js";
import { DELTA_MASKS, LEVELS } from "./fast-lane.js";

/** The display that the call or return is about to install. */
const PLANNED = new Int32Array(32).fill(DICTIONARY, 1, 2);

const ORIGIN = 6 * AREAS;

/** The words on which the two outermost static links depend, and what the MCP left in them. */
const FOUNDATIONS = Int32Array.of(0, 2, STACK_VECTOR, STACK_VECTOR + 1, STACK_VECTOR + JOB_STACK, DICTIONARY);
const AS_INSTALLED = new Float64Array(STACK_BASE + 3);
installMcp(AS_INSTALLED);

/** Follows static links through the job's stack, and says whether they end, as usual, at the dictionary and the MCP. */
function planDisplay({ memory, display }: Cpu, level: number, innermost: number): boolean {
  for (let at = level, frame = innermost; at >= OUTER_LEVEL; at--) {
    if (frame >= AREAS) return false;
    // The tag, and then the stack number and displacement.
    const link = (memory[frame]! / 2 ** 20) & 0x73ffffff;
    if (at === OUTER_LEVEL ? link !== 0x30010000 : link >> 16 !== 0x3002) return false;
    PLANNED[at] = frame;
    frame = STACK_BASE + (link & 0xffff);
  }
  for (let index = 0; index < FOUNDATIONS.length; index++) {
    if (memory[FOUNDATIONS[index]!] !== AS_INSTALLED[FOUNDATIONS[index]!]) return false;
  }
  return level >= OUTER_LEVEL && display[0] === 0;
}

/** Installs the planned display and goes to a place in the code, unless that place is not plainly valid. */
function transfer(cpu: Cpu, level: number, sdi: number, place: number): boolean {
  const pdr = PLANNED[sdi >> 13]! + (sdi & 0x1fff);
  if (pdr >= cpu.settings.bosr || pdr >= cpu.f) return false;
  const descriptor = cpu.memory[pdr]!;
  const words = (descriptor / 2 ** 20) & 0xfffff;
  if (((descriptor / 2 ** 47) | 0) !== 0b0111 || (place & 0x1fff) >= words || place >> 13 > 5) return false;
  for (let at = level; at >= 0; at--) cpu.display[at] = PLANNED[at]!;
  cpu.ll = level;
  cpu.sdi = sdi;
  cpu.pdr = pdr;
  cpu.pbr = descriptor & 0xfffff;
  cpu.segmentWords = words;
  cpu.position = (cpu.pbr + (place & 0x1fff)) * 6 + (place >> 13);
  return true;
}

function enter(cpu: Cpu): boolean {
  const { memory, display, f, s, ll, arof, brof, position, settings } = cpu;
  if (s < f || s + 3 >= Math.min(settings.losr, AREAS) || (s === f && !arof && !brof)) return false;
  const mark = memory[f]! - 3 * 2 ** 48;
  const reference = (s > f ? memory[f + 1]! : brof ? cpu.b : cpu.a) - 2 ** 48;
  if (mark < 0 || mark > 0x3fff || reference < 0 || reference > 0x3fff) return false;

  const deltaMask = DELTA_MASKS[ll]!;
  const outer = LEVELS[(reference & ~deltaMask) >> 9]!;
  if (outer > ll || outer < OUTER_LEVEL || display[ll]! >= f) return false;
  const home = display[outer]! + (reference & deltaMask);
  if (home >= f || (outer < ll && display[outer + 1]! >= f)) return false;
  const pcw = memory[home]!;
  const level = outer + 1;
  if (pcw < 7 * 2 ** 48 || ((pcw >> 14) & 31) !== level) return false;

  // The static link, as stack number and displacement, must lead where the display says that it does.
  const displacement = display[outer]! - settings.bosr;
  const link = (settings.snr << 16) | displacement;
  if (displacement < 0 || displacement > 0xffff || settings.snr !== JOB_STACK || settings.bosr !== STACK_BASE)
    return false;
  if (outer < ll && ((memory[display[outer + 1]!]! / 2 ** 20) & 0x73ffffff) !== ((3 << 28) | link)) return false;
  if (((memory[display[outer]!]! >> 14) & 31) !== outer || !planDisplay(cpu, outer, display[outer]!)) return false;
  PLANNED[level] = f;

  const next = position + 1 - 6 * cpu.pbr;
  const pir = (next / 6) | 0;
  const low = (cpu.ncsf ? 0x80000 : 0) | (ll << 14) | cpu.sdi;
  const rcw = ((3 << 28) | (flipFlops(cpu) << 20) | ((next - 6 * pir) << 13) | (pir & 0x1fff)) * 2 ** 20 + low;
  if (next < 0 || !transfer(cpu, level, pcw & 0x3fff, (pcw / 2 ** 20) & 0xffff)) return false;

  if (brof) memory[++cpu.s] = cpu.b;
  if (arof) memory[++cpu.s] = cpu.a;
  cpu.arof = cpu.brof = false;
  memory[f] = ((3 << 28) | (1 << 26) | link) * 2 ** 20 + (level << 14) + mark;
  memory[f + 1] = rcw;
  cpu.onWrite?.(f, 2);
  if (cpu.s > s) cpu.onWrite?.(s + 1, cpu.s - s);
  cpu.ncsf = (pcw & 0x80000) !== 0;
  setFlipFlops(cpu, 0);
  cpu.depth++;
  cpu.callSites[f] = position;
  cpu.entries[f] = cpu.position;
  return true;
}

function leave(cpu: Cpu, withResult: boolean): boolean {
  const { memory } = cpu;
  const frame = cpu.display[cpu.ll]!;
  if (frame >= AREAS || (withResult && !cpu.arof && !cpu.brof)) return false;
  const mscw = memory[frame]!;
  const rcw = memory[frame + 1]!;
  const previous = frame - (mscw & 0x3fff);
  const ordinary = ((mscw / 2 ** 48) | 0) === 3 && ((rcw / 2 ** 48) | 0) === 3 && (mscw & 0x80000) === 0;
  if (!ordinary || previous <= cpu.settings.bosr) return false;

  let caller = previous;
  while (((memory[caller]! / 2 ** 46) & 0b11101) !== 0b01101) {
    const df = memory[caller]! - 3 * 2 ** 48;
    if (df < 1 || df > 0x3fff || df > caller) return false;
    caller -= df | 0;
  }
  const level = (rcw >> 14) & 31;
  if (!planDisplay(cpu, level, caller) || !transfer(cpu, level, rcw & 0x3fff, (rcw / 2 ** 20) & 0xffff)) return false;

  if (cpu.arof) cpu.b = cpu.a;
  cpu.y = 0;
  cpu.arof = false;
  cpu.brof = withResult;
  cpu.s = frame - 1;
  cpu.f = previous;
  cpu.ncsf = (rcw & 0x80000) !== 0;
  setFlipFlops(cpu, (rcw / 2 ** 40) | 0);
  cpu.depth--;
  return true;
}

/** Says whether it ran the next operator. */
export function runFastCall(cpu: Cpu, predecoded: Int32Array): boolean {
  const at = cpu.position - ORIGIN;
  if (at < 0 || at >= predecoded.length || (cpu.arof && cpu.x !== 0) || (cpu.brof && cpu.y !== 0)) return false;
  const code = (predecoded[at]! >> 16) & 0xff;
  const ran = code === 0xab ? enter(cpu) : (code === 0xa3 || code === 0xa7) && leave(cpu, code === 0xa7);
  if (ran) cpu.steps++;
  return ran;
}
