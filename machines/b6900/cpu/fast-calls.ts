/**
 * ENTR, EXIT and RETN in their ordinary cases: calls.ts again, arranged so that every check comes before any change
 * and no word is passed to a function, which would box it. Anything unusual is left to calls.ts, which is the one to read.
 */
import { AREAS, STACK_VECTOR } from "../mcp/layout.js";
import { coupleLevel, maxDelta } from "../words.js";
import { flipFlops, setFlipFlops } from "./calls.js";
import type { Cpu } from "./cpu.js";

/** The display that the call or return is about to install. */
const PLANNED = new Int32Array(32);

/** Follows static links from the frame for `level` down to level 0, and says whether each led to a control word. */
function planDisplay({ memory, display }: Cpu, level: number, innermost: number): boolean {
  // The stack vector is where it started, and has its three stacks.
  if (display[0] !== 0 || memory[2] !== 0x5800000300000 + STACK_VECTOR) return false;
  for (let at = level, frame = innermost; at >= 0; at--) {
    if (frame >= AREAS) return false;
    const link = (memory[frame]! / 2 ** 20) | 0;
    const stack = (link >> 16) & 0x3ff;
    if (link >> 28 !== 3 || stack > 2) return false;
    PLANNED[at] = frame;
    frame = (memory[STACK_VECTOR + stack]! & 0xfffff) + (link & 0xffff);
  }
  return PLANNED[0] === 0;
}

/** Installs the planned display and goes to a place in the code, unless that place is not plainly valid. */
function transfer(cpu: Cpu, level: number, sdi: number, place: number): boolean {
  const pdr = PLANNED[sdi >> 13]! + (sdi & 0x1fff);
  if (level < 2 || pdr >= cpu.settings.bosr || pdr >= cpu.f) return false;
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

  const outer = coupleLevel(reference | 0, ll);
  if (outer > ll || outer < 2 || display[ll]! >= f) return false;
  const home = display[outer]! + (reference & maxDelta(ll));
  if (home >= f || (outer < ll && display[outer + 1]! >= f)) return false;
  const pcw = memory[home]!;
  const level = outer + 1;
  if (pcw < 7 * 2 ** 48 || ((pcw >> 14) & 31) !== level) return false;

  // The static link, as stack number and displacement, must lead where the display says that it does.
  const displacement = display[outer]! - settings.bosr;
  const link = (settings.snr << 16) | displacement;
  if (displacement < 0 || displacement > 0xffff || settings.snr !== 2) return false;
  if ((memory[STACK_VECTOR + 2]! & 0xfffff) !== settings.bosr) return false;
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
  const at = cpu.position - 6 * AREAS;
  if (at < 0 || at >= predecoded.length || (cpu.arof && cpu.x !== 0) || (cpu.brof && cpu.y !== 0)) return false;
  const code = (predecoded[at]! >> 16) & 0xff;
  const ran = code === 0xab ? enter(cpu) : (code === 0xa3 || code === 0xa7) && leave(cpu, code === 0xa7);
  if (ran) cpu.steps++;
  return ran;
}
