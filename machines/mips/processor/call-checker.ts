/** `--check-calls`: watches a run for breaches of the calling convention. */
import { lineOf } from "../../../compiler/text/source.js";
import { labelAt, placementAt } from "../../../runtime/debug-info.js";
import { decode, kindOf } from "../encoding.js";
import { hexWord } from "../layouts.js";
import { FLOAT_NAMES, REGISTER_NAMES, SP, V0 } from "../registers.js";
import type { Cpu } from "./cpu.js";
import { SERVICES, SYSCALL } from "./syscalls.js";
import type { System } from "./system.js";

/** Registers are numbered here as in `Cpu.file`: the floating-point ones, then the general ones. */
const NAMES = [...FLOAT_NAMES, ...REGISTER_NAMES];
const GENERAL = FLOAT_NAMES.length;
const matching = (pattern: RegExp): number[] => NAMES.flatMap((name, index) => (pattern.test(name) ? index : []));
const SAVED = matching(/^\$(s\d|sp|fp|gp|f[23]\d)$/);
const TEMPORARIES = matching(/^\$(t\d|f[4-9]|f1[016-9])$/);
const ARGUMENTS = matching(/^\$(a\d|f1[2-5])$/);
/** A program that uses `jal` as a plain jump never returns, and must not fill memory. */
const MAX_DEPTH = 1 << 16;

interface Use {
  readonly reads: readonly number[];
  readonly sets: readonly number[];
}

interface Activation {
  readonly site: number;
  readonly entry: number;
  readonly depth: number;
  /** The values of `SAVED` on entry. */
  readonly saved: readonly number[];
  readonly caller: Activation | undefined;
}

function serviceUse(number: number): Use {
  const { reads = "", sets = "" } = SERVICES[number] ?? {};
  const numbers = (names: string): number[] => (names.match(/\w+/g) ?? []).map((name) => NAMES.indexOf(`$${name}`));
  return { reads: numbers(reads), sets: numbers(sets) };
}

function instructionUse(word: number): Use {
  const use = { reads: new Array<number>(), sets: new Array<number>() };
  const basic = decode(word, 0);
  basic?.instruction.operands.forEach((field, index) => {
    const { mnemonic, assigns } = basic.instruction;
    const value = basic.values[index] ?? 0;
    const list = (index === 0 && assigns) || (mnemonic === "mtc1" && field === "fs") ? use.sets : use.reads;
    // A double sets both halves, but one warning about reading it is enough. The first suffix is the result's format.
    const double = /^(\w+\.d|ldc1)/.test(mnemonic);
    if (kindOf(field) === "register") list.push(GENERAL + value);
    if (kindOf(field) === "float") list.push(value, ...(double && list === use.sets ? [value | 1] : []));
  });
  return use;
}

export class CallChecker {
  private innermost: Activation | undefined;
  /** For each register that holds nothing to rely on, the call that left it so. */
  private spoiled = new Array<Activation | undefined>(NAMES.length).fill(undefined);
  /** By instruction word, or for a syscall by service. */
  private readonly uses = new Map<number, Use>();
  private readonly serviceUses = new Map<number, Use>();

  constructor(
    private readonly cpu: Cpu,
    private readonly system: System,
  ) {}

  /** Before each instruction. */
  inspect(): void {
    const { word, registers } = this.cpu;
    const [known, key] = word === SYSCALL ? [this.serviceUses, registers[V0]!] : [this.uses, word];
    let use = known.get(key);
    if (use === undefined) known.set(key, (use = word === SYSCALL ? serviceUse(key) : instructionUse(key)));
    for (const register of use.reads) {
      const call = this.spoiled[register];
      if (call !== undefined) this.warnOfRead(register, call);
    }
    for (const register of use.sets) this.spoiled[register] = undefined;
  }

  /** Once a call has been put on the call stack. */
  entered(site: number, entry: number): void {
    const { file, calls } = this.cpu;
    const caller = calls.depth % MAX_DEPTH === 0 ? undefined : this.innermost;
    this.innermost = { site, entry, depth: calls.depth, saved: SAVED.map((register) => file[register]!), caller };
    // Some functions save the temporaries that they use, which is needless but harmless.
    for (const register of TEMPORARIES) this.spoiled[register] = undefined;
  }

  /** Once the `jr` at `site` has taken any calls off the call stack. */
  left(site: number): void {
    const { file, calls } = this.cpu;
    let ended: Activation | undefined;
    for (; this.innermost !== undefined && this.innermost.depth > calls.depth; this.innermost = ended.caller) {
      ended = this.innermost;
    }
    if (ended === undefined) return;
    for (const [index, register] of SAVED.entries()) {
      const before = ended.saved[index]!;
      if (file[register] !== before) this.warnOfChange(register, before, ended, site);
    }
    for (const register of TEMPORARIES) this.spoiled[register] = ended;
    for (const register of ARGUMENTS) this.spoiled[register] = ended;
  }

  save(): () => void {
    const { innermost } = this;
    const spoiled = [...this.spoiled];
    return () => Object.assign(this, { innermost, spoiled: [...spoiled] });
  }

  private nameOf({ entry }: Activation): string {
    return labelAt(this.cpu.program, entry >>> 0) ?? `the function at ${hexWord(entry)}`;
  }

  private warnOfRead(register: number, call: Activation): void {
    const name = NAMES[register]!;
    this.system.warn(name, this.cpu.pc, () => {
      const span = placementAt(this.cpu.program, call.site >>> 0)?.span;
      const where = span === undefined ? `at ${hexWord(call.site)}` : `on line ${lineOf(span)}`;
      return {
        code: "temporary-after-call",
        message: `${name} is read after the call of ${this.nameOf(call)} ${where}, which was free to change it`,
        help: `keep the value in ${register < GENERAL ? "one of $f20-$f31" : "an $s register"} or on the stack, or set it again`,
      };
    });
  }

  private warnOfChange(register: number, before: number, call: Activation, site: number): void {
    const name = NAMES[register]!;
    const after = this.cpu.file[register]!;
    this.system.warn(name, site, () => ({
      code: "register-not-restored",
      message: `${this.nameOf(call)} returns with ${name} changed from ${hexWord(before)} to ${hexWord(after)}`,
      help:
        register === GENERAL + SP
          ? `add to $sp exactly what was taken from it; it is ${Math.abs(after - before)} too ${after < before ? "low" : "high"}`
          : `store ${name} on the stack before changing it, and load it back before returning`,
    }));
  }
}
